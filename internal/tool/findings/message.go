package findings

// This file words the diagnostics.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/witness"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// Message says what the site needs, what is known there and what fails.
// It is empty for a site that is proved or unreachable.
func (s *Site) Message() string {
	switch s.Status {
	case verdict.Unknown:
		text := s.unproved()
		if s.Reason != "" {
			return text + " (not analysed: " + s.Reason + ")"
		}
		return text + s.known(": ")
	case verdict.AlwaysFails:
		text := s.certain()
		if s.witness != nil {
			text += ": " + s.outcome(s.witness)
		}
		return text + s.needs() + s.known("; ")
	case verdict.CanFail:
		text := s.failure(&s.witness.Failure) + ": " + s.outcome(s.witness) + because(s.source.explain(s.clue))
		if s.clue != nil && s.clue.Cause == clue.Result {
			return text // which says it all
		}
		return text + s.needs() + s.known("; ")
	}
	return ""
}

func because(reason string) string {
	if reason == "" {
		return ""
	}
	return " (" + reason + ")"
}

func (s *Site) known(separator string) string {
	facts := slices.DeleteFunc(slices.Clone(s.Known), func(f verdict.Fact) bool {
		return isEvident(f) || s.witness != nil && !isBound(f) // beside a witness, more would be clutter
	})
	if len(facts) == 0 {
		return ""
	}
	return separator + "known " + verdict.Join(facts)
}

// isEvident reports whether a fact only restates its own expressions: len("a") == 1, or n == (n-1) + 1.
func isEvident(f verdict.Fact) bool {
	if f.Rel != verdict.Equal {
		return false
	}
	offsets := func(a, b verdict.Term) bool {
		rest, ok := strings.CutPrefix(a.Expr, b.Expr+" ")
		return ok && strings.Trim(rest, "+- 0123456789") == ""
	}
	switch t := f.Terms; len(t) {
	case 1:
		return strings.HasPrefix(t[0].Expr, `len("`)
	case 2:
		return offsets(t[0], t[1]) || offsets(t[1], t[0])
	}
	return false
}

// isBound reports whether a fact compares one value with a constant or with another value.
func isBound(f verdict.Fact) bool {
	return f.Rel != verdict.Congruent && len(f.Terms) <= 2 && !slices.ContainsFunc(f.Terms, func(t verdict.Term) bool { return t.Coef*t.Coef != 1 })
}

// needs lists what was not shown, unless that is just the annotation over again.
func (s *Site) needs() string {
	all := strings.Join(s.Needs, " and ")
	if all == "" || s.Line != nil && strings.HasSuffix(s.Line.Text, " "+strings.Join(s.Needs, " && ")) || s.Duty != nil && s.Duty.Text == all {
		return ""
	}
	return "; needs " + all
}

// subject names the site, as the subject of a sentence.
func (s *Site) subject() string {
	switch {
	case s.Line != nil:
		return describe(s.Line)
	case s.Duty != nil && s.Duty.Text == "":
		return "contract of " + funcName(s.Duty.Callee, s.Func)
	case s.Duty != nil:
		return fmt.Sprintf("precondition %s of %s", s.Duty.Text, funcName(s.Duty.Callee, s.Func))
	}
	switch n := s.Node.(type) {
	case *ast.AssignStmt:
		return fmt.Sprintf("%s %s %s", quote(n.Lhs[0]), n.Tok, quote(n.Rhs[0]))
	case ast.Expr:
		return quote(n)
	}
	return string(s.Kind)
}

// describe returns an annotation without its //ai: prefix, but with its status.
func describe(line *annot.Line) string {
	text := strings.TrimPrefix(line.Text, "//ai:")
	return strings.Join(strings.Fields(text), " ")
}

// funcName returns the name of fn as code in the function from would write it.
func funcName(fn *types.Func, from *verdict.Func) string {
	for from.Parent != nil {
		from = from.Parent
	}
	name := fn.Name()
	if recv := fn.Signature().Recv(); recv != nil {
		t := recv.Type()
		if p, ok := t.(*types.Pointer); ok {
			t = p.Elem()
		}
		if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Exported() {
			name = named.Obj().Name() + "." + name
		}
		return name
	}
	if fn.Pkg() != nil && (from.Object == nil || from.Object.Pkg() != fn.Pkg()) {
		name = fn.Pkg().Name() + "." + name
	}
	return name
}

