package instrument

// This file audits the operations that were proved safe or unreachable, and operators' specs.
//
// One operand of each is passed through a function of rt, along with copies of the others.

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A probe is a call rt.fn(test, args..., operand).
type probe struct {
	fn      string
	args    []string
	operand ast.Expr
	reads   []ast.Expr // the expressions copied into args
}

func (f *file) auditSites(n ast.Node, stack []ast.Node) {
	for _, site := range f.sites[n] {
		if site.Status.Open() || site.Kind == verdict.Call || site.Kind == verdict.Assert {
			continue
		}
		if site.Kind.IsNil() {
			f.auditNilSite(site, stack)
			continue
		}
		p := f.probeFor(site)
		store := f.delayedBy(n, stack)
		if !f.auditable || p == nil || !f.keepsType(p.operand) ||
			store == nil && !f.canHoist(n, stack, append(p.reads, p.operand)...) || store != nil && !f.canFollow(store, p) ||
			slices.ContainsFunc(p.reads, func(e ast.Expr) bool { return e != nil && !(f.repeatable(e) && f.keepsType(e)) }) {
			f.leftOut++
			continue
		}
		test := f.newSiteTest(site)
		call := fmt.Sprintf("%s.%s(%s, ", support, p.fn, strings.Join(slices.Concat([]string{"&" + test}, p.args), ", "))
		if store == nil {
			f.wrap(p.operand.Pos(), p.operand.End(), call, ")")
		} else {
			f.wrap(store.Rhs[0].Pos(), store.End(), support+".First("+support+".Now(", "), "+call+f.original(p.operand)+"))")
		}
	}
}

func (f *file) newSiteTest(site *verdict.Site) string {
	kind, class := Promise, "sites"
	if site.Status == verdict.Unreachable {
		kind = Unreachable
	}
	if site.Kind.IsNil() {
		class = "nil and type sites"
	}
	text, _, _ := strings.Cut(f.original(site.Node), "\n")
	return f.newTest(kind, class, site.Pos, site.Pos, fmt.Sprintf("%s %s site %.60s", site.Status, site.Kind, strings.TrimSpace(text)))
}

// delayedBy returns the assignment that stores to n, if some other part of it may panic first.
// In a[0] = a[i], a[0] is safe only because a[i] has passed.
func (f *file) delayedBy(n ast.Node, stack []ast.Node) *ast.AssignStmt {
	if _, ok := n.(*ast.IndexExpr); !ok {
		return nil
	}
	for _, parent := range slices.Backward(stack) {
		switch parent := parent.(type) {
		case *ast.ParenExpr, *ast.SelectorExpr:
		case *ast.IndexExpr:
			if parent.X != n {
				return nil
			}
		case *ast.AssignStmt:
			i := slices.Index(parent.Lhs, n.(ast.Expr))
			if i >= 0 && slices.ContainsFunc(slices.Concat(parent.Lhs[:i], parent.Rhs), f.mayStop) {
				return parent
			}
			return nil
		default:
			return nil
		}
		n = parent
	}
	return nil
}

// mayStop reports whether e has a call or an open site.
func (f *file) mayStop(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok && !isPlainCall(f.TypesInfo, call) ||
			slices.ContainsFunc(f.sites[n], func(s *verdict.Site) bool { return s.Kind != verdict.Convert && s.Status.Open() }) {
			return true
		}
	}
	return false
}

// canFollow reports whether p can run on a copy of its operand, after the right side of store.
func (f *file) canFollow(store *ast.AssignStmt, p *probe) bool {
	t := f.TypesInfo.TypeOf(store.Rhs[0])
	_, isBasic := t.(*types.Basic) // a comparison would lose a named boolean type
	return len(store.Lhs) == 1 && f.repeatable(p.operand) && f.keepsType(store.Rhs[0]) && (isBasic || !annot.AllAre(t, types.IsBoolean))
}

// probeFor returns nil if the site has a form that cannot be tested.
func (f *file) probeFor(site *verdict.Site) *probe {
	switch n := site.Node.(type) {
	case *ast.IndexExpr:
		return f.bounded(&probe{fn: "Index", operand: n.Index}, "len", n.X)
	case *ast.SliceExpr:
		measure := "cap"
		if n.High == nil || isString(f.TypesInfo.TypeOf(n.X)) {
			measure = "len"
		}
		return f.bounded(f.ascending(n.Low, n.High, n.Max), measure, n.X)
	case *ast.BinaryExpr:
		return f.rightOperand(site.Kind, n.Y)
	case *ast.AssignStmt:
		return f.rightOperand(site.Kind, n.Rhs[0])
	case *ast.CallExpr:
		return f.callProbe(site.Kind, n)
	}
	return nil
}

