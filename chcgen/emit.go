package chcgen

// This file writes the kept steps of each block as literals.

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxInline bounds the nodes of an operation that is written out in place.
const maxInline = 6

// A variable is the chc.Var of a term.
type variable struct {
	ref     *chc.Expr
	term    *term
	defined bool   // its Let has been written
	stated  *block // the last in which its leaf's fact was

	users []*block // in order
	home  *block
}

// An emitter writes the literals of one block after another.
type emitter struct {
	*function
	block     *block
	onEdge    bool // the literals are not on every path out of the block
	literals  []*chc.Literal
	variables []*variable // those that are mentioned
}

func (f *function) variableOf(t *term) *variable {
	if t.bound == nil {
		proc, decl := f.routine.Proc, chc.Decl{Type: t.typ}
		if t.leaf != nil && t.name != "" {
			decl.Name = [...]string{"", "len_", "cap_", "has_", "type_"}[t.part] + t.name
		}
		decl.Split = t.leaf != nil && t.split && t.typ != chc.Bool
		t.bound = &variable{term: t, ref: &chc.Expr{Op: chc.Variable, Type: t.typ, Var: chc.Var(len(proc.Vars))}}
		proc.Vars = append(proc.Vars, decl)
	}
	return t.bound
}

// operation writes t's own operation, and has operand write the terms in it.
func operation(t *term, operand func(*term) *chc.Expr) *chc.Expr {
	switch {
	case t == trueTerm:
		return chc.True
	case t == falseTerm:
		return chc.False
	case t.isConst():
		return &chc.Expr{Op: chc.Const, Type: t.typ, Value: t.bounds.Lo.Bits()}
	}
	e := &chc.Expr{Op: t.op, Type: t.typ}
	if t.apply != nil {
		e.Apply = &chc.Application{Callee: t.apply.callee.Proc, Args: make([]*chc.Expr, len(t.apply.args))}
		for i, arg := range t.apply.args {
			if arg != nil {
				e.Apply.Args[i] = operand(arg)
			}
		}
		return e
	}
	if e.X = operand(t.x); t.y != nil {
		e.Y = operand(t.y)
	}
	if t.exact && t.isOffset() || t.isLengthArithmetic() {
		e.Type = chc.Exact
	}
	return e
}

// isOffset reports whether t is like i+1.
func (t *term) isOffset() bool { return t.op == chc.Add && t.y.isConst() }

// isLengthArithmetic reports whether t is like len(s[i:]): a sum or a difference that is known to be a length.
func (t *term) isLengthArithmetic() bool {
	isLength := !t.typ.Signed && t.typ.Bits%8 != 0 // no type of Go has such a size
	return t.exact && isLength && (t.op == chc.Add || t.op == chc.Sub)
}

// whole writes t out down to its leaves, as a contract has it.
func (f *function) whole(t *term) *chc.Expr {
	if t.leaf != nil {
		return f.variableOf(t).ref
	}
	return operation(t, f.whole)
}

// flatten returns the conjuncts of terms that are not just true, and the index of the term that each is from.
func flatten(terms []*term) (conjuncts []*term, owners []int) {
	var add func(t *term, owner int)
	add = func(t *term, owner int) {
		if t.op == chc.And {
			add(t.x, owner)
			add(t.y, owner)
		} else if t != trueTerm {
			conjuncts, owners = append(conjuncts, t), append(owners, owner)
		}
	}
	for i, t := range terms {
		add(t, i)
	}
	return conjuncts, owners
}

func conjunction(terms []*term, write func(*term) *chc.Expr) (*chc.Expr, []int) {
	conjuncts, owners := flatten(terms)
	e := chc.True
	for i, t := range conjuncts {
		if next := write(t); i == 0 {
			e = next
		} else {
			e = &chc.Expr{Op: chc.And, Type: chc.Bool, X: e, Y: next}
		}
	}
	return e, owners
}

// sizeOf returns the nodes in the expression for t, or 0 if that is a variable or a constant.
func (f *function) sizeOf(t *term) int32 {
	if t == nil || t.leaf != nil || t.isConst() {
		return 0
	}
	if t.size == 0 {
		t.size = 1 + max(f.sizeOf(t.x), 1) + max(f.sizeOf(t.y), 1)
		isLength := t.exact && t.typ.Bits%8 != 0         // only a variable of its type would say that it is not negative
		isExtremum := t.op == chc.Min || t.op == chc.Max // other facts can be related to a variable for it
		needsVariable := t.uses > 1 || t.far || t.size > maxInline || isLength || isExtremum || f.Plain()
		if needsVariable && !f.transparent(t) {
			t.size = -1
		}
	}
	return max(t.size, 0)
}

