package interp

// This file records the linear conditions along the path of a symbolic run.

import (
	"go/token"
	"math/bits"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/linear"
)

// A path holds what a run has found to be true of its input.
type path struct {
	atoms      num.Atoms[atom]
	domains    []domain // of each atom
	conditions []condition
}

func (p *path) emptied() path { return path{p.atoms[:0], p.domains[:0], p.conditions[:0]} }

// An atom is a number in the input, with the way to change it; or else a quotient, whose tag just tells it apart.
type atom struct {
	kind EditKind
	tag  Tag
}

const quotient = SetText + 1

type domain struct {
	value num.Int
	typ   exact.Num
}

// A condition was true at a branch or a check, or defines a quotient.
type condition struct {
	linear.Constraint
	other   uint32    // the edge not taken, AtCheck for a watched check, or noEdge
	check   token.Pos // of a watched check
	defines bool
}

const maxConditions = 512

func exactly(n int64, typ exact.Num) num.Int {
	if typ.Class() == exact.Unsigned {
		return num.U(uint64(n))
	}
	return num.I(n)
}

// atom returns the form of an atom that has value n. It is a constant if there are too many atoms.
func (p *path) atom(a atom, typ exact.Num, n int64) num.Linear {
	form, ok := p.atoms.Form(a)
	if !ok {
		return num.Constant(exactly(n, typ))
	}
	if len(p.domains) < len(p.atoms) {
		p.domains = append(p.domains, domain{exactly(n, typ), typ})
	}
	return form
}

// termOf returns the term of an integer of the given type, or of the length of a string or slice.
func (m *Machine) termOf(v *Value, typ exact.Num) term {
	t, n := m.sources(v), v.n
	if v.ref != nil {
		n = m.length(v).n
	}
	switch v.term {
	case inputNumber:
		t.form = m.atom(atom{SetNumber, v.tag}, typ, n)
	case inputByte:
		if uint64(n) <= 0xff { // or else it is a rune of several bytes
			t.form = m.atom(atom{SetByte, v.tag}, exact.Unsigned|1, n)
		}
	case inputLength:
		t.form = m.atom(atom{SetLength, v.tag.length()}, lengthType, n)
	}
	if t.form.N == 0 || t.isTest {
		t.form, t.isTest = num.Constant(exactly(n, typ)), false
	}
	return t
}

// valueOf returns what a form came to in this run.
func (p *path) valueOf(form *num.Linear) num.Int {
	sum := form.Const
	for i := range form.N {
		sum = sum.Add(p.domains[form.Vars[i]].value.Times(int64(form.Coefs[i])))
	}
	return sum
}

// operate returns the term of n, which is x op y.
func (m *Machine) operate(op exact.Op, typ exact.Num, x, y *Value, n int64) termID {
	a, b := m.termOf(x, typ), m.termOf(y, typ)
	t := term{numbers: a.numbers.or(b.numbers)}
	t.inherit(&a)
	t.inherit(&b)
	result := exactly(n, typ)
	switch left, right := exactly(x.n, typ), exactly(y.n, typ); op {
	case exact.Add:
		t.isWrapped = t.isWrapped || left.Add(right) != result
	case exact.Sub:
		t.isWrapped = t.isWrapped || left.Sub(right) != result
	case exact.Mul:
		t.isWrapped = t.isWrapped || left.Abs().BitLen()+right.Abs().BitLen() > 66 || left.Mul(right) != result
	}
	if a.form.N == 0 && (op == exact.Mul || op == exact.And) {
		a, b, x, y = b, a, y, x
	}
	// If the result has wrapped, the form is off by a multiple of 2^w, and stays so for inputs nearby.
	if form, ok := m.combine(op, &a.form, &b.form, x.n, y.n); ok && form.N > 0 {
		t.form = form.Plus(result.Sub(m.valueOf(&form)))
	}
	return m.add(t)
}

// combine returns a form for a op b, whose values are x and y. Where that is not linear, it takes b to be constant.
func (m *Machine) combine(op exact.Op, a, b *num.Linear, x, y int64) (num.Linear, bool) {
	const maxShift = 30
	switch op {
	case exact.Add:
		return a.Add(*b)
	case exact.Or, exact.Xor: // as in hi<<8 | lo
		sum, ok := a.Add(*b)
		return sum, ok && x&y == 0
	case exact.Sub:
		return a.Sub(*b)
	case exact.Neg:
		return a.Neg(), true
	case exact.Mul:
		return a.Times(num.I(y))
	case exact.Shl:
		if uint64(y) <= maxShift {
			return a.Times(num.Pow2(uint(y)))
		}
	case exact.Shr:
		if uint64(y) <= maxShift {
			return m.quotient(a, x, 1<<y)
		}
	case exact.Div:
		return m.quotient(a, x, y)
	case exact.Rem:
		return m.remainder(a, x, y)
	case exact.And:
		// x & 0x38 == x%64 - x%8
		low := y & -y
		if high := y + low; y > 0 && bits.OnesCount64(uint64(high)) == 1 {
			above, aboveOK := m.remainder(a, x, high)
			below, belowOK := m.remainder(a, x, low)
			difference, ok := above.Sub(below)
			return difference, aboveOK && belowOK && ok
		}
	}
	return num.Linear{}, false
}

