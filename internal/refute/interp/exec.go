package interp

// This file runs functions: control flow, calls, and what happens when a check fails.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A frame is a call in progress.
type frame struct {
	*routine
	regs     []Value
	pc       int // of the instruction being run
	deferred []deferredCall
}

type deferredCall struct {
	*closure
	args []Value
}

// A heldFailure waits for what the compiler may run before the check.
type heldFailure struct {
	Failure
	depth  int
	settle int32
}

func (fr *frame) at(o exact.Operand) *Value {
	if o < 0 {
		return &fr.consts[^o]
	}
	return &fr.regs[o]
}

func (m *Machine) top() *frame { return &m.frames[len(m.frames)-1] }

// reserve returns n values of scratch space, to be released by cutting m.stack back.
func (m *Machine) reserve(n int) []Value {
	used := len(m.stack)
	if used+n > cap(m.stack) {
		// Frames that are running keep their part of the old stack.
		m.stack = make([]Value, used, 2*(used+n)+256)
	}
	m.stack = m.stack[:used+n]
	return m.stack[used:]
}

func (m *Machine) push(r *routine) *frame {
	if m.frames == nil {
		m.frames = make([]frame, 0, maxDepth) // so that a frame never moves
	}
	if len(m.frames) == maxDepth {
		m.stop()
	}
	m.charge(2 + r.Registers/64)
	m.frames = append(m.frames, frame{routine: r, regs: m.reserve(r.Registers)})
	return m.top()
}

func (m *Machine) call(r *routine, free, args []Value) Value {
	m.link(r)
	if r.builtin != nil {
		m.charge(4)
		return r.builtin(m, args)
	}
	if r.Func == nil || len(args) != r.Params {
		m.stop()
	}
	used := len(m.stack)
	fr := m.push(r)
	copy(fr.regs[copy(fr.regs, args):], free)
	result := m.exec(fr)
	m.frames, m.stack = m.frames[:len(m.frames)-1], m.stack[:used]
	return result
}

// exec runs a function from fr.pc until it returns.
func (m *Machine) exec(fr *frame) Value {
	for ; ; fr.pc++ {
		if m.steps--; m.steps < 0 {
			m.stop()
		}
		in := &fr.Code[fr.pc]
		x, y := fr.at(in.X), fr.at(in.Y)
		if (x.unknown || y.unknown) && in.Op.Inspects() {
			m.skip(fr, in)
			continue
		}
		switch in.Op {
		case exact.If:
			m.branch(fr.edges+2*uint32(fr.pc), x.n != 0)
			if fr.pc = int(in.A) - 1; x.n == 0 {
				fr.pc = int(in.B) - 1
			}
		case exact.Moves:
			m.moves(fr, in.Args)
			fr.pc = int(in.A) - 1
		case exact.Return:
			return m.results(fr, in.Args)
		case exact.Store:
			if !x.unknown || !m.holding() {
				m.store(m.deref(x), *y)
			}
		case exact.Update:
			m.update(x, y, *fr.at(in.Args[0]))
		case exact.Assert:
			m.assert(fr, in, x.n != 0)
		case exact.Defer:
			fr.pc++
			callee, args := m.prepare(fr, &fr.Code[fr.pc])
			fr.deferred = append(fr.deferred, deferredCall{&callee, slices.Clone(args)})
		case exact.RunDefers:
			m.runDefers(fr)
		case exact.Unchanged:
			if !x.unknown && !unchanged(m.deref(x), *y) {
				m.stop()
			}
		case exact.Settle:
			if m.holding() && int(m.held.settle) == fr.pc {
				m.end(m.held.Failure)
			}
		case exact.Stop, exact.Panic:
			m.stop()
		default:
			fr.regs[in.Dst] = m.compute(fr, in, x, y)
		}
	}
}

