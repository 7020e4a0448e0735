package clue

// This file lists what each instruction needs, and carries needs across calls.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A need is one side of a check: small <= big.
type need struct {
	side                 exact.Side
	small, big           form
	loose, count, output bool // as in a Demand
	extent               bool // it is about the high bound of a slice expression
	at                   ssa.Instruction
	site, call           token.Pos // as in a Clue
}

func (n need) gap() form { return n.big.plus(-1, n.small) }

func (w *view) needs(instr ssa.Instruction) []need {
	if call, ok := instr.(*ssa.Call); ok {
		return w.callNeeds(call)
	}
	pos := instr.Pos()
	if conv, ok := instr.(*ssa.SliceToArrayPointer); ok && !pos.IsValid() && len(*conv.Referrers()) > 0 {
		pos = (*conv.Referrers())[0].Pos()
	}
	switch instr.(type) {
	case *ssa.Index, *ssa.IndexAddr, *ssa.Slice, *ssa.SliceToArrayPointer, *ssa.MakeSlice, *ssa.BinOp:
		if w.Open(pos) {
			needs := w.checkNeeds(instr)
			for i := range needs {
				needs[i].at, needs[i].site = instr, pos
			}
			return needs
		}
	}
	return nil
}

func (w *view) checkNeeds(instr ssa.Instruction) (needs []need) {
	atMost := func(side exact.Side, small, big form) {
		needs = append(needs, need{side: side, small: small, big: big})
	}
	natural := func(v ssa.Value, count bool) {
		if v != nil && !gotypes.MayBe(v.Type(), types.IsUnsigned) {
			needs = append(needs, need{side: exact.Below, big: w.value(v), count: count})
		}
	}
	index := func(x, i ssa.Value) {
		natural(i, false)
		atMost(exact.Above, w.value(i).add(1), w.length(x))
	}
	switch instr := instr.(type) {
	case *ssa.Index:
		index(instr.X, instr.Index)
	case *ssa.IndexAddr:
		index(instr.X, instr.Index)
		if refs := *instr.Referrers(); len(refs) == 1 {
			_, needs[len(needs)-1].output = refs[0].(*ssa.Store)
		}
	case *ssa.Slice:
		natural(instr.Low, false)
		low, high := w.bounds(instr)
		if instr.High == nil {
			atMost(exact.Above, low, high)
			break
		}
		first := len(needs)
		natural(instr.High, false)
		atMost(exact.Above, high, w.length(instr.X))
		for i := first; i < len(needs); i++ {
			needs[i].extent = true
		}
		if instr.Low != nil {
			atMost(exact.Crossed, low, high)
		}
	case *ssa.SliceToArrayPointer:
		atMost(exact.Above, w.length(instr), w.length(instr.X))
	case *ssa.MakeSlice:
		natural(instr.Len, true)
		if instr.Cap != instr.Len {
			natural(instr.Cap, true)
			atMost(exact.Crossed, w.value(instr.Len), w.value(instr.Cap))
		}
	case *ssa.BinOp:
		switch instr.Op {
		case token.QUO, token.REM:
			atMost(exact.ByZero, form{c: 1}, w.value(instr.Y))
		case token.SHL, token.SHR:
			natural(instr.Y, true)
		}
	}
	return needs
}

func (w *view) callNeeds(call *ssa.Call) (needs []need) {
	if builtinName(call) != "" {
		return nil
	}
	callee := call.Call.Method
	if fn := call.Call.StaticCallee(); fn != nil {
		callee, _ = fn.Object().(*types.Func)
	}
	add := func(d Demand, site, via token.Pos) {
		small, ok1 := w.substitute(d.Small, call)
		big, ok2 := w.substitute(d.Big, call)
		if ok1 && ok2 {
			needs = append(needs, need{side: d.Side, small: small, big: big, loose: d.Loose, count: d.Count, output: d.Output, at: call, site: site, call: via})
		}
	}
	if callee != nil {
		if stated := statedDemands(library.Contract(callee.Origin())); stated != nil {
			if w.Open(call.Pos()) {
				for _, d := range stated {
					add(d, call.Pos(), token.NoPos)
				}
			}
			return needs
		}
	}
	if summary := w.callee(call.Common()); summary != nil && call.Pos().IsValid() {
		for _, d := range summary.Demands {
			add(d, d.site, call.Pos())
		}
	}
	return needs
}

