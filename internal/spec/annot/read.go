package annot

// This file goes through a package's comments, and hands each annotation to the reader of its form.

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/analysis"
)

// A Config is a type-checked package. Info must have all its maps.
type Config struct {
	Fset  *token.FileSet
	Files []*ast.File
	Pkg   *types.Package
	Info  *types.Info
	Sizes types.Sizes

	// Effect describes the side effect that a call in a condition may have,
	// as in "writes to count", or returns "". If nil, every call is accepted.
	Effect func(*types.Info, *ast.CallExpr) string

	// Reads describes what a function may read besides its arguments, as in "reads the
	// variable limit", or returns "". If nil, a type's invariant may call any function.
	Reads func(*types.Func) string

	properties *properties // built on first use
}

// Read returns the annotations of a package. It changes nothing that cfg refers to.
func Read(cfg *Config) *Set {
	set, own := new(Set), *cfg
	for _, file := range cfg.Files {
		r := reader{Config: &own, set: set}
		var groups []*ast.CommentGroup
		var directives []*ast.Comment
		for _, group := range file.Comments {
			before := len(directives)
			for _, c := range group.List {
				if isDirective(c.Text) {
					directives = append(directives, c)
				} else if mayBeAnnotation(c.Text) {
					r.report(nearMiss(c, func() bool { return endsLine(cfg.Fset, file, c) }))
				} else {
					r.report(hiddenDirective(c))
				}
			}
			if len(directives) > before {
				groups = append(groups, group)
			}
		}
		if len(groups) > 0 {
			r.layout = newLayout(cfg, file, directives)
		}
		for _, group := range groups {
			r.readGroup(group)
		}
	}
	slices.SortStableFunc(set.Problems, func(a, b analysis.Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	return set
}

// A reader reads one file.
type reader struct {
	*Config
	*layout
	set *Set

	group *ast.CommentGroup
	owner *owner // of the contract lines that come next in group, if any
}

// An owner is a function, spec or operator whose lines are being read.
type owner struct {
	env      *env // nil after a bad header, whose lines cannot be understood
	spec     *span
	operator *Operator
	hasLines bool // good or bad
}

func (r *reader) report(p *problem) {
	if p != nil {
		r.set.Problems = append(r.set.Problems, analysis.Diagnostic(*p))
	}
}

func (r *reader) readGroup(group *ast.CommentGroup) {
	r.group, r.owner = group, r.documented(r.docs[group])
	for i, c := range group.List {
		if isDirective(c.Text) {
			r.report(r.readComment(c, group.List[i+1:]))
		}
	}
	r.finishOwner()
}

// documented returns the owner for a doc comment of decl, or nil.
func (r *reader) documented(decl ast.Node) *owner {
	var name *ast.Ident
	var typ ast.Expr
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		name, typ = decl.Name, decl.Type
	case *ast.Field:
		name, typ = decl.Names[0], decl.Type
	}
	fn, ok := r.Info.Defs[name].(*types.Func)
	if !ok {
		return nil
	}
	e := signatureEnv(r.Config, typ, fn.Signature())
	e.contract.Func = fn
	return &owner{env: e}
}

func (r *reader) finishOwner() {
	o := r.owner
	r.owner = nil
	switch {
	case o == nil || o.env == nil:
	case o.spec != nil && !o.hasLines:
		r.report(problemAt(o.spec, "spec has no contract: write its lines just below, with no blank line between"))
	case len(o.env.contract.Lines) == 0:
	case o.operator != nil:
		o.operator.Lines = o.env.contract.Lines
		r.set.Operators = append(r.set.Operators, o.operator)
	case o.spec != nil:
		r.set.Specs = append(r.set.Specs, o.env.contract)
	default:
		r.set.Contracts = append(r.set.Contracts, o.env.contract)
	}
}

// readComment reads a directive. below is the rest of its comment group.
func (r *reader) readComment(c *ast.Comment, below []*ast.Comment) (p *problem) {
	// In an editor, a panic here would silently remove every diagnostic of every importer.
	defer func() {
		if cause := recover(); cause != nil {
			p = problemAt(c, "internal error in reading this annotation: %v", cause)
		}
	}()
	d, p := parseDirective(c)
	switch verb := meantVerb(d.verb.text); {
	case verb == "spec":
		r.finishOwner()
		r.owner = &owner{spec: &d.whole}
	case r.owner != nil && verb != "option" && verb != "ignore":
		r.owner.hasLines = true
	}
	if p != nil {
		return p
	}
	r.report(r.readRemark(d))
	switch d.verb.text {
	case "ignore":
		return r.readIgnore(d, r.ignored(d, below))
	case "option":
		return r.readOption(d)
	case "spec":
		return r.readSpec(d)
	}
	return r.readCondition(d)
}

// readRemark checks the reason of a trust, and reads an ignore that shares a line with another annotation.
func (r *reader) readRemark(d directive) *problem {
	if reason, ok := d.because(); ok && reason == "" && d.verb.text == "trust" {
		return problemAt(d.remark, "because needs a reason: say why the condition holds")
	}
	if !isDirective(d.remark.text) {
		return nil
	}
	second, p := parseDirective(&ast.Comment{Slash: d.remark.pos, Text: d.remark.text})
	if p != nil || second.verb.text != "ignore" {
		return problemAt(d.remark, "each annotation needs a line of its own")
	}
	return r.readIgnore(second, &Ignore{Line: r.line(d.remark.pos)})
}

func (r *reader) readCondition(d directive) *problem {
	if o := r.owner; o != nil {
		if o.env == nil {
			return nil
		}
		line, p := o.env.contractLine(d)
		if p != nil {
			return p
		}
		if o.operator != nil && (line.Status != Trust || line.Form != Ensures) {
			return problemAt(d.verb, "an operator's spec takes only %strust ensures lines", prefix)
		}
		o.env.contract.Lines = append(o.env.contract.Lines, line)
		return nil
	}
	if spec, ok := r.docs[r.group].(*ast.TypeSpec); ok {
		return r.readInvariant(d, spec)
	}
	if g, ok := r.gapAt(d.comment); ok {
		point, p := r.point(d, g)
		if p == nil {
			r.set.Points = append(r.set.Points, point)
		}
		return p
	}
	_, keyword, _ := d.parts()
	if form, ok := forms[keyword.text]; form == Invariant {
		return problemAt(keyword, "misplaced invariant: it belongs in the doc comment of one type, with no blank line between, or just above a for statement")
	} else if ok {
		return misplacedContract(keyword)
	}
	return problemAt(d.whole, "misplaced annotation: it belongs where a statement may stand, in a function's body")
}

func (r *reader) readSpec(d directive) (p *problem) {
	if r.around[d.comment] != nil {
		return problemAt(d.verb, "misplaced spec: it belongs at top level, outside any declaration")
	}
	e := &env{Config: r.Config, scope: r.Info.Scopes[r.file]}
	if isOperatorSpec(d.args) {
		if r.owner.operator, p = e.bindOperator(d.args); p == nil {
			r.owner.env = e
		}
		return p
	}
	h, p := parseHeader(d.args)
	if p != nil {
		return p
	}
	fn, p := e.target(h)
	if p != nil {
		return p
	}
	if p = e.bindSpec(h, fn); p == nil {
		r.owner.env = e
	}
	return p
}

func (r *reader) readOption(d directive) *problem {
	decl, _ := r.docs[r.group].(*ast.FuncDecl)
	o := r.set.PackageOptions
	if decl != nil {
		o = r.set.FuncOptions[decl]
	} else if r.group != r.file.Doc {
		return problemAt(d.verb, "misplaced option: it belongs in the doc comment of a package or function")
	}
	want := "(want " + strings.Join(options, ", ") + ")"
	if d.args.text == "" {
		return problemAt(d.verb, "option needs a name %s", want)
	}
	for rest := d.args; rest.text != ""; {
		var name span
		name, rest = rest.cut(func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
		switch name.text {
		case "": // a comma
			rest = rest.from(1).trim()
		case "strict":
			o.Strict = true
		case "convert":
			o.Convert = true
		case "nil":
			o.Nil = true
		case "off":
			o.Off = true
		case "speedup":
			o.Speedup = true
		default:
			return problemAt(name, "unknown option %s %s", name.text, want).suggestingKeyword(name, options)
		}
	}
	if decl == nil {
		r.set.PackageOptions = o
		return nil
	}
	if r.set.FuncOptions == nil {
		r.set.FuncOptions = map[*ast.FuncDecl]Options{}
	}
	r.set.FuncOptions[decl] = o
	return nil
}

func (r *reader) readIgnore(d directive, ignore *Ignore) *problem {
	kind, reason := d.args.field()
	want := "(want one of " + strings.Join(Kinds, ", ") + ")"
	switch {
	case kind.text == "":
		return problemAt(d.verb, "ignore needs a kind and a reason %s", want)
	case !slices.Contains(Kinds, kind.text):
		return problemAt(kind, "unknown kind %s %s", kind.text, want).suggestingKeyword(kind, Kinds)
	case reason.text == "":
		return problemAt(d.whole, "ignore needs a reason: write %s and then why the operation is safe", d.whole.text)
	}
	ignore.Pos, ignore.End, ignore.Kind, ignore.Reason = d.comment.Pos(), d.comment.End(), kind.text, reason.text
	r.set.Ignores = append(r.set.Ignores, ignore)
	return nil
}

// ignored returns an Ignore that says what d applies to: its own line if that has code,
// the next annotation for assert, the function that it documents, or else the next line.
func (r *reader) ignored(d directive, below []*ast.Comment) *Ignore {
	if r.trailing(d.comment) {
		return &Ignore{Line: r.line(d.comment.Pos())}
	}
	if kind, _ := d.args.field(); kind.text == "assert" {
		for _, c := range below {
			if isDirective(c.Text) && !strings.HasPrefix(c.Text, prefix+"ignore") && !strings.HasPrefix(c.Text, prefix+"option") {
				return &Ignore{Line: r.line(c.Pos())}
			}
		}
	}
	// The group may end in a /* comment */ that shares its line with the code.
	line := r.line(r.group.End())
	if !r.firstCode[line].IsValid() {
		line++
	}
	decl, _ := r.docs[r.group].(*ast.FuncDecl)
	return &Ignore{Line: line, Func: decl}
}
