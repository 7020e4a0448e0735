package interp

// This file runs functions: control flow and calls.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A thread is the state of the goroutine that is running.
type thread struct {
	frames  []*frame
	stack   []Value
	held    *heldFailure
	shields int // calls of Shielded in progress
}

// A frame is a call in progress.
type frame struct {
	*routine
	regs     []Value
	pc       int // of the instruction being run
	deferred []pendingCall
	entry    bool // it was called by the search or by a model, and not by the code
}

// A pendingCall is that of a defer or go statement.
type pendingCall struct {
	closure
	args []Value
}

func (fr *frame) at(o exact.Operand) *Value {
	if o < 0 {
		return &fr.consts[^o]
	}
	return &fr.regs[o]
}

func (t *thread) top() *frame { return t.frames[len(t.frames)-1] }

// reserve returns n values of scratch space, to be released by cutting t.stack back.
func (t *thread) reserve(n int) []Value {
	used := len(t.stack)
	if used+n > cap(t.stack) {
		// Frames that are running keep their part of the old stack.
		t.stack = make([]Value, used, 2*(used+n)+64)
	}
	t.stack = t.stack[:used+n]
	return t.stack[used:]
}

func (m *Machine) push(r *routine, entry bool) *frame {
	depth := len(m.frames)
	if depth == maxDepth {
		m.Stop("deep recursion")
	}
	m.Charge(2 + r.Registers/64)
	// The frames of calls that have ended are used again.
	if m.frames = slices.Grow(m.frames, 1)[:depth+1]; m.frames[depth] == nil {
		m.frames[depth] = new(frame)
	}
	fr := m.frames[depth]
	*fr = frame{routine: r, regs: m.reserve(r.Registers), entry: entry}
	return fr
}

func (m *Machine) call(r *routine, free, args []Value, entry bool) (result Value) {
	if m.link(r); r.model != nil {
		return m.callModel(r, args)
	}
	if r.Func == nil || len(args) != r.Params {
		m.Stop(r.name)
	}
	used := len(m.stack)
	fr := m.push(r, entry)
	if m.initialising {
		clear(fr.regs) // a forgetter looks at registers that are not yet assigned
	}
	copy(fr.regs[copy(fr.regs, args):], free)
	if m.initialising {
		result = m.execTolerantly(fr)
	} else {
		result = m.exec(fr)
	}
	m.frames, m.stack = m.frames[:len(m.frames)-1], m.stack[:used]
	return result
}

func (m *Machine) callModel(r *routine, args []Value) Value {
	m.Charge(4)
	if !m.Symbolic || r.name == "" {
		return r.model(args)
	}
	outer := m.source
	m.source = term{via: m.newVia(r.name, m.place())}
	m.Consult(args...)
	result := m.Derived(r.model(args))
	m.source = outer
	return result
}

// exec runs a function from fr.pc until it returns. It has the commonest instructions in line.
func (m *Machine) exec(fr *frame) Value {
	code, regs := fr.Code, fr.regs
	for ; ; fr.pc++ {
		if m.steps--; m.steps < 0 {
			m.Stop(outOfSteps)
		}
		in := &code[fr.pc]
		x, y := fr.at(in.X), fr.at(in.Y)
		if (x.unknown || y.unknown) && in.Op.Inspects() {
			m.skip(fr, in, x, y)
			continue
		}
		switch in.Op {
		case exact.If:
			edge := m.branch(fr.edges+2*uint32(fr.pc), x.n != 0)
			if m.Symbolic && x.term != 0 {
				m.recordBranch(x, edge, in.Num != exact.Bool)
			}
			if fr.pc = int(in.A) - 1; x.n == 0 {
				fr.pc = int(in.B) - 1
			}
		case exact.Moves:
			m.moves(fr, in.Args)
			fr.pc = int(in.A) - 1
		case exact.Move:
			regs[in.Dst] = *x
		case exact.Add, exact.Sub, exact.Mul, exact.And, exact.Or, exact.Xor, exact.AndNot, exact.Neg:
			regs[in.Dst] = m.arithmetic(in, x, y)
		case exact.Less, exact.LessEq, exact.Equal, exact.NotEqual:
			regs[in.Dst] = m.compare(in, x, y)
		case exact.Len:
			if regs[in.Dst] = m.length(x); in.B == 1 {
				regs[in.Dst] = Value{n: int64(in.A)}
			}
		case exact.Index, exact.IndexAddr:
			regs[in.Dst] = m.index(fr, in, x, y)
		case exact.Field:
			regs[in.Dst] = x.Part(int(in.A))
		case exact.Load:
			if cell := m.pointee(fr, in, x); cell != nil {
				regs[in.Dst] = m.Read(cell)
			}
		case exact.FieldAddr:
			if cell := m.pointee(fr, in, x); cell != nil {
				regs[in.Dst] = Value{ref: &m.expand(cell, int(in.B)).cells[in.A]}
			}
		case exact.Call, exact.Invoke:
			regs[in.Dst] = m.callAt(fr, in, x)
		case exact.Return:
			return m.results(fr, in.Args)
		case exact.Store:
			m.store(fr, in, x, y)
		default:
			if in.Op.HasResult() {
				regs[in.Dst] = m.compute(fr, in, x, y)
			} else {
				m.perform(fr, in, x, y)
			}
		}
	}
}