// expr returns the expression for t, which may be nil, after writing the literals that it needs.
func (e *emitter) expr(t *term) *chc.Expr {
	if t == nil {
		return nil
	}
	if t.isConst() || e.sizeOf(t) > 0 {
		return operation(t, e.expr)
	}
	v := e.variableOf(t)
	switch {
	case t.leaf == nil && !v.defined:
		v.defined = true
		value := operation(t, e.expr)
		e.literals = append(e.literals, &chc.Literal{Kind: chc.Let, Var: v.ref.Var, Expr: value})
	case t.leaf != nil && t.fact != nil && t.fact != trueTerm && !e.knowsFactOf(v):
		before := v.stated
		v.stated = e.block
		if e.assume(t.fact); e.onEdge {
			v.stated = before
		}
	}
	return e.mention(v)
}

// knowsFactOf reports whether v's fact need not be stated again. That of a capacity is lost with its length.
func (e *emitter) knowsFactOf(v *variable) bool {
	return v.stated == e.block || v.stated != nil && v.term.part != unit.Cap && v.stated.dominates(e.block)
}

func (e *emitter) mention(v *variable) *chc.Expr {
	if len(v.users) == 0 {
		e.variables = append(e.variables, v)
	}
	if len(v.users) == 0 || v.users[len(v.users)-1] != e.block {
		v.users = append(v.users, e.block)
	}
	return v.ref
}

func (e *emitter) assume(cond *term) {
	if cond != nil && cond != trueTerm {
		expr := e.expr(cond)
		e.literals = append(e.literals, &chc.Literal{Kind: chc.Assume, Expr: expr})
	}
}

func (e *emitter) take() []*chc.Literal {
	literals := e.literals
	e.literals = nil
	return literals
}

// emitBlocks fills in the node of each block that matters, and returns the variables that they mention.
func (f *function) emitBlocks() []*variable {
	e := &emitter{function: f}
	for _, b := range f.blocks {
		if b.matters {
			e.block, e.onEdge = b, false
			e.emitBlock(b)
		}
	}
	return e.variables
}

func (e *emitter) emitBlock(b *block) {
	if b == e.entry.block {
		for _, input := range e.inputs {
			e.mention(input.bound)
		}
	}
	for _, phi := range b.phis {
		e.mention(e.variableOf(phi))
	}
	if len(b.lateSteps) > 0 {
		b.steps = append(b.steps, b.lateSteps...)
		slices.SortStableFunc(b.steps, compareSteps)
	}
	for _, s := range b.steps {
		switch {
		case !s.kept:
		case s.test != nil:
			e.emitTest(s)
		case s.assumes != nil:
			e.emitAssumption(s.assumes)
		default:
			e.emitCall(s)
		}
		for _, held := range s.releases {
			if held.kept && held.test.status == chc.Check {
				cond, _ := conjunction(held.test.needs, e.expr)
				e.literals = append(e.literals, &chc.Literal{Kind: chc.Test, Site: chc.NoSite, Expr: cond})
			}
		}
	}
	if len(b.succs) == 0 {
		e.emitExit(b)
		return
	}
	b.edges = make([]edge, len(b.succs))
	for i := range b.succs {
		b.edges[i].literals = e.guardsOf(b, i)
	}
	b.body = e.take()

	// What is left to define comes after the guards, which may show that it does not wrap.
	for _, t := range b.defs {
		if e.sizeOf(t) == 0 {
			e.expr(t)
		}
	}
	b.tail, e.onEdge = e.take(), true
	for i, to := range b.succs {
		out := &b.edges[i]
		if out.to = to; !to.matters {
			out.to, out.exit = nil, e.aimlessExit()
			continue
		}
		for _, phi := range to.phis {
			out.args = append(out.args, e.expr(phi.args[b.edge[i]]))
		}
		out.facts = e.take()
	}
}

// aimlessExit returns where a path goes that has nothing left to show.
func (f *function) aimlessExit() int {
	if f.wantsExits {
		return chc.Fail
	}
	return chc.Return
}

func (e *emitter) emitExit(b *block) {
	out := edge{exit: chc.Fail}
	if b.returns() {
		out.exit = chc.Return
		for _, result := range b.results {
			out.args = append(out.args, e.expr(result))
		}
		for i := 0; e.wantsExits && i < len(e.inputs); i++ {
			e.mention(e.inputs[i].bound)
		}
	}
	b.body, b.edges = e.take(), []edge{out}
}

