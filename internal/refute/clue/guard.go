package clue

// This file compares what a check needs with what the guards around it say.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"iter"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A need is one side of a check: form >= 0.
type need struct {
	form
	side exact.Side
}

// A fact says that form >= 0, because test had the value holds.
type fact struct {
	form
	holds     bool
	inclusive bool // it comes of <= or >=
	test      *ssa.BinOp
}

// guardClues returns at most one clue for each side of an instruction's check.
func (w *view) guardClues(instr ssa.Instruction, pos token.Pos) (clues []*Clue) {
	needs := w.needs(instr)
	if needs == nil {
		return nil
	}
	var facts []fact
	for cond, holds := range conditions(instr.Block()) {
		facts = append(facts, w.facts(cond, holds)...)
	}
	for _, n := range needs {
		if c := w.judge(n, facts, instr); c != nil {
			c.Site, c.Side = pos, n.side
			clues = append(clues, c)
		}
	}
	return clues
}

func (w *view) judge(n need, facts []fact, instr ssa.Instruction) (best *Clue) {
	if c := w.wraps(n, facts); c != nil || n.N == 0 {
		return c
	}
	for _, f := range facts {
		switch spare, ok := n.plus(-1, f.form).constant(); {
		case !ok:
		case spare >= 0 && n.side == exact.Above && w.readsMemory(n.form):
			return &Clue{Cause: Stale, Pos: f.test.Pos()} // or else the site would be proved
		case spare >= 0:
			return nil
		case best == nil || -spare < best.Short:
			best = &Clue{Cause: WeakGuard, Pos: f.test.Pos(), Short: -spare, Holds: f.holds}
			best.Invites = spare == -1 && f.inclusive && w.comparesOperands(f.test, instr)
		}
	}
	if best != nil {
		return best
	}
	if n.side == exact.Below && w.runsDown(n, facts) {
		return &Clue{Cause: Runaway}
	}
	// The needed test may be the next operand of && or ||.
	for _, next := range instr.Block().Succs {
		if cond := condition(next); cond != nil && len(next.Preds) == 1 {
			for _, f := range slices.Concat(w.facts(cond, true), w.facts(cond, false)) {
				if spare, ok := n.plus(-1, f.form).constant(); ok && spare == 0 {
					return &Clue{Cause: LateGuard, Pos: f.test.Pos()}
				}
			}
		}
	}
	return nil
}

// comparesOperands reports whether test sets the index of instr, as it stands, against a limit.
func (w *view) comparesOperands(test *ssa.BinOp, instr ssa.Instruction) bool {
	var index ssa.Value
	switch instr := instr.(type) {
	case *ssa.Index:
		index = instr.Index
	case *ssa.IndexAddr:
		index = instr.Index
	default:
		return false
	}
	// len(b) >= 2 before b[2] is a guard on what came before, as often as not.
	n, isConst := w.value(index).constant()
	return (!isConst || n == 0) && (w.value(test.X) == w.value(index) || w.value(test.Y) == w.value(index))
}

// runsDown reports whether a need is about a counter that a loop lowers, and that no guard mentions.
func (w *view) runsDown(n need, facts []fact) bool {
	if n.N != 1 || n.Coefs[0] != 1 || slices.ContainsFunc(facts, func(f fact) bool { return f.Coef(n.Vars[0]) != 0 }) {
		return false
	}
	counter, ok := w.atoms[n.Vars[0]].root.(*ssa.Phi)
	return ok && isInteger(counter) && slices.ContainsFunc(counter.Edges, func(next ssa.Value) bool {
		step, ok := w.value(next).plus(-1, w.value(counter)).constant()
		return ok && step < 0
	})
}

func (w *view) readsMemory(f form) bool {
	for a := range w.atoms.Terms(f.Linear) {
		if a.path != "" {
			return true
		}
	}
	return false
}

// wraps finds a guard that limits a sum of the check's own numbers, which may have wrapped around.
// In 64 bits it takes two numbers to do that, and a length is too small to be one.
func (w *view) wraps(n need, facts []fact) *Clue {
	for _, f := range facts {
		shared, summed := 0, 0
		for i, v := range f.Vars[:f.N] {
			if !w.atoms[v].len && n.Coef(v) != 0 {
				shared++
			}
			if !w.atoms[v].len && f.Coefs[i] < 0 {
				summed++
			}
		}
		mayWrap := f.narrow || summed > 1 && int(f.N) > summed
		if mayWrap && shared > 0 && f.N > 1 && f.test.Pos().IsValid() {
			return &Clue{Cause: Wrap, Pos: f.test.Pos()}
		}
	}
	return nil
}

const maxDominators = 64

// conditions yields the branch conditions on every way to b, nearest first, each with its value.
func conditions(b *ssa.BasicBlock) iter.Seq2[ssa.Value, bool] {
	return func(yield func(ssa.Value, bool) bool) {
		for n := 0; b != nil && n < maxDominators; b, n = b.Idom(), n+1 {
			if len(b.Preds) == 1 && condition(b.Preds[0]) != nil && !yield(condition(b.Preds[0]), b.Preds[0].Succs[0] == b) {
				return
			}
		}
	}
}