// substitute restates s, which is in terms of the callee, for one call.
func (w *view) substitute(s Sum, call *ssa.Call) (form, bool) {
	args := call.Call.Args
	if call.Call.IsInvoke() {
		args = append([]ssa.Value{call.Call.Value}, args...)
	}
	passed := len(args)
	if closure, ok := call.Call.Value.(*ssa.MakeClosure); ok {
		args = slices.Concat(args, closure.Bindings)
	}
	f := form{c: s.Const}
	for _, t := range s.Terms {
		if t.Param >= len(args) {
			return f, false
		}
		if t.Path == "" && t.Param < passed {
			f = f.plus(t.Coef, w.read(args[t.Param], t.Len))
			continue
		}
		a := place(args[t.Param])
		a.path, a.len = a.path+t.Path, t.Len
		f = f.plus(t.Coef, single(a))
	}
	return f, true
}

// demand restates a need in terms of the function's parameters.
func (w *view) demand(n need) (Demand, bool) {
	big, ok := w.sum(n.big)
	if !ok {
		return Demand{}, false
	}
	small, visible := w.sum(n.small)
	if !visible && (n.side != exact.Above || n.big.isConst()) {
		return Demand{}, false
	}
	return Demand{Side: n.side, Small: small, Big: big, Loose: n.loose || !visible, Count: n.count, Output: n.output, site: n.site}, true
}

// sum returns the part of f that a caller can see, and whether that is all of it.
func (w *view) sum(f form) (s Sum, all bool) {
	s.Const = f.c
	for _, t := range f.terms {
		if t.isParam() {
			s.Terms = append(s.Terms, Term{w.paramIndex(t.root), t.path, t.len, t.coef})
		}
	}
	return s, len(s.Terms) == len(f.terms)
}

func (w *view) paramIndex(v ssa.Value) int {
	if param, ok := v.(*ssa.Parameter); ok {
		return slices.Index(w.fn.Params, param)
	}
	return len(w.fn.Params) + slices.Index(w.fn.FreeVars, v.(*ssa.FreeVar))
}

// statedDemands returns the comparisons in the preconditions of c, which may be nil.
func statedDemands(c *annot.Contract) (demands []Demand) {
	if c == nil {
		return nil
	}
	for _, line := range c.Lines {
		if line.Form == annot.Ensures || line.Pre == nil {
			continue
		}
		for n := range ast.Preorder(line.Pre.Expr) {
			if e, ok := n.(*ast.BinaryExpr); ok {
				if d, ok := statedDemand(c, line.Pre.Info, e); ok {
					demands = append(demands, d)
				}
			}
		}
	}
	return demands
}

func statedDemand(c *annot.Contract, info *types.Info, e *ast.BinaryExpr) (d Demand, ok bool) {
	small, big := e.X, e.Y
	switch e.Op {
	case token.GTR, token.GEQ, token.NEQ:
		small, big = big, small
	case token.LSS, token.LEQ:
	default:
		return d, false
	}
	if !d.Small.addExpr(1, small, c, info) || !d.Big.addExpr(1, big, c, info) {
		return d, false
	}
	if e.Op != token.LEQ && e.Op != token.GEQ {
		d.Small.Const++
	}
	switch {
	case d.Small.Terms != nil || slices.ContainsFunc(d.Big.Terms, func(t Term) bool { return t.Len }):
		d.Side = exact.Above
	case d.Small.Const == 1:
		d.Side = exact.ByZero
	default:
		d.Side, d.Count = exact.Below, true
	}
	return d, true
}

// addExpr adds k*e to s, and reports whether e is linear in the parameters of c.
func (s *Sum) addExpr(k int64, e ast.Expr, c *annot.Contract, info *types.Info) bool {
	if v := info.Types[e].Value; v != nil {
		n, ok := constant.Int64Val(constant.ToInt(v))
		s.Const += k * n
		return ok
	}
	param := func(e ast.Expr, length bool) bool {
		id, _ := e.(*ast.Ident)
		v, _ := info.Uses[id].(*types.Var)
		s.Terms = append(s.Terms, Term{Param: slices.Index(c.Params, v), Len: length, Coef: k})
		return slices.Contains(c.Params, v)
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return param(e, false)
	case *ast.CallExpr:
		id, _ := e.Fun.(*ast.Ident)
		return id != nil && (id.Name == "len" || id.Name == "cap") && param(e.Args[0], true)
	case *ast.BinaryExpr:
		switch factor := info.Types[e.X].Value; {
		case e.Op == token.ADD:
			return s.addExpr(k, e.X, c, info) && s.addExpr(k, e.Y, c, info)
		case e.Op == token.SUB:
			return s.addExpr(k, e.X, c, info) && s.addExpr(-k, e.Y, c, info)
		case e.Op == token.MUL && factor != nil:
			n, ok := constant.Int64Val(constant.ToInt(factor))
			return ok && s.addExpr(k*n, e.Y, c, info)
		}
	}
	return false
}