// unproved says what could not be shown: index i not proved < len(buf).
func (s *Site) unproved() string {
	if s.Duty != nil && s.Duty.Interface != nil {
		method := funcName(s.Duty.Callee, s.Func)
		if s.Duty.Callee == s.Duty.Interface {
			method = "the value's method"
		}
		return method + " not proved to meet the contract of " + funcName(s.Duty.Interface, s.Func)
	}
	if s.Duty != nil && s.Duty.Escape {
		return s.subject() + " not proved, as callers are out of sight from here on"
	}
	if s.Line != nil || s.Duty != nil {
		return s.subject() + " not proved" + s.needs()
	}
	for _, o := range s.operands() {
		if bounds := boundsOn(o.expr, s.Needs); bounds != nil {
			return fmt.Sprintf("%s not proved %s", o, strings.Join(bounds, " and "))
		}
	}
	if s.Kind == verdict.Convert {
		return s.subject() + " not proved to keep its value" + s.needs()
	}
	return s.subject() + " not proved safe" + s.needs()
}

// boundsOn restates needs as bounds on e, such as ">= 0", or returns nil if some need is not one.
func boundsOn(e ast.Expr, needs []string) (bounds []string) {
	bare := func(s string) string { return strings.ReplaceAll(s, " ", "") }
	name := bare(quote(e))
	for _, need := range needs {
		n := len(bounds)
		for op, mirror := range map[string]string{"<": ">", "<=": ">=", ">": "<", ">=": "<=", "!=": "!="} {
			if left, right, ok := strings.Cut(need, " "+op+" "); ok && bare(left) == name {
				bounds = append(bounds, op+" "+right)
			} else if ok && bare(right) == name {
				bounds = append(bounds, mirror+" "+left)
			}
		}
		if len(bounds) != n+1 {
			return nil
		}
	}
	return bounds
}

// certain says that the site always fails.
func (s *Site) certain() string {
	switch s.Kind {
	case verdict.Assert, verdict.Call:
		return s.subject() + " is always false"
	case verdict.Convert:
		return s.subject() + " always changes the value"
	case verdict.Divide:
		return s.subject() + " always divides by zero"
	case verdict.Shift:
		return s.subject() + " always has a negative count"
	}
	return s.subject() + " is always out of range"
}

// outcome says what the witness does.
func (s *Site) outcome(w *witness.Witness) string {
	if _, promised := promise(s.Site); promised {
		return w.Call + " breaks it"
	}
	if s.Kind == verdict.Convert {
		result := fmt.Sprint(w.Failure.Limit)
		if t, ok := s.source.info.TypeOf(s.Node.(ast.Expr)).Underlying().(*types.Basic); ok && t.Info()&types.IsUnsigned != 0 {
			result = fmt.Sprint(uint64(w.Failure.Limit))
		}
		return fmt.Sprintf("%s turns %s into %s", w.Call, value(&w.Failure), result)
	}
	return w.Call + " panics"
}

func (f *finder) siteDiagnostic(s *Site) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: s.Pos, Category: string(s.Kind), Message: s.Message()}
	if s.Status != verdict.AlwaysFails { // no guard is to blame for that
		f.blame(&d, s.clue)
	}
	if s.Duty != nil && !s.Duty.Builtin {
		if owner := cmp.Or(s.Duty.Interface, s.Duty.Callee); owner.Pkg() == f.pass.Pkg {
			d.Related = append(d.Related, analysis.RelatedInformation{Pos: owner.Pos(), Message: "the contract is this function's"})
		}
	}
	return d
}

func (f *finder) callDiagnostic(c *badCall) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: c.expr.Pos(), End: c.expr.End(), Category: string(c.kind())}
	callee := quote(c.expr.Fun)
	if _, ok := ast.Unparen(c.expr.Fun).(*ast.FuncLit); ok {
		callee = "the function literal"
	}
	switch {
	case c.fatal != nil:
		verb := "panics"
		if c.fatal.Kind == verdict.Convert {
			verb = "makes a conversion change its value"
		} else if c.site != nil && slices.Contains([]verdict.Kind{verdict.Assert, verdict.Call}, c.fatal.Kind) {
			verb = "breaks " + c.site.subject()
		}
		d.Message = fmt.Sprintf("%s always %s", quote(c.expr), verb)
		if len(c.fatal.Needs) > 0 {
			d.Message += fmt.Sprintf(": %s needs %s", callee, strings.Join(c.fatal.Needs, " and "))
		}
		if c.witness != nil {
			d.Message += "; try " + c.witness.Call
		}
	case c.site != nil:
		d.Message = fmt.Sprintf("in %s, %s: %s", c.site.Func.Name, c.site.failure(&c.witness.Failure), c.site.outcome(c.witness))
	default:
		d.Message = fmt.Sprintf("in %s, %s: %s panics", callee, importedFailure(&c.witness.Failure), c.witness.Call)
	}
	d.Message += because(f.explain(c.clue))
	if c.site != nil {
		d.Related = []analysis.RelatedInformation{{Pos: c.site.Pos, Message: c.site.subject() + " fails here"}}
	} else if c.fatal != nil && c.fatal.Site.IsValid() {
		d.Related = []analysis.RelatedInformation{{Pos: c.fatal.Site, Message: "it fails here"}}
	}
	f.blame(&d, c.clue)
	return d
}
