package annot

// This file tells annotations, and comments that were meant as such, from prose.

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const prefix = "//ai:"

// Limits on one annotation. They bound the time that it takes to parse and check.
const (
	MaxLength  = 4096 // bytes
	MaxNesting = 64   // open brackets
)

var (
	verbs    = []string{"check", "trust", "sample", "pred", "requires", "ensures", "invariant", "spec", "option", "ignore"}
	statuses = map[string]Status{"check": Check, "trust": Trust, "sample": Sample}
	forms    = map[string]Form{"pred": Pred, "requires": Requires, "ensures": Ensures, "invariant": Invariant}
	options  = []string{"strict", "convert", "nil", "speedup", "off"}

	// Kinds lists the kinds of site, which //ai:ignore may name.
	Kinds = []string{"index", "slice", "divide", "shift", "make", "convert", "call", "assert", "nil", "nilmap", "type"}

	// synonyms maps the words of other contract languages to ours.
	synonyms = map[string]string{
		"assert": "check", "assume": "trust",
		"pre": "requires", "precondition": "requires", "post": "ensures", "postcondition": "ensures",
		"nolint": "ignore", "strict": "option strict",
	}
)

// A directive is a comment of the form //ai:verb args.
type directive struct {
	comment *ast.Comment
	whole   span // less the remark
	verb    span
	args    span
	remark  span // a trailing // comment
}

// parts splits a directive that states a condition. With no status, the verb is the keyword, and the status is check.
func (d directive) parts() (status Status, keyword, body span) {
	status, explicit := statuses[d.verb.text]
	if !explicit {
		return Check, d.verb, d.args
	}
	keyword, body = d.args.word()
	return status, keyword, body
}

// line returns d as a Line that has no condition yet.
func (d directive) line(status Status, form Form) *Line {
	line := &Line{Status: status, Form: form, Pos: d.whole.Pos(), End: d.comment.End(), Text: d.whole.text}
	if status == Trust {
		line.Because, _ = d.because()
	}
	return line
}

// because reports whether d ends in "// because reason", and returns the reason.
func (d directive) because() (reason string, ok bool) {
	if d.remark.text == "" {
		return "", false
	}
	word, rest := d.remark.from(len("//")).trim().word()
	if !strings.EqualFold(word.text, "because") {
		return "", false
	}
	if i := remarkStart(rest.text, true); i >= 0 {
		rest = rest.to(i).trim()
	}
	return strings.TrimLeft(rest.text, ":,. \t"), true
}

// isDirective follows gofmt, which turns anything else into prose in a doc comment.
func isDirective(text string) bool {
	rest, ok := strings.CutPrefix(text, prefix)
	return ok && rest != "" && ('a' <= rest[0] && rest[0] <= 'z' || '0' <= rest[0] && rest[0] <= '9')
}

// parseDirective returns a directive even with a problem, so that its verb is known.
func parseDirective(c *ast.Comment) (directive, *problem) {
	all := span{c.Text, c.Slash}.trim()
	d := directive{comment: c, whole: all}
	d.verb, d.args = all.from(len(prefix)).word()
	if len(all.text) > MaxLength {
		return d, problemAt(all.to(len(prefix)), "annotation is %d bytes long; the limit is %d", len(all.text), MaxLength)
	}
	if i := remarkStart(d.args.text, d.verb.text == "ignore"); i >= 0 {
		d.args, d.remark = d.args.to(i).trim(), d.args.from(i)
		d.whole = all.to(int(d.remark.pos - all.pos)).trim()
	}
	if slices.Contains(verbs, d.verb.text) {
		return d, nil
	}
	p := problemAt(d.verb, "unknown annotation %s%s", prefix, d.verb.text)
	if meant := meantVerb(d.verb.text); meant != "" {
		p.Message += "; did you mean " + prefix + meant + "?"
		if d.verb.text != "strict" || d.args.text == "" { // "strict off" is not "option strict off"
			p.replacing(d.verb, meant)
		}
		return d, p
	}
	p.Message += " (want one of " + strings.Join(verbs, ", ") + ")"
	return d, p
}

// meantVerb returns the verb that word is, or most likely stands for.
func meantVerb(word string) string {
	word = strings.ToLower(word)
	if slices.Contains(verbs, word) {
		return word
	}
	if verb, ok := synonyms[word]; ok {
		return verb
	}
	return meantKeyword(word, verbs)
}