// pointee returns the variable that p points to. If p is nil and that failure
// is held back, it returns nil, and the instruction's result is unknown.
func (m *Machine) pointee(fr *frame, in *exact.Instr, p *Value) *Value {
	if cell, ok := p.ref.(*Value); ok && !fr.watched[fr.pc] {
		return cell
	}
	if m.approachNil(fr, p); p.ref == nil {
		fr.regs[in.Dst] = m.fail(in, Failure{Side: exact.Nil, value: *p})
		return nil
	}
	return m.Deref(*p)
}

func (m *Machine) store(fr *frame, in *exact.Instr, p, v *Value) {
	if p.unknown && m.holding() {
		return
	}
	if m.approachNil(fr, p); p.IsZero() {
		m.fail(in, Failure{Side: exact.Nil, value: *p})
		return
	}
	m.Write(m.Deref(*p), *v)
}

func (m *Machine) fill(fr *frame, root *Value, paths string, values []exact.Operand) {
	m.Charge(len(values))
	cell := root
	for i, n := range exact.FillSteps(paths) {
		if n > 0 {
			cell = &m.expand(cell, n).cells[i]
			continue
		}
		m.Write(cell, *fr.at(values[0]))
		cell, values = root, values[1:]
	}
}

// perform runs an instruction that has no result.
func (m *Machine) perform(fr *frame, in *exact.Instr, x, y *Value) {
	switch in.Op {
	case exact.Update:
		if m.approachNil(fr, x); x.IsZero() {
			m.fail(in, Failure{Side: exact.NilMap, value: *x})
		}
		m.Update(*x, *y, *fr.at(in.Args[0]))
	case exact.Fill:
		m.fill(fr, m.Deref(*x), y.Text(), in.Args)
	case exact.Assert:
		m.assert(fr, in, x)
	case exact.Defer, exact.Go:
		callee, args := m.prepare(fr, fr.pc+1)
		if call := (pendingCall{callee, slices.Clone(args)}); in.Op == exact.Go {
			m.spawn(call)
		} else {
			fr.deferred = append(fr.deferred, call)
		}
		fr.pc++
	case exact.RunDefers:
		for len(fr.deferred) > 0 {
			d := fr.deferred[len(fr.deferred)-1]
			m.call(d.routine, d.free, d.args, false)
			fr.deferred = fr.deferred[:len(fr.deferred)-1]
		}
	case exact.Send:
		m.communicate([]offer{{m.channel(x), true, *y}}, true)
	case exact.Unchanged:
		now, _ := x.ref.(*Value)
		if in.A == 1 {
			now = x
		} else if x.unknown {
			now = nil
		}
		if now != nil && !unchanged(now, *y) {
			m.Stop("an order of evaluation that Go leaves open")
		}
	case exact.Settle:
		if m.holding() && int(m.held.settle) == fr.pc {
			m.end(m.held.Failure)
		}
	default:
		m.panicking = true
		m.Stop("an explicit panic")
	}
}

