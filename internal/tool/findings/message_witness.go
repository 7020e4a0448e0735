package findings

// This file words what a witness shows.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/witness"
)

// failing says how a can-fail site fails, and whether that leaves nothing to add about what it needs.
func (s *Site) failing() (text string, complete bool) {
	why := s.cause()
	text = s.failure(&s.witness.Failure) + ": " + s.outcome(s.witness) + because(why.text)
	return text, s.Kind.IsNil() || why.text != "" && why.clue == nil
}

func because(reason string) string {
	if reason == "" {
		return ""
	}
	return " (" + reason + ")"
}

// outcome says what the witness does.
func (s *Site) outcome(w *witness.Witness) string {
	if _, promised := promise(s.Site); promised {
		return w.Line() + " breaks it"
	}
	if s.Kind == verdict.Convert {
		result := fmt.Sprint(w.Failure.Limit)
		if t, ok := s.source.info.TypeOf(s.Node.(ast.Expr)).Underlying().(*types.Basic); ok && t.Info()&types.IsUnsigned != 0 {
			result = fmt.Sprint(uint64(w.Failure.Limit))
		}
		return fmt.Sprintf("%s turns %s into %s", w.Line(), value(&w.Failure), result)
	}
	return w.Line() + " panics"
}

func (f *finder) siteDiagnostic(s *Site) analysis.Diagnostic {
	d := analysis.Diagnostic{Pos: s.Pos, Category: string(s.Kind), Message: s.Message()}
	f.blame(&d, s.cause())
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
			d.Message += "; try " + c.witness.Line()
		}
	case c.site != nil:
		d.Message = fmt.Sprintf("in %s, %s: %s", c.site.Func.Name, c.site.failure(&c.witness.Failure), c.site.outcome(c.witness))
	default:
		d.Message = fmt.Sprintf("in %s, %s: %s panics", callee, importedFailure(&c.witness.Failure), c.witness.Line())
	}
	var why cause
	if c.fatal == nil {
		why = f.resultCause(c.witness)
	}
	d.Message += because(why.text)
	if c.site != nil {
		d.Related = []analysis.RelatedInformation{{Pos: c.site.Pos, Message: c.site.subject() + " fails here"}}
	} else if c.fatal != nil && c.fatal.Site.IsValid() {
		d.Related = []analysis.RelatedInformation{{Pos: c.fatal.Site, Message: "it fails here"}}
	}
	f.blame(&d, why)
	return d
}