// compute returns the result of an instruction that has one.
func (m *Machine) compute(fr *frame, in *exact.Instr, x, y *Value) Value {
	switch in.Op {
	case exact.Add, exact.Sub, exact.Mul, exact.And, exact.Or, exact.Xor, exact.AndNot, exact.Neg, exact.Min, exact.Max:
		return m.arithmetic(in, x, y)
	case exact.Less, exact.LessEq, exact.Equal, exact.NotEqual:
		return m.compare(in, x, y)
	case exact.Div, exact.Rem:
		return m.divide(fr, in, x, y)
	case exact.Shl, exact.Shr:
		return m.shift(fr, in, x, y)
	case exact.Convert:
		return m.convert(fr, in, x)
	case exact.Not:
		return boolean(x.n == 0)
	case exact.Move:
		return *x
	case exact.Load:
		return m.load(m.deref(x))
	case exact.Field:
		return x.Part(int(in.A))
	case exact.FieldAddr:
		return Value{ref: &m.parts(x, in.B)[in.A]}
	case exact.CheckNonNil:
		return Value{ref: m.deref(x)}
	case exact.Alloc:
		return Value{ref: new(Value)}
	case exact.Global:
		return Value{ref: m.global(x.text())}
	case exact.Box:
		return Box(&fr.Types[in.A], *x)
	case exact.TypeAssert:
		return m.typeAssert(x, &fr.Types[in.A], in.B == 1)
	case exact.Closure:
		return Value{ref: &closure{x.ref.(*closure).routine, fr.gather(m.alloc(len(in.Args)), in.Args)}}
	case exact.Call, exact.Invoke:
		used := len(m.stack)
		callee, args := m.prepare(fr, in)
		result := m.call(callee.routine, callee.free, args)
		m.stack = m.stack[:used]
		return result
	}
	return m.collection(fr, in, x, y)
}

// holding reports whether the running function has a failure held back. What
// depends on the failed check is then unknown, and will never really be run.
func (m *Machine) holding() bool { return m.held != nil && m.held.depth == len(m.frames) }

// skip handles an instruction that has an unknown operand.
func (m *Machine) skip(fr *frame, in *exact.Instr) {
	x, y := fr.at(in.X), fr.at(in.Y)
	switch op := in.Op; {
	case m.holding() && op.HasResult() && op != exact.Stop:
	case op == exact.Equal || op == exact.NotEqual:
		if in.Num == exact.Other && in.X != exact.Zero && in.Y != exact.Zero {
			m.stop() // comparing interfaces can panic
		}
	case (op == exact.Div || op == exact.Rem || op == exact.Shl || op == exact.Shr) && !y.unknown:
		m.compute(fr, in, &Value{ref: x.ref}, y) // for its check
	case !op.Pure():
		m.stop()
	}
	fr.regs[in.Dst] = unknown
}

func (fr *frame) gather(values []Value, operands []exact.Operand) []Value {
	for i, o := range operands {
		values[i] = *fr.at(o)
	}
	return values
}