// remarkStart returns the offset of a trailing comment, or -1. In prose,
// quotes mean nothing, and the slashes of a URL start no comment.
func remarkStart(s string, prose bool) int {
	var quote byte
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
			if c == '\\' && quote != '`' {
				i++
			}
		case !prose && (c == '"' || c == '\'' || c == '`'):
			quote = c
		case strings.HasPrefix(s[i:], "//") && (!prose || i == 0 || s[i-1] == ' ' || s[i-1] == '\t'):
			return i
		}
	}
	return -1
}

// mayBeAnnotation is the only work done on most comments.
func mayBeAnnotation(text string) bool {
	rest := strings.TrimLeftFunc(text[2:], func(r rune) bool { return r == '@' || r == '/' || unicode.IsSpace(r) })
	return len(rest) > 1 && rest[0]|0x20 == 'a' && rest[1]|0x20 == 'i'
}

var nearPrefix = regexp.MustCompile(`^(?:/\*|//+)[\s\pZ]*@?(?i:ai(?:vet)?)(:|[\s\pZ]*[:：;.][\s\pZ]*|[\s\pZ]+)\pL`)

// hiddenDirective returns a problem if an annotation follows another tool's directive, as in //nolint:x //ai:check.
func hiddenDirective(c *ast.Comment) *problem {
	if len(c.Text) < 3 || c.Text[2] == ' ' { // most comments
		return nil
	}
	i := strings.Index(c.Text, " "+prefix) + 1
	if _, ok := ast.ParseDirective(c.Slash, c.Text); i == 0 || !ok {
		return nil
	}
	return problemAt(span{c.Text, c.Slash}.from(i), "an annotation must start its comment; this one is ignored: put it on a line of its own")
}

// nearMiss returns a problem if c, which is no directive, was meant as one.
// A block comment can become a line comment only if no code follows it on its line.
func nearMiss(c *ast.Comment, endsLine func() bool) *problem {
	m := nearPrefix.FindStringSubmatchIndex(c.Text)
	if m == nil {
		return nil
	}
	all := span{c.Text, c.Slash}
	block := c.Text[1] == '*'
	body := all.from(m[3])
	if block {
		body.text = strings.TrimSuffix(body.text, "*/")
	}
	word, args := body.trim().word()
	verb := meantVerb(word.text)
	glued := c.Text[m[2]:m[3]] == ":" && strings.EqualFold(verb, word.text)
	if verb == "" || !glued && !looksLikeArgs(verb, args) {
		return nil
	}
	if block {
		p := problemAt(all, "an annotation must be a line comment that starts with %s%s; this one is ignored", prefix, verb)
		if strings.Contains(args.text, "\n") || !endsLine() {
			return p
		}
		return p.replacing(all, strings.TrimSpace(prefix+verb+" "+args.text))
	}
	head := all.to(m[3] + len(word.text))
	return problemAt(head, "%q is not an annotation: write %s%s, in lower case and with no space", head.text, prefix, verb).
		replacing(head, prefix+verb)
}

// looksLikeArgs reports whether args could follow verb, and is unlikely to be English.
func looksLikeArgs(verb string, args span) bool {
	if len(args.text) > MaxLength {
		return false
	}
	if i := remarkStart(args.text, false); i >= 0 {
		args = args.to(i).trim()
	}
	first, rest := args.word()
	switch verb {
	case "ignore":
		return slices.Contains(Kinds, first.text)
	case "option":
		return slices.Contains(options, first.text)
	case "spec":
		_, p := parseHeader(args)
		return p == nil
	}
	if _, ok := forms[first.text]; ok {
		args = rest
	}
	if _, post, ok := strings.Cut(args.text, "=>"); ok {
		args = args.from(len(args.text) - len(post))
	}
	e, _ := parseCondition(args.trim())
	if loop, _ := forAllParts(e); loop != nil {
		return true
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return e.Op.Precedence() <= token.EQL.Precedence()
	case *ast.UnaryExpr:
		return e.Op == token.NOT
	case *ast.CallExpr:
		return e.Fun.End() == e.Lparen
	}
	return false
}