// compute returns the result of an instruction that has one.
func (m *Machine) compute(fr *frame, in *exact.Instr, x, y *Value) Value {
	switch in.Op {
	case exact.Min, exact.Max:
		return m.extremum(in, x, y)
	case exact.Div, exact.Rem:
		return m.divide(fr, in, x, y)
	case exact.Shl, exact.Shr:
		return m.shift(fr, in, x, y)
	case exact.Convert:
		return m.convert(fr, in, x)
	case exact.Not:
		return Value{n: x.n ^ 1, tag: x.tag, term: x.term} // a term says what is true, so it is the same
	case exact.CheckNonNil:
		return Address(m.Deref(*x))
	case exact.Alloc:
		return Address(&m.Alloc(1)[0])
	case exact.Global:
		return Address(m.globalAt(fr, x.Text(), in.A == 1))
	case exact.Box:
		return Value{ref: &boxed{fr.Types[in.A], *x}}
	case exact.TypeAssert:
		return m.typeAssert(fr, in, x)
	case exact.Closure:
		return Value{ref: &closure{x.ref.(*closure).routine, fr.gather(m.Alloc(len(in.Args)), in.Args)}}
	case exact.MakeChan:
		return m.MakeChan(x.n)
	case exact.Receive:
		return m.receive(x, in.A == 1)
	case exact.Select:
		return m.selectCase(fr, in)
	case exact.Reinterpret:
		return m.reinterpret(x, exact.Layout(in.A), exact.Layout(in.B))
	case exact.SetWord:
		return m.setWord(x, exact.Layout(in.A), int(in.B), y)
	case exact.Obscure:
		return obscure(x)
	}
	return m.collection(fr, in, x, y)
}

// skip handles an instruction that has an unknown operand.
func (m *Machine) skip(fr *frame, in *exact.Instr, x, y *Value) {
	result := unknown
	switch op := in.Op; {
	case m.holding() && op.HasResult() && op != exact.Stop:
	case isAddress(x) || isAddress(y):
		result = m.computeAddress(in, x, y)
	case op == exact.Equal || op == exact.NotEqual:
		if in.Num == exact.Other && in.X != exact.Zero && in.Y != exact.Zero {
			m.Stop("comparing an unknown value") // which can panic, if it is an interface
		}
	case (op == exact.Div || op == exact.Rem || op == exact.Shl || op == exact.Shr) && !y.unknown:
		m.compute(fr, in, &Value{}, y) // for its check
	case op == exact.Field:
		result = obscure(x)
	case !op.Pure():
		m.Stop("an unknown value")
	}
	fr.regs[in.Dst] = result
}

func (fr *frame) gather(values []Value, operands []exact.Operand) []Value {
	for i, o := range operands {
		values[i] = *fr.at(o)
	}
	return values
}

func (m *Machine) moves(fr *frame, pairs []exact.Operand) {
	switch len(pairs) {
	case 0:
		return
	case 2:
		fr.regs[pairs[0]] = *fr.at(pairs[1])
		return
	}
	used := len(m.stack)
	values := m.reserve(len(pairs) / 2)
	for i := range values {
		values[i] = *fr.at(pairs[2*i+1])
	}
	for i, v := range values {
		fr.regs[pairs[2*i]] = v
	}
	m.steps -= len(values) / 4
	m.stack = m.stack[:used]
}

func (m *Machine) results(fr *frame, operands []exact.Operand) Value {
	switch len(operands) {
	case 0:
		return Value{}
	case 1:
		return *fr.at(operands[0])
	}
	return Value{ref: m.newRecord(fr.gather(m.Alloc(len(operands)), operands))}
}

// callAt runs a Call or an Invoke of callee, a function or an interface.
func (m *Machine) callAt(fr *frame, in *exact.Instr, callee *Value) Value {
	if in.X >= exact.Zero { // or else it is a declared function
		if m.approachNil(fr, callee); callee.IsZero() {
			return m.fail(in, Failure{Side: exact.Nil, value: *callee})
		}
	}
	used := len(m.stack)
	fn, args := m.prepare(fr, fr.pc)
	result := m.call(fn.routine, fn.free, args, false)
	m.stack = m.stack[:used]
	return result
}

// prepare returns the callee and arguments of the Call or Invoke at pc. The arguments are scratch space.
func (m *Machine) prepare(fr *frame, pc int) (closure, []Value) {
	in := &fr.Code[pc]
	x := fr.at(in.X)
	if in.Op == exact.Invoke {
		args := m.reserve(1 + len(in.Args))
		var r *routine
		r, args[0] = m.cachedMethod(*x, fr.at(in.Y), fr.cache(pc))
		fr.gather(args[1:], in.Args)
		return closure{routine: r}, args
	}
	callee, ok := x.ref.(*closure)
	if !ok || x.unknown {
		m.Stop("calling a function that is nil or unknown")
	}
	return *callee, fr.gather(m.reserve(len(in.Args)), in.Args)
}
