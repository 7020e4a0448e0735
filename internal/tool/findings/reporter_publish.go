package findings

// This file turns what the policy selected into the diagnostics that users see.

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/passes/aispec"
)

// A finding is a diagnostic that the policy asks for. Its Category is a kind of site.
type finding struct {
	analysis.Diagnostic
	site       *Site               // what fails; nil if that is in another package
	call       *ast.CallExpr       // where the diagnostic stands, if not at the site
	obligation *verdict.Obligation // likewise, for a type's invariant
	in         *verdict.Func       // around the diagnostic
	cause      token.Pos           // the guard or result to blame, if any: a cause gets one diagnostic
	test       string              // of the witness, if that is not the site's own
}

// A Diagnostic is what a host is told, and what aivet's own commands need besides.
type Diagnostic struct {
	analysis.Diagnostic
	Entry    baseline.Entry
	Unproved bool   // nothing is known to fail
	Test     string // a Go test file that shows the failure
}

// publish applies //ai:option off, //ai:ignore and the baseline, and completes the diagnostics that remain.
// It adds one for each internal error, such as fault.
func (f *finder) publish(found []finding, fault error) []Diagnostic {
	ignores := newIgnores(f.pass.Fset, f.pass.ResultOf[aispec.Analyzer].(*annot.Set).Ignores)
	for _, s := range f.sites {
		if s.Status.Open() {
			ignores.hide(s.Pos, s.Kind) // an ignore that only -strict needs is in use
		}
		for _, o := range s.Unmet() {
			if s.Invariant != nil {
				ignores.hide(o.Pos, s.Kind)
			}
		}
	}
	var placed []finding
	for _, x := range found {
		placed = append(placed, f.atObligations(x)...)
	}
	found = slices.DeleteFunc(placed, func(x finding) bool { return ignores.hideFinding(x) || x.in.Options.Off })

	var list []Diagnostic
	for _, x := range mergeByCause(found) {
		list = append(list, f.complete(x))
	}
	for _, d := range ignores.unused() {
		if fn := f.funcAt(d.Pos); !fn.Options.Off {
			list = append(list, Diagnostic{Diagnostic: d, Entry: f.entry(fn, d.Category, "//ai:ignore")})
		}
	}
	list = append(list, f.internalErrors(fault)...)
	slices.SortStableFunc(list, func(a, b Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	if f.options.Baseline {
		return f.withoutAccepted(list)
	}
	return list
}

// mergeByCause returns the first finding of each cause, with the others as related positions.
func mergeByCause(found []finding) (merged []finding) {
	slices.SortStableFunc(found, func(a, b finding) int { return cmp.Compare(a.Pos, b.Pos) })
	first := map[token.Pos]int{}
	for _, x := range found {
		if i, ok := first[x.cause]; ok && x.cause.IsValid() {
			merged[i].Related = append(merged[i].Related, analysis.RelatedInformation{Pos: x.Pos, Message: "this fails for the same reason"})
			continue
		}
		first[x.cause] = len(merged)
		merged = append(merged, x)
	}
	return merged
}

// complete gives a finding its range, its entry in a baseline and its related lines.
func (f *finder) complete(x finding) Diagnostic {
	d := Diagnostic{Diagnostic: x.Diagnostic, Test: x.test}
	d.Related = f.withoutEchoes(d.Diagnostic)
	if x.call != nil {
		d.End, d.Entry = x.call.End(), f.entry(x.in, d.Category, spell(x.call))
		return d
	}
	s := x.site
	d.Test = cmp.Or(x.test, s.Test)
	if x.obligation != nil {
		d.Entry = f.entry(x.in, d.Category, describe(s.Line))
		d.Unproved = x.obligation.Status == verdict.Unknown && s.Status != verdict.CanFail
		return d
	}
	d.End, d.Entry, d.Unproved = max(s.End(), d.Pos+1), s.Entry(f.pass.Pkg.Path()), s.Status == verdict.Unknown
	_, overflow := s.wording()
	d.Related = slices.Concat(continuation(d.Diagnostic, overflow), d.Related)
	if s.Invariant == nil {
		d.Related = append(d.Related, f.returns(s)...)
	}
	if s.Status == verdict.Unknown {
		d.Related = append(d.Related, f.loss(s.Lost, s.Needs)...)
	}
	return d
}

// continuation returns a related line with the clauses that did not fit in a message, if there are some.
func continuation(d analysis.Diagnostic, overflow []string) []analysis.RelatedInformation {
	if overflow == nil {
		return nil
	}
	return []analysis.RelatedInformation{{Pos: d.Pos, End: d.End, Message: strings.Join(overflow, "; ")}}
}

// withoutEchoes returns the related lines of d. One that repeats the message keeps only its position, if that is news.
func (f *finder) withoutEchoes(d analysis.Diagnostic) (related []analysis.RelatedInformation) {
	for _, r := range d.Related {
		if strings.Contains(d.Message, r.Message) {
			if f.sameLine(r.Pos, d.Pos) {
				continue
			}
			r.Message = "the cause is here"
		}
		related = append(related, r)
	}
	return related
}

func (f *finder) sameLine(a, b token.Pos) bool {
	x, y := f.pass.Fset.PositionFor(a, false), f.pass.Fset.PositionFor(b, false)
	return x.Filename == y.Filename && x.Line == y.Line
}

// End returns the end of the site's expression or annotation.
func (s *Site) End() token.Pos {
	switch {
	case s.Node != nil:
		return s.Node.End()
	case s.Line != nil:
		return s.Line.End
	}
	return s.Pos
}

// Listed returns the sites that a report shows. Dereferences far outnumber the other
// sites, so without -nil it has only those of them that a diagnostic points at.
func (r *Result) Listed() []*Site {
	type place struct {
		pos  token.Pos
		kind verdict.Kind
	}
	reported := map[place]bool{}
	for _, d := range r.Diagnostics {
		reported[place{d.Pos, verdict.Kind(d.Category)}] = true
		for _, related := range d.Related {
			reported[place{related.Pos, verdict.Kind(d.Category)}] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(r.Sites), func(s *Site) bool {
		return s.Kind.IsNil() && !s.Func.Options.Nil && !(s.Status.Open() && reported[place{s.Pos, s.Kind}])
	})
}

// internalErrors returns a diagnostic for fault, and for each function whose analysis crashed.
func (f *finder) internalErrors(fault error) (list []Diagnostic) {
	said := map[string]bool{} // one crash may have cost many functions
	add := func(fn *verdict.Func, message, consequence string) {
		if said[message] {
			return
		}
		said[message] = true
		d := f.aboutAivet(message + " (" + consequence + "; this is a bug in aivet)")
		if fn.Pos.IsValid() {
			d.Pos, d.End = fn.Pos, fn.Pos+1
		}
		d.Entry = f.entry(fn, Internal, "")
		list = append(list, d)
	}
	funcs := f.subject.Verdicts.Funcs
	for _, fn := range funcs {
		if strings.HasPrefix(fn.Reason, "internal error") && !fn.Options.Off {
			add(fn, fn.Reason, fn.Name+" is not analysed")
		}
	}
	if fault != nil {
		add(funcs[0], fault.Error(), "failing inputs may be missed")
	}
	return list
}

// aboutAivet returns a diagnostic of the category Internal, at the package clause.
func (f *finder) aboutAivet(message string) Diagnostic {
	file := f.pass.Files[0]
	return Diagnostic{Diagnostic: analysis.Diagnostic{Pos: file.Package, End: file.Name.End(), Category: Internal, Message: message}}
}

// funcAt returns the declared function that holds pos, in its body or its doc comment, or else the initialisers.
func (f *finder) funcAt(pos token.Pos) *verdict.Func {
	funcs := f.subject.Verdicts.Funcs
	for _, fn := range funcs {
		if decl, ok := fn.Syntax.(*ast.FuncDecl); ok && covers(decl, pos) {
			return fn
		}
	}
	return funcs[0]
}

func covers(decl *ast.FuncDecl, pos token.Pos) bool {
	start := decl.Pos()
	if decl.Doc != nil {
		start = decl.Doc.Pos()
	}
	return start <= pos && pos < decl.End()
}