// condition returns what b branches on. That of the last operand of && or || in a value is the operand.
func condition(b *ssa.BasicBlock) ssa.Value {
	if branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If); ok {
		return branch.Cond
	}
	if n := len(b.Instrs); n > 1 && b.Comment == "binop.rhs" {
		operand, _ := b.Instrs[n-2].(ssa.Value)
		return operand
	}
	return nil
}

var negated = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL, token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR,
}

// facts returns what follows from a condition's having the value holds.
func (w *view) facts(cond ssa.Value, holds bool) (facts []fact) {
	test, ok := cond.(*ssa.BinOp)
	if !ok || negated[test.Op] == token.ILLEGAL {
		return nil
	}
	op, diff := test.Op, opaque
	if isInteger(test.X) {
		diff = w.value(test.X).plus(-1, w.value(test.Y))
	} else if _, isConst := test.Y.(*ssa.Const); isConst && gotypes.MayBe(test.X.Type(), types.IsString) && w.length(test.Y) == number(0) {
		diff = w.length(test.X)
	}
	if !holds {
		op = negated[op]
	}
	for _, f := range nonNegative(diff, op) {
		facts = append(facts, fact{form: f, holds: holds, inclusive: op == token.LEQ || op == token.GEQ, test: test})
	}
	return facts
}

// nonNegative returns the forms that are at least 0 if diff op 0.
func nonNegative(diff form, op token.Token) []form {
	opposite := form{}.plus(-1, diff)
	switch op {
	case token.GEQ:
		return []form{diff}
	case token.GTR:
		return []form{diff.add(-1)}
	case token.LEQ:
		return []form{opposite}
	case token.LSS:
		return []form{opposite.add(-1)}
	case token.EQL:
		return []form{diff, opposite}
	case token.NEQ:
		// People write i != n, n != 0 and i != -1 for a bound.
		if diff.N > 1 {
			return []form{diff.add(-1), opposite.add(-1)}
		} else if c, _ := diff.Const.Int64(); c == 0 || c == 1 {
			return []form{diff.add(-1)}
		}
	}
	return nil
}

func (w *view) needs(instr ssa.Instruction) (needs []need) {
	atMost := func(side exact.Side, small, big form) { needs = append(needs, need{big.plus(-1, small), side}) }
	natural := func(v ssa.Value) {
		if v != nil && !gotypes.MayBe(v.Type(), types.IsUnsigned) {
			atMost(exact.Below, form{}, w.value(v))
		}
	}
	switch instr := instr.(type) {
	case *ssa.Index:
		natural(instr.Index)
		atMost(exact.Above, w.value(instr.Index).add(1), w.length(instr.X))
	case *ssa.IndexAddr:
		natural(instr.Index)
		atMost(exact.Above, w.value(instr.Index).add(1), w.length(instr.X))
	case *ssa.Slice:
		natural(instr.Low)
		low, high := w.bounds(instr)
		if instr.High == nil {
			atMost(exact.Above, low, high)
			break
		}
		natural(instr.High)
		atMost(exact.Above, high, w.length(instr.X))
		if instr.Low != nil {
			atMost(exact.Crossed, low, high)
		}
	case *ssa.SliceToArrayPointer:
		atMost(exact.Above, w.length(instr), w.length(instr.X))
	case *ssa.MakeSlice:
		natural(instr.Len)
	case *ssa.BinOp:
		if instr.Op == token.QUO || instr.Op == token.REM {
			atMost(exact.ByZero, number(1), w.value(instr.Y))
		} else if instr.Op == token.SHL || instr.Op == token.SHR {
			natural(instr.Y)
		}
	case *ssa.Call:
		return w.preconditions(instr.Common())
	}
	return needs
}

// preconditions returns the comparisons that the standard library requires of a call.
func (w *view) preconditions(call *ssa.CallCommon) (needs []need) {
	fn := call.StaticCallee()
	if fn == nil || fn.Object() == nil {
		return nil
	}
	contract := library.Contract(fn.Object().(*types.Func).Origin())
	if contract == nil {
		return nil
	}
	for _, line := range contract.Lines {
		if line.Form == annot.Ensures || line.Pre == nil {
			continue
		}
		// operand reads a constant, a parameter, or the length of one.
		operand := func(e ast.Expr) form {
			if v := line.Pre.Info.Types[e].Value; v != nil {
				n, _ := constant.Int64Val(constant.ToInt(v))
				return number(n)
			}
			read := w.value
			if inner, ok := e.(*ast.CallExpr); ok && types.ExprString(inner.Fun) == "len" {
				e, read = inner.Args[0], w.length
			}
			id, _ := e.(*ast.Ident)
			param, _ := line.Pre.Info.Uses[id].(*types.Var)
			if i := slices.Index(contract.Params, param); i >= 0 && i < len(call.Args) {
				return read(call.Args[i])
			}
			return opaque
		}
		for n := range ast.Preorder(line.Pre.Expr) {
			if test, ok := n.(*ast.BinaryExpr); ok && test.Op != token.EQL && negated[test.Op] != token.ILLEGAL {
				for _, f := range nonNegative(operand(test.X).plus(-1, operand(test.Y)), test.Op) {
					needs = append(needs, need{f, exact.Above})
				}
			}
		}
	}
	return needs
}
