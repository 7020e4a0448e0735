package randprog

// This file rewrites the bodies of sketched functions: some rewritings keep their meaning, and slips do not.

import (
	"regexp"
	"slices"
	"strings"
)

// A typo replaces a match of its pattern by one of some texts, which keep the line well typed.
type typo struct {
	pattern *regexp.Regexp
	texts   []string
}

func newTypo(pattern string, texts ...string) typo { return typo{regexp.MustCompile(pattern), texts} }

var typos = []typo{
	newTypo(` < `, " <= ", " != "),
	newTypo(` <= `, " < "),
	newTypo(` > `, " >= ", " != "),
	newTypo(` >= `, " > "),
	newTypo(` == `, " != "),
	newTypo(` != `, " == "),
	newTypo(` && `, " || ", " && true || "),
	newTypo(` \|\| `, " && "),
	newTypo(`\+\+`, "--", " += 2"),
	newTypo(`--`, "++", " -= 2"),
	newTypo(`([=<>]) 0\b`, "$1 1", "$1 -1"),
	newTypo(`([^ ,(=][-+]| [-+] )1\b`, "${1}0", "${1}2"),
	newTypo(`\bt\.([a-z])`, "o.$1"),
	newTypo(`\bn\b`, "k"),
	newTypo(`\blen\((b|c|es|[to]\.(?:data|keys|items|buf|parent|names|list|grid))\)`, "cap($1)", "(len($1)+1)", "(len($1)-1)"),
}

// interruptions may let other code see an object, or leave a function early.
var interruptions = []string{
	"«f()¦h.Run()»",
	"«f()¦h.Run()¦notify#()¦apply#(f)¦apply#(notify#)¦defer f()¦for range each#(1) { f() }»",
	"«_ = b[n]¦_ = 10 / n¦_ = 1 << n¦_ = p.Val¦_ = x.(int)¦m[0] = 1¦_ = make([]bool, n)¦_ = [1]int(b)¦_ = x == x»",
	`if flag { «return¦panic("stop")» }`,
}

// isSimple reports whether a line is a whole statement that later lines do not need in order to compile.
func isSimple(line string) bool {
	for _, prefix := range []string{"}", "//", "case ", "default", "var ", "type "} {
		if strings.HasPrefix(line, prefix) {
			return false
		}
	}
	return !strings.HasSuffix(line, "{") && !strings.Contains(line, ":=")
}

var jump = regexp.MustCompile(`\b(return|break|continue|defer)\b`)

// isMovable reports whether a line means the same in a function literal.
func isMovable(line string) bool { return isSimple(line) && !jump.MatchString(line) }

// pick returns the index of a line that fits, or -1.
func (g *generator) pick(lines []string, fits func(i int) bool) int {
	for _, i := range g.rng.Perm(len(lines)) {
		if fits(i) {
			return i
		}
	}
	return -1
}

// slip makes one small mistake in r. It may turn out to be harmless.
func (o *object) slip(r *routine) {
	choose(o.generator, []option[func(*routine)]{
		{5, o.mistype},
		{2, o.dropLine},
		{1, o.swapLines},
		{5, o.interrupt},
	})(r)
}

func (o *object) mistype(r *routine) {
	for _, which := range o.rng.Perm(len(typos)) {
		t := typos[which]
		i := o.pick(r.body, func(i int) bool { return t.pattern.MatchString(r.body[i]) })
		if i < 0 {
			continue
		}
		line := r.body[i]
		match := oneOf(o.generator, t.pattern.FindAllStringSubmatchIndex(line, -1)...)
		text := oneOf(o.generator, t.texts...)
		if strings.HasSuffix(text, " -1") && slices.ContainsFunc(r.body, func(line string) bool { return strings.Contains(line, "uint") }) {
			text = t.texts[0] // the other operand may be unsigned
		}
		r.body[i] = line[:match[0]] + string(t.pattern.ExpandString(nil, text, line, match)) + line[match[1]:]
		return
	}
}

func (o *object) dropLine(r *routine) {
	if i := o.pick(r.body, func(i int) bool { return isSimple(r.body[i]) }); i >= 0 {
		r.body = slices.Delete(r.body, i, i+1)
	}
}