// ascending tests that the operands that are present rise from 0.
func (f *file) ascending(operands ...ast.Expr) *probe {
	operands = slices.DeleteFunc(slices.Clone(operands), func(e ast.Expr) bool { return e == nil })
	last := len(operands) - 1
	p := &probe{fn: "Ascend", args: []string{"0", "0"}, operand: operands[last], reads: operands[:last:last]}
	for i, e := range p.reads {
		p.args[2-last+i] = f.original(e)
	}
	return p
}

// bounded gives p the length or capacity of x as its limit.
func (f *file) bounded(p *probe, measure string, x ast.Expr) *probe {
	t := f.TypesInfo.TypeOf(x)
	if n := arrayLen(t); n >= 0 {
		return limited(p, fmt.Sprint(n))
	}
	if !f.isPredeclared(measure, x.Pos()) || measure == "cap" && gotypes.MayBe(t, types.IsString) {
		return nil
	}
	p.reads = append(p.reads, x)
	return limited(p, measure+"("+f.original(x)+")")
}

func limited(p *probe, limit string) *probe {
	p.args = slices.Insert(p.args, 0, limit)
	return p
}

const noLimit = "-1"

func (f *file) rightOperand(kind verdict.Kind, y ast.Expr) *probe {
	switch {
	case !annot.AllAre(f.TypesInfo.TypeOf(y), types.IsInteger):
		return nil
	case kind == verdict.Divide:
		return &probe{fn: "Divisor", operand: y}
	}
	return limited(f.ascending(y), noLimit)
}

func (f *file) callProbe(kind verdict.Kind, call *ast.CallExpr) *probe {
	to, x := f.TypesInfo.TypeOf(call), call.Args[0]
	switch kind {
	case verdict.Make:
		sizes := call.Args[1:]
		if limit := f.TypesInfo.Types[sizes[len(sizes)-1]].Value; limit != nil {
			return limited(f.ascending(sizes[0]), constant.ToInt(limit).ExactString())
		}
		return limited(f.ascending(sizes...), noLimit)
	case verdict.Convert:
		if annot.AllAre(to, types.IsInteger) && annot.AllAre(f.TypesInfo.TypeOf(x), types.IsInteger) && f.repeatable(call.Fun) {
			return &probe{fn: "Fits[" + f.original(call.Fun) + "]", operand: x}
		}
	case verdict.Index:
		if _, isSlice := gotypes.Core(f.TypesInfo.TypeOf(x)).(*types.Slice); isSlice && arrayLen(to) >= 0 {
			return &probe{fn: "Covers", args: []string{fmt.Sprint(arrayLen(to))}, operand: x}
		}
	}
	return nil
}

// keepsType reports whether e has the same type as the argument of a generic function.
// An untyped operand such as 2.0 or 1<<n takes its type from where it stands.
func (f *file) keepsType(e ast.Expr) bool {
	untyped, isFloat := f.untyped(e)
	return !untyped || isString(f.TypesInfo.TypeOf(e)) || !isFloat && types.Identical(types.Default(f.TypesInfo.TypeOf(e)), types.Typ[types.Int])
}

// untyped reports whether e is made of untyped constants, shift counts aside, and whether one is a float.
func (f *file) untyped(e ast.Expr) (untyped, isFloat bool) {
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		return true, e.Kind == token.FLOAT || e.Kind == token.IMAG
	case *ast.UnaryExpr:
		return f.untyped(e.X)
	case *ast.BinaryExpr:
		untyped, isFloat = f.untyped(e.X)
		if untyped && e.Op != token.SHL && e.Op != token.SHR {
			y, yFloat := f.untyped(e.Y)
			return y, isFloat || yFloat
		}
		return untyped, isFloat
	case *ast.CallExpr: // min and max of constants may be untyped
		if f.TypesInfo.Types[e].Value != nil && f.TypesInfo.Types[e.Fun].IsBuiltin() && len(e.Args) > 1 {
			return true, true
		}
	case *ast.Ident, *ast.SelectorExpr:
		if c, ok := f.TypesInfo.Uses[calleeName(e)].(*types.Const); ok {
			b, ok := c.Type().(*types.Basic)
			return ok && b.Info()&types.IsUntyped != 0, ok && b.Info()&(types.IsFloat|types.IsComplex) != 0
		}
	}
	return false, false
}

// arrayLen returns the length of an array or of the array that t points to, or -1.
func arrayLen(t types.Type) int64 {
	if a := gotypes.Array(t); a != nil {
		return a.Len()
	}
	return -1
}

func isString(t types.Type) bool { return annot.AllAre(t, types.IsString) }