// quotient returns a new atom q for a/d, where a has the value x: 0 <= a - d*q < d.
func (m *Machine) quotient(a *num.Linear, x, d int64) (num.Linear, bool) {
	if d == 1 {
		return *a, true
	}
	const maxAtoms = 128 // leaves room for the input's own
	if a.N == 0 || x < 0 || d <= 0 || d > num.MaxCoef || len(m.atoms) >= maxAtoms {
		return num.Linear{}, false
	}
	q := m.atom(atom{quotient, Tag(len(m.atoms))}, lengthType, x/d)
	rest, ok := num.Combine(1, a, -d, &q)
	if ok {
		for _, form := range []num.Linear{rest, rest.Neg().Plus(num.I(d - 1))} {
			m.conditions = append(m.conditions, condition{Constraint: linear.Constraint{Form: form}, other: noEdge, defines: true})
		}
	}
	return q, ok
}

func (m *Machine) remainder(a *num.Linear, x, d int64) (num.Linear, bool) {
	q, ok := m.quotient(a, x, d)
	if !ok {
		return q, false
	}
	return num.Combine(1, a, -d, &q)
}

// converted returns the term of n, which is x in another integer type.
func (m *Machine) converted(x *Value, from, to exact.Num, n int64, lossy bool) termID {
	if !lossy && x.term != inputNumber {
		return x.term
	}
	t := m.termOf(x, from)
	t.form, t.isWrapped = t.form.Plus(exactly(n, to).Sub(exactly(x.n, from))), t.isWrapped || lossy
	return m.add(t)
}

// relation returns the term of the comparison x op y, which has come out as holds.
func (m *Machine) relation(op exact.Op, typ exact.Num, x, y *Value, holds bool) term {
	if !typ.IsInteger() {
		t := term{rel: linear.NotEqual, isTest: true}
		for _, side := range []*Value{x, y} {
			if _, isRecord := side.ref.(*record); isRecord {
				m.gather(&t, side)
			} else {
				u := m.sources(side)
				t.absorb(&u)
			}
		}
		return t
	}
	a, b := m.termOf(x, typ), m.termOf(y, typ)
	var c linear.Constraint
	c.Form, _ = b.form.Sub(a.form) // it is a constant if it is too large
	switch op {
	case exact.Less:
		c.Form = c.Form.Plus(num.I(-1))
	case exact.Equal:
		c.Rel = linear.Equal
	case exact.NotEqual:
		c.Rel = linear.NotEqual
	}
	if !holds {
		a, b, c = b, a, c.Negated()
	}
	t := term{numbers: a.numbers, contents: b.numbers, form: c.Form, rel: c.Rel, isTest: true}
	t.inherit(&a)
	t.inherit(&b)
	return t
}

func (m *Machine) relate(op exact.Op, typ exact.Num, x, y *Value, holds bool) termID {
	return m.add(m.relation(op, typ, x, y, holds))
}

// recordBranch records that the run took an edge because of x. Own is false for a test in an annotation.
func (m *Machine) recordBranch(x *Value, edge uint32, own bool) {
	t := m.sources(x)
	if edge != noEdge {
		edge ^= 1
	}
	if x.term == inputNumber { // a boolean, which may have been negated on the way
		own := m.atom(atom{SetNumber, x.tag}, exact.Bool, x.n)
		t.form, t.rel, t.isTest = own.Plus(m.valueOf(&own).Neg()), linear.Equal, true
	}
	if t.isTest {
		m.record(&t, condition{other: edge})
	}
	if own {
		m.markTest(&t)
	}
}

// markTest notes what a test says of the leaves that went into it.
func (m *Machine) markTest(t *term) {
	if !t.isTest || t.rel != linear.AtLeast {
		m.markTested(t.all(), Equated)
		return
	}
	// In n - i > 0, i is on the larger side, and yet it is capped.
	smaller, larger := t.numbers, t.contents
	for a, coef := range m.atoms.Terms(t.form) {
		if a.kind != SetNumber && a.kind != SetLength {
			continue
		}
		leaf := m.leaf(a.tag, map[bool]Aspect{true: Number, false: Length}[a.kind == SetNumber])
		for i := range leaf {
			if smaller[i], larger[i] = smaller[i]&^leaf[i], larger[i]&^leaf[i]; coef < 0 {
				smaller[i] |= leaf[i]
			} else {
				larger[i] |= leaf[i]
			}
		}
	}
	m.markTested(smaller, Capped)
	m.markTested(larger, Floored)
}

// recordCheck records that the check x op y has passed.
func (m *Machine) recordCheck(fr *frame, op exact.Op, typ exact.Num, x, y *Value) {
	if m.Symbolic && x.term|y.term != 0 {
		t := m.relation(op, typ, x, y, true)
		m.record(&t, checkAt(fr))
	}
}

// recordAssertion records that x was true, as an annotation says.
func (m *Machine) recordAssertion(fr *frame, x *Value) {
	if t := m.sources(x); t.isTest {
		m.record(&t, checkAt(fr))
	}
}

func checkAt(fr *frame) condition {
	if fr.watched[fr.pc] {
		return condition{other: AtCheck, check: fr.Pos(fr.pc)}
	}
	return condition{other: noEdge}
}

func (p *path) record(t *term, c condition) {
	c.Constraint = linear.Constraint{Form: t.form, Rel: t.rel}
	repeats := len(p.conditions) > 0 && p.conditions[len(p.conditions)-1] == c
	if t.form.N > 0 && !repeats && len(p.conditions) < maxConditions {
		p.conditions = append(p.conditions, c)
	}
}