// simplePair returns the index of the second of two adjacent simple lines, or -1.
func (o *object) simplePair(r *routine) int {
	return o.pick(r.body, func(i int) bool { return i > 0 && isSimple(r.body[i-1]) && isSimple(r.body[i]) })
}

func (o *object) swapLines(r *routine) {
	if i := o.simplePair(r); i >= 0 {
		r.body[i-1], r.body[i] = r.body[i], r.body[i-1]
	}
}

// interrupt prefers the middle of an update.
func (o *object) interrupt(r *routine) {
	i := o.simplePair(r)
	if i < 0 || o.chance(30) {
		i = o.pick(r.body, func(i int) bool { return isSimple(r.body[i]) })
	}
	if i < 0 {
		return
	}
	line := oneOf(o.generator, interruptions...)
	switch peers := slices.DeleteFunc(slices.Clone(o.api), func(peer *routine) bool { return !peer.isMethod() }); {
	case !r.isMethod() || o.chance(55):
	case o.locked:
		line = "mu#.Unlock(); mu#.Lock()"
	case len(peers) > 0 && o.chance(70):
		line = oneOf(o.generator, "", "", "defer ") + oneOf(o.generator, "t", "t", "o") + oneOf(o.generator, peers...).call()[1:]
	default:
		line = "«*o = *t¦dup = *t¦clone := *t; made = &clone¦box = *t¦o, t = t, o»"
	}
	r.body = slices.Insert(r.body, i, o.resolve(line)...)
	if o.chance(25) {
		r.body = slices.Insert(r.body, 0, "defer shield#()")
	}
}

var (
	fieldStore = regexp.MustCompile(`^t(\.[a-z]\w*)(?:\+\+|--| [-+]?= )`)
	soleStore  = regexp.MustCompile(`^(t\.[a-z]\w*) = ([^;]*)$`)
)

// restate says one line of r in another way, which an analysis may fail to see through.
func (o *object) restate(r *routine) {
	i := o.pick(r.body, func(i int) bool { return isMovable(r.body[i]) })
	if i < 0 {
		return
	}
	line := r.body[i]
	store := fieldStore.FindStringSubmatch(line)
	var first, second []string
	if i > 0 {
		first, second = soleStore.FindStringSubmatch(r.body[i-1]), soleStore.FindStringSubmatch(line)
	}
	through := func(prefix, target, suffix string) func() string {
		return func() string {
			return "{ " + strings.ReplaceAll(prefix+target, "FIELD", store[1]) + line[1+len(store[1]):] + suffix + " }"
		}
	}
	r.body[i] = choose(o.generator, []expression{
		{1, func() string { return oneOf(o.generator, "func() { "+line+" }()", "apply#(func() { "+line+" })") }},
		{1, func() string { return "for range each#(1) { " + line + " }" }},
		{when(!usesLocals(r, line), 5), func() string { return o.outline(line) }},
		{when(store != nil, 1), through("", "(*@twin)(t)FIELD", "")},
		{when(store != nil, 1), through("alias := &tFIELD; ", "*alias", "")},
		{when(store != nil, 1), through("alias := []*@{t}; ", "alias[0]FIELD", "")},
		{when(store != nil, 2), through("draft := *t; ", "draftFIELD", "; *t = draft")},
		{when(first != nil && second != nil, 4), func() string {
			r.body[i-1] = "_ = t"
			return first[1] + ", " + second[1] + " = " + first[2] + ", " + second[2]
		}},
	})()
}

// usesLocals reports whether a line of r mentions a result of r, or a name that r declares.
func usesLocals(r *routine, line string) bool {
	var declared []string
	for _, other := range r.body {
		if before, _, ok := strings.Cut(other, ":="); ok {
			declared = append(declared, mentioned(before)...)
		} else if strings.HasPrefix(other, "var ") || strings.HasPrefix(other, "type ") || strings.Contains(other, "func(i") {
			declared = append(declared, mentioned(other)...)
			declared = append(declared, "less", "stop")
		}
	}
	for _, result := range sketchResults {
		declared = append(declared, result.expr)
	}
	return slices.ContainsFunc(mentioned(line), func(name string) bool { return slices.Contains(declared, name) })
}

// outline moves a line into a helper, whose callers are all known, and returns the call.
func (o *object) outline(line string) string {
	helper := &routine{name: o.fresh("step"), body: []string{line}}
	o.writeRoutine(helper)
	return helper.call()
}
