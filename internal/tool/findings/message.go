package findings

// This file words the diagnostics.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/known"
)

// lineLength is what a message may grow to through the clauses that can stand on a line of their own.
const lineLength = 160

// Message says what the site needs, what is known there and what fails.
// It is empty for a site that is proved or unreachable.
func (s *Site) Message() string {
	text, _ := s.wording()
	return text
}

// wording returns the message, and the clauses that did not fit in it.
func (s *Site) wording() (text string, overflow []string) {
	switch s.Status {
	case verdict.Unknown:
		text, needs := s.unproved()
		if s.Reason != "" && len(s.Needs) == 0 {
			return text + " (not analysed: " + s.Reason + ")", nil
		}
		return fit(text, ": ", needs, s.known(), s.Reason) // a limit may have cut short a closer look
	case verdict.AlwaysFails:
		if text = s.certain(); s.witness != nil {
			text += ": " + s.outcome(s.witness)
		}
		return fit(text, "; ", s.needs(), s.known())
	case verdict.CanFail:
		text, complete := s.failing()
		if complete {
			return text, nil
		}
		return fit(text, "; ", s.needs(), s.known())
	}
	return "", nil
}

// fit appends to text the clauses that there is room for, the first after separator, and returns the rest.
func fit(text, separator string, clauses ...string) (_ string, overflow []string) {
	for _, clause := range clauses {
		switch {
		case clause == "":
		case overflow != nil || len(text+separator+clause) > lineLength:
			overflow = append(overflow, clause)
		default:
			text, separator = text+separator+clause, "; "
		}
	}
	return text, overflow
}

// gap returns what was not shown and what was known: for a postcondition, on the first return that falls short.
func (s *Site) gap() (needs []string, facts []verdict.Fact) {
	if unmet := s.Unmet(); len(unmet) > 0 && len(unmet[0].Needs) > 0 {
		return unmet[0].Needs, unmet[0].Known
	}
	return s.Needs, s.Known
}

func (s *Site) known() string {
	needs, facts := s.gap()
	facts = known.Relevant(facts, needs)
	if s.Status != verdict.Unknown { // beside a failure, more would be clutter
		facts = slices.DeleteFunc(facts, func(f verdict.Fact) bool { return !known.IsBound(f) })
	}
	return knownClause(facts)
}

func knownClause(facts []verdict.Fact) string {
	if len(facts) == 0 {
		return ""
	}
	return "known " + verdict.Join(facts)
}

func (s *Site) needs() string {
	needs, _ := s.gap()
	return s.needsOf(needs)
}

// needsOf lists the parts that were not shown, unless they are just the site's annotation over again.
func (s *Site) needsOf(parts []string) string {
	whole := strings.Join(parts, " && ")
	repeatsLine := s.Line != nil && s.Line.Post != nil && s.Line.Post.Text == whole
	repeatsDuty := s.Duty != nil && s.Duty.Text == whole
	if repeatsLine || repeatsDuty {
		return ""
	}
	return needsClause(parts)
}

// isAbsurd reports whether a need is false on its face, as 0 > 0 and len(a) < len(a) are. It would only puzzle.
func isAbsurd(need string) bool {
	left, right, _ := strings.Cut(need, " < ")
	return left == right || known.IsConstant(need)
}

func needsClause(parts []string) string {
	if parts = slices.DeleteFunc(slices.Clone(parts), isAbsurd); len(parts) == 0 {
		return ""
	}
	return "needs " + strings.Join(parts, " and ")
}

// subject names the site, as the subject of a sentence.
func (s *Site) subject() string {
	switch {
	case s.Line != nil:
		return abridge(describe(s.Line))
	case s.Duty != nil && s.Duty.Text == "":
		return "contract of " + funcName(s.Duty.Callee, s.Func)
	case s.Duty != nil:
		return fmt.Sprintf("precondition %s of %s", abridge(s.Duty.Text), funcName(s.Duty.Callee, s.Func))
	}
	switch n := s.Node.(type) {
	case *ast.AssignStmt:
		return fmt.Sprintf("%s %s %s", quote(n.Lhs[0]), n.Tok, quote(n.Rhs[0]))
	case ast.Expr:
		return abridge(quote(n))
	}
	return string(s.Kind)
}

// describe returns an annotation without its //ai: prefix, but with its status.
func describe(line *annot.Line) string {
	text := strings.TrimPrefix(line.Text, "//ai:")
	return strings.Join(strings.Fields(text), " ")
}

// abridge cuts short a long piece of source. The position tells which it is.
func abridge(text string) string {
	const limit = 72
	if runes := []rune(text); len(runes) > limit {
		return strings.TrimSpace(string(runes[:limit-1])) + "…"
	}
	return text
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

// unproved says what could not be shown, as in "index i not proved < len(buf)",
// and then any needs that this leaves unsaid.
func (s *Site) unproved() (text, needs string) {
	switch {
	case s.Duty != nil && s.Duty.Interface != nil:
		method := funcName(s.Duty.Callee, s.Func)
		if s.Duty.Callee == s.Duty.Interface {
			method = "the value's method"
		}
		return method + " not proved to meet the contract of " + funcName(s.Duty.Interface, s.Func), ""
	case s.Duty != nil && s.Duty.Escape:
		return s.subject() + " not proved for calls through this value: wrap it in a function that tests the condition", ""
	case s.Line != nil || s.Duty != nil:
		return s.subject() + " not proved", s.needs()
	case s.Kind == verdict.Nil || s.Kind == verdict.NilMap:
		return s.nilOperand() + " not proved != nil", ""
	case s.Kind == verdict.Type:
		return "type assertion " + s.subject() + " not proved to hold", ""
	}
	for _, o := range s.operands() {
		fixed := s.Kind == verdict.Slice && quote(o.expr) == "0" // n is to blame in x[0:n]
		if bounds := boundsOn(o.expr, s.Needs); bounds != nil && !fixed {
			return fmt.Sprintf("%s not proved %s", o, strings.Join(bounds, " and ")), ""
		}
	}
	if s.Kind == verdict.Convert {
		return s.subject() + " not proved to keep its value", s.needs()
	}
	return s.subject() + " not proved safe", s.needs()
}

// nilOperand names what must not be nil at a nil or nilmap site: the p of p.f, *p, p[i] and p().
func (s *Site) nilOperand() string {
	if len(s.Needs) == 1 && strings.HasSuffix(s.Needs[0], " != nil") {
		return abridge(strings.TrimSuffix(s.Needs[0], " != nil"))
	}
	switch n := s.Node.(type) {
	case *ast.SelectorExpr:
		return abridge(quote(n.X))
	case *ast.StarExpr:
		return abridge(quote(n.X))
	case *ast.IndexExpr:
		return abridge(quote(n.X))
	case *ast.SliceExpr:
		return abridge(quote(n.X))
	case *ast.CallExpr:
		if method, ok := ast.Unparen(n.Fun).(*ast.SelectorExpr); ok && s.source.isMethod(method) {
			return abridge(quote(method.X))
		}
		return abridge(quote(n.Fun))
	}
	return s.subject()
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
	case verdict.Nil:
		return s.nilOperand() + " is always nil here"
	case verdict.NilMap:
		return "map " + s.nilOperand() + " is always nil when it is written here"
	case verdict.Type:
		return "type assertion " + s.subject() + " always fails"
	}
	return s.subject() + " is always out of range"
}