// guardsOf returns the literals of an outgoing edge. Those that they need are added to the block's own.
func (e *emitter) guardsOf(b *block, i int) (literals []*chc.Literal) {
	for _, s := range b.guards {
		if cond := s.guard[i]; s.kept && cond != nil && cond != trueTerm {
			literals = append(literals, &chc.Literal{Kind: chc.Assume, Expr: e.expr(cond)})
			if restated := e.overOperands(cond); restated != nil {
				literals = append(literals, &chc.Literal{Kind: chc.Assume, Expr: restated})
			}
		}
	}
	return literals
}

// overOperands returns cond over the operands of its variables, where those may have wrapped or are
// remainders, or else nil. No domain relates u to i after u := uint(i), but uint(i) < n says much of i.
func (e *emitter) overOperands(cond *term) *chc.Expr {
	if cond.op == chc.Not {
		if inner := e.overOperands(cond.x); inner != nil {
			return &chc.Expr{Op: chc.Not, Type: chc.Bool, X: inner}
		}
		return nil
	}
	opens := func(t *term) bool {
		if t.leaf != nil || t.isConst() || e.sizeOf(t) > 0 || e.Plain() || !t.x.isRelevantBesides() {
			return false
		}
		switch t.op {
		case chc.Convert: // uint(i) < n
			return t.x.typ.Bits <= t.typ.Bits
		case chc.Add, chc.Rem: // c-'0' < 10, n%4 == 0
			return t.y.isConst()
		case chc.BitAnd: // n&3 == 0
			return t.y.isConst() && (cond.op == chc.Eq || cond.op == chc.Ne)
		}
		return false
	}
	if !cond.op.IsComparison() || !opens(cond.x) && !opens(cond.y) {
		return nil
	}
	return operation(cond, func(t *term) *chc.Expr {
		if opens(t) {
			return operation(t, e.expr)
		}
		return e.expr(t)
	})
}

// isRelevantBesides reports whether t, or the term that it is an offset from, has a variable with more than one use.
func (t *term) isRelevantBesides() bool {
	if t.uses == 0 && t.op == chc.Add {
		t = t.x
	}
	return t.uses > 1 || t.leaf != nil && t.input
}

func (e *emitter) emitTest(s *step) {
	t := s.test
	e.assume(t.given)
	cond, owners := conjunction(t.needs, e.expr)
	l := &chc.Literal{Kind: chc.Test, Status: t.status, Site: t.id, Expr: cond, Pos: t.call}
	if t.held {
		l.Status = chc.Sample
	}
	for _, operand := range t.operands {
		arg := e.expr(operand)
		if arg.Type == chc.Exact {
			arg.Type = chc.Type{Bits: 64, Signed: operand.bounds.Lo.Negative() || operand.typ.Signed}
		}
		l.Args = append(l.Args, arg)
	}
	if texts := t.texts; texts != nil {
		e.unit.Checks[t.id].Lost = e.lossFinder(t.needs, owners)
		e.unit.Checks[t.id].Describe = func() ([]string, []unit.Name) {
			needs, operands := texts()
			return spread(needs, owners), operands
		}
	}
	if t.invariant != nil && t.invariant.candidate != nil {
		c := t.invariant.candidate
		c.Literals, c.Testers = append(c.Literals, l), append(c.Testers, e.routine.Proc)
	}
	e.literals = append(e.literals, l)
}

func (e *emitter) emitCall(s *step) {
	c := s.call
	l := &chc.Literal{Kind: chc.Call, Callee: c.callee.Proc, Duties: chc.NoDuties, Args: make([]*chc.Expr, len(c.args))}
	if c.spawn {
		l.Kind = chc.Spawn
	}
	for i, arg := range c.args {
		l.Args[i] = e.expr(arg)
	}
	for _, out := range c.outs {
		v := chc.NoVar
		if out != nil && out.uses > 0 {
			v = e.mention(e.variableOf(out)).Var
		}
		l.Outs = append(l.Outs, v)
	}
	e.sourceOfCall(s, l)
	e.literals = append(e.literals, l)
	for i, equal := range c.equal {
		if equal != nil && equal.typ == chc.Bool {
			e.assume(sameTruth(c.outs[i], equal, s.at))
		} else if equal != nil {
			e.assume(condition(chc.Eq, c.outs[i], equal))
		}
	}
}
