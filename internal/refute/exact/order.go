package exact

// This file guards against orders of evaluation that Go leaves open.
//
// In a[G] + bump(), go/ssa loads and indexes first, but the compiler calls
// first: the call overtakes them. A run counts only if both orders agree: the
// call must leave the loaded variables as they were, and a check that fails is
// held back until the call has returned. Likewise it is held back until the
// rest of the statement has had its chance to panic in some other way.

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

type span struct{ from, to token.Pos }

func (s span) has(pos token.Pos) bool { return s.from <= pos && pos < s.to }

func spanOf(n ast.Node) span { return span{n.Pos(), n.End()} }

// An order describes the calls of a function that have something before them in their statement.
type order struct {
	calls   map[token.Pos]laterCall   // by Lparen
	logical []span                    // the operands of && and ||, in order
	around  map[token.Pos]span        // the statement of each operation that has a check
	checks  map[ssa.Instruction]int   // where each of those was emitted
	held    map[ssa.Instruction][]int // the checks that settle after an instruction
	keyOnly []span                    // the x of each "for i := range x", which is not evaluated if it is an array
}

type laterCall struct {
	statement, call span
}

func newOrder(fn *ssa.Function) *order {
	o := &order{
		calls:  map[token.Pos]laterCall{},
		around: map[token.Pos]span{},
		checks: map[ssa.Instruction]int{},
		held:   map[ssa.Instruction][]int{},
	}
	syntax := fn.Syntax()
	if syntax == nil {
		return o
	}
	ast.PreorderStack(syntax, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return n == syntax
		case *ast.BinaryExpr:
			if n.Op == token.LAND || n.Op == token.LOR {
				o.logical = append(o.logical, spanOf(n.X), spanOf(n.Y))
			} else if canPanic(n.Op) {
				o.around[n.OpPos] = statementOf(n, stack)
			}
		case *ast.IndexExpr:
			o.around[n.Lbrack] = statementOf(n, stack)
		case *ast.SelectorExpr:
			o.around[n.Sel.Pos()] = statementOf(n, stack)
		case *ast.StarExpr:
			o.around[n.Star] = statementOf(n, stack)
		case *ast.RangeStmt:
			if id, ok := n.Value.(*ast.Ident); n.Value == nil || ok && id.Name == "_" {
				o.keyOnly = append(o.keyOnly, spanOf(n.X))
			}
		case *ast.CallExpr:
			o.calls[n.Lparen] = laterCall{statementOf(n, stack), spanOf(n)}
		}
		return true
	})
	slices.SortStableFunc(o.logical, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	return o
}

// statementOf returns the extent within which the order of evaluation around n is open.
func statementOf(n ast.Node, stack []ast.Node) span {
	for _, outer := range slices.Backward(stack) {
		switch outer.(type) {
		case *ast.AssignStmt, *ast.ReturnStmt, *ast.ValueSpec:
			return spanOf(outer)
		case ast.Stmt:
			return spanOf(n)
		}
		n = outer
	}
	return spanOf(n)
}

// sequenced reports whether pos is in an operand of && or || that is finished before the call starts.
func (o *order) sequenced(pos token.Pos, c laterCall) bool {
	first, _ := slices.BinarySearchFunc(o.logical, c.statement.from, func(s span, p token.Pos) int { return cmp.Compare(s.from, p) })
	for _, operand := range o.logical[first:] {
		if operand.from > pos {
			break
		}
		if operand.has(pos) && operand.to <= c.call.from {
			return true
		}
	}
	return false
}

// lookBack bounds the instructions searched before a call, so that a huge literal costs linear time.
const lookBack = 200

// overtaken returns the instructions before b.Instrs[i], a call, that the compiler may put after it.
func (o *order) overtaken(b *ssa.BasicBlock, i int) (early []ssa.Instruction, complete bool) {
	c, ok := o.calls[b.Instrs[i].Pos()]
	if !ok || c.statement.from == c.call.from && c.statement.to == c.call.to {
		return nil, true
	}
	finished := c.call
	for range lookBack {
		for i == 0 {
			if b = b.Idom(); b == nil {
				return early, true
			}
			i = len(b.Instrs)
		}
		i--
		instr := b.Instrs[i]
		pos := instr.Pos()
		switch _, isPhi := instr.(*ssa.Phi); {
		case isPhi:
		case !pos.IsValid():
			// A load for x op= y has no position, but its address has.
			if load, ok := instr.(*ssa.UnOp); ok && load.Op == token.MUL && o.early(load.X.Pos(), c, finished) {
				early = append(early, instr)
			}
		case !c.statement.has(pos):
			return early, true
		case !o.early(pos, c, finished):
		case isSequenced(instr):
			finished = o.calls[pos].call
		default:
			early = append(early, instr)
		}
	}
	return early, false
}

func (o *order) early(pos token.Pos, c laterCall, finished span) bool {
	return c.statement.from <= pos && pos < c.call.from && !finished.has(pos) && !o.sequenced(pos, c)
}

// isSequenced reports whether instr is a call that may have an effect.
func isSequenced(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	if !ok {
		return false
	}
	builtin, ok := call.Call.Value.(*ssa.Builtin)
	return !ok || builtin.Name() == "append" || builtin.Name() == "copy"
}

func canPanic(op token.Token) bool {
	return op == token.QUO || op == token.REM || op == token.SHL || op == token.SHR
}