func (m *Machine) moves(fr *frame, pairs []exact.Operand) {
	if len(pairs) == 2 {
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
	return Record(fr.gather(m.alloc(len(operands)), operands)...)
}

// prepare returns the callee and arguments of a Call or Invoke. The arguments are scratch space.
func (m *Machine) prepare(fr *frame, in *exact.Instr) (closure, []Value) {
	if in.Op == exact.Invoke {
		args := m.reserve(1 + len(in.Args))
		var r *routine
		r, args[0] = m.method(fr.at(in.X), fr.at(in.Y).text())
		fr.gather(args[1:], in.Args)
		return closure{routine: r}, args
	}
	callee, ok := fr.at(in.X).ref.(*closure)
	if !ok {
		m.stop()
	}
	return *callee, fr.gather(m.reserve(len(in.Args)), in.Args)
}

func (m *Machine) runDefers(fr *frame) {
	for len(fr.deferred) > 0 {
		d := fr.deferred[len(fr.deferred)-1]
		fr.deferred = fr.deferred[:len(fr.deferred)-1]
		m.call(d.routine, d.free, d.args)
	}
}

func (m *Machine) typeAssert(x *Value, to *exact.Type, commaOK bool) Value {
	var result Value
	ok, decided := false, x.ref == nil
	if box, isBox := x.ref.(*boxed); isBox && to.Interface {
		result = *x
		ok, decided = box.typ.Implements(to)
	} else if isBox {
		result = box.val
		ok, decided = box.typ.Identical(to)
	}
	if !decided || !ok && !commaOK {
		m.stop()
	}
	if !commaOK {
		return result
	}
	if !ok {
		result = Value{}
	}
	return Record(result, boolean(ok))
}

func (m *Machine) assert(fr *frame, in *exact.Instr, holds bool) {
	m.branch(fr.edges+2*uint32(fr.pc), holds)
	promise := exact.Promise(in.A)
	own := promise&exact.OwnDuty != 0
	if own && len(m.frames) == 1 {
		if !holds {
			m.stop() // the input is outside the contract
		}
		return
	}
	if holds {
		m.approach(fr, 0)
		return
	}
	f := m.locate(Failure{Op: exact.Assert, Promise: promise})
	if own {
		caller := &m.frames[len(m.frames)-2]
		if f.Pos = caller.Pos(caller.pc); f.Pos.IsValid() {
			f.Calls = f.Calls[:len(f.Calls)-1]
		}
	}
	if m.held != nil || m.guarded() {
		m.stop()
	}
	// Under aivet test, an earlier sample would have ended the run.
	switch first := !slices.ContainsFunc(m.failures, func(g Failure) bool { return g.Op == exact.Assert }); {
	case promise&exact.Sampled != 0 && first:
		m.note(f)
	case promise&exact.Sampled != 0:
	case first:
		m.end(f)
	default:
		m.stop()
	}
}

// locate fills in the position of the instruction being run.
func (m *Machine) locate(f Failure) Failure {
	fr := m.top()
	f.Pos = fr.Pos(fr.pc)
	for i := range m.frames[:len(m.frames)-1] {
		if pos := m.frames[i].Pos(m.frames[i].pc); pos.IsValid() {
			f.Calls = append(f.Calls, pos)
		}
	}
	return f
}

// note records a failure that does not end the run, unless its place has one already.
func (m *Machine) note(f Failure) {
	if m.held == nil && !slices.ContainsFunc(m.failures, func(g Failure) bool { return g.Pos == f.Pos }) {
		m.failures = append(m.failures, f)
	}
}

// fail handles a check that panics. It returns only if the failure is held back.
func (m *Machine) fail(in *exact.Instr, f Failure) Value {
	f.Op = in.Op
	f = m.locate(f)
	if m.holding() && samePanic(f.Op, m.held.Op) && m.prog.SameLine(f.Pos, m.held.Pos) {
		return unknown // whichever comes first, it is the same panic on the same line
	}
	if m.held != nil || in.Settle < 0 || !f.Pos.IsValid() && !m.top().Imported() {
		m.stop()
	}
	if in.Settle == 0 {
		m.end(f)
	}
	m.held = &heldFailure{f, len(m.frames), in.Settle}
	return unknown
}

func samePanic(a, b exact.Op) bool {
	both := func(x, y exact.Op) bool { return (a == x || a == y) && (b == x || b == y) }
	return both(exact.Index, exact.IndexAddr) || both(exact.Div, exact.Rem) || both(exact.Shl, exact.Shr)
}

// end ends the run with a failure, unless a deferred call might recover from it.
func (m *Machine) end(f Failure) {
	if !m.guarded() {
		m.failures = append(m.failures, f)
	}
	m.stop()
}

// guarded reports whether a deferred call might recover from a panic here.
func (m *Machine) guarded() bool {
	for i := range m.frames {
		for _, d := range m.frames[i].deferred {
			if m.mayRecover(d.routine) {
				return true
			}
		}
	}
	return false
}

func (m *Machine) mayRecover(r *routine) bool {
	m.link(r)
	return r.builtin == nil && (r.Func == nil || r.Recovers)
}
