package interp

// This file implements arithmetic, comparisons and conversions.

import (
	"math"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

func (m *Machine) arithmetic(in *exact.Instr, x, y *Value) Value {
	switch in.Num.Class() {
	case exact.Float:
		return m.dependent(floatOp(in, x.Float(), y.Float()), x, y)
	case exact.String:
		return m.Concat(*x, *y)
	}
	var n int64
	switch in.Op {
	case exact.Add:
		n = x.n + y.n
	case exact.Sub:
		n = x.n - y.n
	case exact.Mul:
		n = x.n * y.n
	case exact.And:
		n = x.n & y.n
	case exact.Or:
		n = x.n | y.n
	case exact.Xor:
		n = x.n ^ y.n
	case exact.AndNot:
		n = x.n &^ y.n
	case exact.Neg:
		n = -x.n
	}
	return m.integer(in, x, y, n, x.tag.merge(y.tag))
}

// integer returns the result of an operation on integers, which is n before it wraps.
func (m *Machine) integer(in *exact.Instr, x, y *Value, n int64, tag Tag) Value {
	v := Value{n: in.Num.Wrap(n), tag: tag}
	if m.Symbolic && x.term|y.term != 0 {
		v.term = m.operate(in.Op, in.Num, x, y, v.n)
	}
	return v
}

func (m *Machine) extremum(in *exact.Instr, x, y *Value) Value {
	if in.Num.Class() == exact.Float {
		return m.dependent(floatOp(in, x.Float(), y.Float()), x, y)
	}
	less := m.compare(&exact.Instr{Op: exact.Less, Num: in.Num}, x, y)
	if less.term != 0 {
		m.recordBranch(&less, noEdge, true)
	}
	if (less.n != 0) == (in.Op == exact.Min) {
		return *x
	}
	return *y
}

func floatOp(in *exact.Instr, x, y float64) Value {
	var f float64
	switch in.Op {
	case exact.Add:
		f = x + y
	case exact.Sub:
		f = x - y
	case exact.Mul:
		// A compiler may fuse a product with a sum, which matters unless the product is exact.
		if f = x * y; math.FMA(x, y, -f) != 0 || in.Num.Bits() == 32 && f != float64(float32(f)) {
			return unknown
		}
	case exact.Div:
		f = x / y
	case exact.Neg:
		f = -x
	case exact.Min:
		f = min(x, y)
	case exact.Max:
		f = max(x, y)
	}
	return rounded(f, in.Num)
}

func rounded(f float64, to exact.Num) Value {
	if to.Bits() == 32 {
		return Float(float64(float32(f)))
	}
	return Float(f)
}

func (m *Machine) compare(in *exact.Instr, x, y *Value) Value {
	var less, equal bool
	switch in.Num.Class() {
	case exact.Signed:
		m.hintNumbers(x, y)
		less, equal = x.n < y.n, x.n == y.n
	case exact.Unsigned:
		m.hintNumbers(x, y)
		less, equal = uint64(x.n) < uint64(y.n), x.n == y.n
	case exact.Float:
		less, equal = x.Float() < y.Float(), x.Float() == y.Float()
	case exact.String:
		a, b := x.Text(), y.Text()
		m.Seek(Equals, *x, b)
		m.Seek(Equals, *y, a)
		m.Charge(min(len(a), len(b)) / BytesPerStep)
		less, equal = a < b, a == b
	default:
		equal = m.equal(x, y, in.A == 1)
	}
	var holds bool
	switch in.Op {
	case exact.Less:
		holds = less
	case exact.LessEq:
		holds = less || equal
	default:
		holds = equal == (in.Op == exact.Equal)
	}
	v := Bool(holds)
	if m.Symbolic && x.term|y.term != 0 {
		v.term = m.relate(in.Op, in.Num, x, y, holds)
	}
	return v
}

func (m *Machine) divide(fr *frame, in *exact.Instr, x, y *Value) Value {
	if in.Num.Class() == exact.Float {
		return m.dependent(floatOp(in, x.Float(), y.Float()), x, y)
	}
	if m.approach(fr, max(y.n, -y.n)) {
		m.hintCheck(y, &Value{})
	}
	var n int64
	switch signed := in.Num.Class() == exact.Signed; {
	case y.n == 0:
		return m.fail(in, Failure{Side: exact.ByZero, value: *y})
	case signed && in.Op == exact.Div:
		n = x.n / y.n
	case signed:
		n = x.n % y.n
	case in.Op == exact.Div:
		n = int64(uint64(x.n) / uint64(y.n))
	default:
		n = int64(uint64(x.n) % uint64(y.n))
	}
	m.recordCheck(fr, exact.NotEqual, in.Num, y, &Value{})
	return m.integer(in, x, y, n, x.tag)
}

func (m *Machine) shift(fr *frame, in *exact.Instr, x, y *Value) Value {
	if m.approach(fr, y.n) {
		m.hintCheck(y, &Value{})
	}
	if countType := exact.Num(in.A); countType.Class() == exact.Signed {
		if y.n < 0 {
			return m.fail(in, Failure{Side: exact.Below, value: *y})
		}
		m.recordCheck(fr, exact.LessEq, countType, &Value{}, y)
	}
	switch count := uint64(y.n); {
	case in.Op == exact.Shl:
		// Left untagged, so that hi<<8 | lo is traced to the byte that moves it by one.
		return m.integer(in, x, y, x.n<<count, 0)
	case in.Num.Class() == exact.Signed:
		return m.integer(in, x, y, x.n>>count, x.tag)
	default:
		return m.integer(in, x, y, int64(uint64(x.n)>>count), x.tag)
	}
}

func (m *Machine) convert(fr *frame, in *exact.Instr, x *Value) Value {
	from, to := in.Num, exact.Num(in.A)
	if from.Class() == exact.Float || to.Class() == exact.Float {
		return m.dependent(ConvertNumber(*x, from, to), x)
	}
	v := Value{n: to.Wrap(x.n), tag: x.tag}
	lossy := v.n != x.n || v.n < 0 && from.Class() != to.Class()
	if m.approach(fr, 0) {
		limit := int64(1) << min(to.Bits(), 62)
		if to.Class() == exact.Signed {
			limit >>= 1
		}
		m.hintCheck(x, &Value{n: limit})
		m.hintCheck(x, &Value{})
		if lossy {
			m.note(m.locate(Failure{Op: exact.Convert, Unsigned: from.Class() == exact.Unsigned, value: *x, limit: v}))
		}
	}
	if m.Symbolic && x.term != 0 {
		v.term = m.converted(x, from, to, v.n, lossy)
	}
	return v
}

// ConvertNumber converts a known number from one type to another.
func ConvertNumber(x Value, from, to exact.Num) Value {
	switch {
	case from.Class() == exact.Float && to.Class() == exact.Float:
		return rounded(x.Float(), to)
	case from.Class() == exact.Float:
		f := math.Trunc(x.Float())
		fits := math.Abs(f) < 1<<62 && to.Wrap(int64(f)) == int64(f)
		if !fits || f < 0 && to.Class() == exact.Unsigned {
			return unknown // the result depends on the machine
		}
		return Value{n: int64(f), tag: x.tag}
	case to.Class() == exact.Float:
		roundsTwice := to.Bits() == 32 && max(x.n, -x.n) > 1<<53
		if roundsTwice || x.n < 0 && from.Class() == exact.Unsigned {
			return unknown
		}
		return rounded(float64(x.n), to)
	}
	return Value{n: to.Wrap(x.n), tag: x.tag}
}