// lastOvertaker returns the last instruction after b.Instrs[i], a check, that the compiler
// may run before it and that may call or panic. It returns nil if there is none.
func (o *order) lastOvertaker(b *ssa.BasicBlock, i int, statement span) (last ssa.Instruction) {
	check := b.Instrs[i].Pos()
	for _, instr := range b.Instrs[i+1 : min(i+lookBack, len(b.Instrs))] {
		if pos := instr.Pos(); pos.IsValid() && !statement.has(pos) || isSequenced(instr) && o.calls[pos].call.has(check) {
			break
		}
		switch instr := instr.(type) {
		case *ssa.Call, *ssa.Index, *ssa.IndexAddr, *ssa.FieldAddr, *ssa.Slice, *ssa.SliceToArrayPointer, *ssa.MakeSlice, *ssa.TypeAssert:
			if instr.Pos().IsValid() && !cannotFail(instr) {
				last = instr
			}
		case *ssa.BinOp:
			if canPanic(instr.Op) {
				last = instr
			}
		case *ssa.UnOp:
			if !isChecked(instr.X) {
				last = instr
			}
		case *ssa.Store:
			if !isChecked(instr.Addr) {
				last = instr
			}
		case *ssa.RunDefers, *ssa.Defer, *ssa.Go:
			return last
		}
	}
	return last
}

// isChecked reports whether addr is sure not to be nil.
func isChecked(addr ssa.Value) bool {
	switch addr.(type) {
	case *ssa.IndexAddr, *ssa.FieldAddr, *ssa.Alloc, *ssa.Global, *ssa.FreeVar:
		return true
	}
	return false
}

// cannotFail reports whether instr takes the address of a field of a variable that surely exists.
func cannotFail(instr ssa.Instruction) bool {
	field, ok := instr.(*ssa.FieldAddr)
	return ok && isChecked(field.X)
}

// hasMovableCheck reports whether instr has a check that the compiler may put off.
func hasMovableCheck(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Index, *ssa.IndexAddr, *ssa.BinOp:
		return true
	case *ssa.FieldAddr:
		return !isChecked(instr.X)
	case *ssa.UnOp:
		return instr.Op == token.MUL && !isChecked(instr.X)
	}
	return false
}

// isSkipped reports whether b.Instrs[i] may be part of an operand that Go does not
// evaluate, though go/ssa does: "for i := range p.array" is fine if p is nil.
func (o *order) isSkipped(b *ssa.BasicBlock, i int) bool {
	at := slices.IndexFunc(o.keyOnly, func(s span) bool { return s.has(b.Instrs[i].Pos()) })
	return at >= 0 && slices.ContainsFunc(b.Instrs[i:], func(instr ssa.Instruction) bool {
		v, ok := instr.(ssa.Value)
		return ok && o.keyOnly[at].has(v.Pos()) && gotypes.Array(v.Type()) != nil
	})
}

// reorder follows the translation of b.Instrs[i].
func (t *translator) reorder(b *ssa.BasicBlock, i int) {
	instr := b.Instrs[i]
	if hasMovableCheck(instr) && !t.isFolded(instr.(ssa.Value)) {
		pc := len(t.out.Code) - 1
		if statement, ok := t.order.around[instr.Pos()]; ok {
			t.order.checks[instr] = pc
			if t.order.isSkipped(b, i) {
				t.out.Code[pc].Settle = -1
			} else if last := t.order.lastOvertaker(b, i, statement); last != nil {
				t.order.held[last] = append(t.order.held[last], pc)
			}
		}
	}
	if isSequenced(instr) {
		t.overtake(b, i)
	}
	if held := t.order.held[instr]; held != nil {
		for _, pc := range held {
			t.out.Code[pc].Settle = t.next()
		}
		t.effect(Settle, Zero, Zero)
	}
}

// overtake follows the translation of b.Instrs[i], a call.
func (t *translator) overtake(b *ssa.BasicBlock, i int) {
	early, complete := t.order.overtaken(b, i)
	if !complete && len(early) > 0 {
		t.stop()
	}
	if t.fn == t.pkg.Func("init") {
		early = readsInInitialiser(b, i)
	}
	for _, instr := range early {
		if load, ok := instr.(*ssa.UnOp); ok && load.Op == token.MUL && !isEmptyGlobal(load.X) {
			t.effect(Unchanged, t.operand(load.X), t.operand(load))
		} else if readsIndirectly(instr) {
			read := instr.(ssa.Value)
			t.emit(Instr{Op: Unchanged, X: t.temp(t.value(read)), Y: t.operand(read), A: 1})
		}
		if pc, ok := t.order.checks[instr]; ok && instr.Block() != b {
			t.out.Code[pc].Settle = -1
		}
	}
}

// readsIndirectly reports whether instr reads memory and is no load: m[k], string(bytes).
func readsIndirectly(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Lookup:
		return true
	case *ssa.Convert:
		return isSlice(instr.X.Type())
	}
	return false
}

// readsInInitialiser is overtaken for the initialiser of a package's variable, which has no
// syntax. It returns the reads since the last assignment, but for the arguments of calls so far.
func readsInInitialiser(b *ssa.BasicBlock, i int) (reads []ssa.Instruction) {
	passed := map[ssa.Instruction]bool{b.Instrs[i]: true}
	for _, instr := range slices.Backward(b.Instrs[max(i-lookBack, 0):i]) {
		if store, ok := instr.(*ssa.Store); ok {
			if _, ends := store.Addr.(*ssa.Global); ends {
				break
			}
		}
		v, ok := instr.(ssa.Value)
		if !ok {
			continue
		}
		passed[instr] = isSequenced(instr) || !slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool { return !passed[use] })
		if load, ok := instr.(*ssa.UnOp); !passed[instr] && (ok && load.Op == token.MUL || readsIndirectly(instr)) {
			reads = append(reads, instr)
		}
	}
	return reads
}
