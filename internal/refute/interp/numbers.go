package interp

// This file implements arithmetic, comparisons and conversions.

import (
	"math"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

func (m *Machine) arithmetic(in *exact.Instr, x, y *Value) Value {
	if in.Op == exact.Min || in.Op == exact.Max {
		if in.Num.Class() == exact.Float {
			return floatOp(in, x.float(), y.float())
		}
		if less := m.compare(&exact.Instr{Op: exact.Less, Num: in.Num}, x, y); (less.n != 0) == (in.Op == exact.Min) {
			return *x
		}
		return *y
	}
	switch in.Num.Class() {
	case exact.Float:
		return floatOp(in, x.float(), y.float())
	case exact.String:
		return m.concat(x, y)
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
	return Value{n: in.Num.Wrap(n), tag: x.tag.merge(y.tag)}
}

func (m *Machine) concat(x, y *Value) Value {
	if x.ref == nil {
		return *y
	}
	m.charge(2 + (len(x.text())+len(y.text()))/bytesPerStep)
	return String(x.text()+y.text(), x.tag)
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
		less, equal = x.float() < y.float(), x.float() == y.float()
	case exact.String:
		m.hintText(Equals, x, y.text())
		m.hintText(Equals, y, x.text())
		m.charge(min(len(x.text()), len(y.text())) / bytesPerStep)
		less, equal = x.text() < y.text(), x.text() == y.text()
	default:
		equal = m.equal(x, y)
	}
	switch in.Op {
	case exact.Less:
		return boolean(less)
	case exact.LessEq:
		return boolean(less || equal)
	}
	return boolean(equal == (in.Op == exact.Equal))
}

func (m *Machine) divide(fr *frame, in *exact.Instr, x, y *Value) Value {
	if in.Num.Class() == exact.Float {
		return floatOp(in, x.float(), y.float())
	}
	if m.approach(fr, max(y.n, -y.n)) {
		m.hintCheck(y, &Value{})
	}
	var n int64
	switch signed := in.Num.Class() == exact.Signed; {
	case y.n == 0:
		return m.fail(in, Failure{Side: exact.ByZero})
	case signed && in.Op == exact.Div:
		n = x.n / y.n
	case signed:
		n = x.n % y.n
	case in.Op == exact.Div:
		n = int64(uint64(x.n) / uint64(y.n))
	default:
		n = int64(uint64(x.n) % uint64(y.n))
	}
	return Value{n: in.Num.Wrap(n), tag: x.tag}
}

func (m *Machine) shift(fr *frame, in *exact.Instr, x, y *Value) Value {
	if m.approach(fr, y.n) {
		m.hintCheck(y, &Value{})
	}
	count := uint64(y.n)
	switch {
	case y.n < 0 && exact.Num(in.A).Class() == exact.Signed:
		return m.fail(in, Failure{Side: exact.Below, Value: y.n})
	case in.Op == exact.Shl:
		// Left untagged, so that hi<<8 | lo is traced to the byte that moves it by one.
		return Value{n: in.Num.Wrap(x.n << count)}
	case in.Num.Class() == exact.Signed:
		return Value{n: x.n >> count, tag: x.tag}
	}
	return Value{n: int64(uint64(x.n) >> count), tag: x.tag}
}

func (m *Machine) convert(fr *frame, in *exact.Instr, x *Value) Value {
	from, to := in.Num, exact.Num(in.A)
	switch {
	case from.Class() == exact.Float && to.Class() == exact.Float:
		return rounded(x.float(), to)
	case from.Class() == exact.Float:
		f := math.Trunc(x.float())
		if !(math.Abs(f) < 1<<62) || to.Wrap(int64(f)) != int64(f) || f < 0 && to.Class() == exact.Unsigned {
			return unknown // the result depends on the machine
		}
		return Value{n: int64(f)}
	case to.Class() == exact.Float:
		if x.n < 0 && from.Class() == exact.Unsigned || to.Bits() == 32 && max(x.n, -x.n) > 1<<53 {
			return unknown
		}
		return rounded(float64(x.n), to)
	}
	n := to.Wrap(x.n)
	if m.approach(fr, 0) {
		limit := int64(1) << min(to.Bits(), 62)
		if to.Class() == exact.Signed {
			limit >>= 1
		}
		m.hintCheck(x, &Value{n: limit})
		m.hintCheck(x, &Value{})
		if n != x.n || n < 0 && from.Class() != to.Class() {
			m.note(m.locate(Failure{Op: exact.Convert, Value: x.n, Limit: n, Unsigned: from.Class() == exact.Unsigned}))
		}
	}
	return Value{n: n, tag: x.tag}
}
