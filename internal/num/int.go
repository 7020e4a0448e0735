// Package num provides the numbers that the domains compute with:
// 128-bit integers, intervals, machine types and short linear forms.
// None of them allocates.
package num

import (
	"math"
	"math/big"
	"math/bits"
)

// An Int is a signed 128-bit integer: room for sums of multiples of 64-bit values.
type Int struct {
	hi int64
	lo uint64
}

// Huge is where products saturate. It is beyond any sum that a Linear can reach.
var Huge = Int{hi: 1 << 46}

func I(x int64) Int  { return Int{x >> 63, uint64(x)} }
func U(x uint64) Int { return Int{0, x} }

// Pow2 returns 2 to the power n, for n below 127.
func Pow2(n uint) Int {
	if n < 64 {
		return Int{0, 1 << n}
	}
	return Int{1 << (n - 64), 0}
}

func (x Int) Add(y Int) Int {
	lo, carry := bits.Add64(x.lo, y.lo, 0)
	return Int{x.hi + y.hi + int64(carry), lo}
}

func (x Int) Sub(y Int) Int {
	lo, borrow := bits.Sub64(x.lo, y.lo, 0)
	return Int{x.hi - y.hi - int64(borrow), lo}
}

func (x Int) Plus(y int64) Int { return x.Add(I(y)) }
func (x Int) Neg() Int         { return Int{}.Sub(x) }
func (x Int) Less(y Int) bool  { return x.hi < y.hi || x.hi == y.hi && x.lo < y.lo }
func (x Int) Leq(y Int) bool   { return !y.Less(x) }
func (x Int) IsZero() bool     { return x == Int{} }
func (x Int) Negative() bool   { return x.hi < 0 }
func (x Int) Positive() bool   { return x.hi >= 0 && !x.IsZero() }

// Bits returns x modulo 2^64.
func (x Int) Bits() uint64 { return x.lo }

func (x Int) Abs() Int {
	if x.hi < 0 {
		return x.Neg()
	}
	return x
}

func Min(x, y Int) Int {
	if y.Less(x) {
		return y
	}
	return x
}

func Max(x, y Int) Int {
	if x.Less(y) {
		return y
	}
	return x
}

// Int64 returns x, and whether it fits.
func (x Int) Int64() (int64, bool) { return int64(x.lo), x.hi == int64(x.lo)>>63 }

// Clamp returns the value in [-limit, limit] that is nearest to x.
//
//ai:check ensures limit >= 0 => -limit <= result && result <= limit
func (x Int) Clamp(limit int64) int64 {
	if v, ok := x.Int64(); ok {
		return max(-limit, min(v, limit))
	}
	if x.hi < 0 {
		return -limit
	}
	return limit
}

// Times returns x*k, which the caller knows to fit.
func (x Int) Times(k int64) Int {
	hi, lo := bits.Mul64(x.lo, uint64(k))
	return Int{int64(hi) + x.hi*k + int64(x.lo)*(k>>63), lo}
}

// Mul returns x*y, saturated at ±Huge.
func (x Int) Mul(y Int) Int {
	a, b, product := x.Abs(), y.Abs(), Huge
	if a.hi != 0 {
		a, b = b, a
	}
	if a.hi == 0 && a.BitLen()+b.BitLen() <= 126 {
		hi, lo := bits.Mul64(a.lo, b.lo)
		product = Min(Huge, Int{int64(hi + a.lo*uint64(b.hi)), lo})
	}
	if x.Negative() != y.Negative() {
		return product.Neg()
	}
	return product
}

// BitLen returns the number of bits in x, which must not be negative.
func (x Int) BitLen() uint {
	if x.hi != 0 {
		return 64 + uint(bits.Len64(uint64(x.hi)))
	}
	return uint(bits.Len64(x.lo))
}

// Shr returns x / 2^n, rounded down.
func (x Int) Shr(n uint) Int {
	if n >= 64 {
		return Int{x.hi >> 63, uint64(x.hi >> (n - 64))}
	}
	return Int{x.hi >> n, x.lo>>n | uint64(x.hi)<<(64-n)}
}

// DivMod returns q and r with x == q*d + r and 0 <= r < d.
func (x Int) DivMod(d uint64) (q Int, r uint64) {
	if d&(d-1) == 0 {
		return x.Shr(uint(bits.TrailingZeros64(d))), x.lo & (d - 1)
	}
	a := x.Abs()
	lo, r := bits.Div64(uint64(a.hi)%d, a.lo, d)
	q = Int{int64(uint64(a.hi) / d), lo}
	switch {
	case x.hi >= 0:
		return q, r
	case r == 0:
		return q.Neg(), 0
	}
	return q.Neg().Plus(-1), d - r
}

// Floor returns x/d rounded down, for d > 0.
func (x Int) Floor(d int64) Int {
	if d == 1 {
		return x
	}
	q, _ := x.DivMod(uint64(d))
	return q
}

// Mod returns x modulo d in [0, d), for d > 0.
func (x Int) Mod(d int64) int64 {
	_, r := x.DivMod(uint64(d))
	return int64(r)
}

// Quo returns x/y rounded towards zero, for 0 < |y| < 2^64.
func (x Int) Quo(y Int) Int {
	q, _ := x.Abs().DivMod(y.Abs().lo)
	if x.Negative() != y.Negative() {
		return q.Neg()
	}
	return q
}

func (x Int) Big() *big.Int {
	b := big.NewInt(x.hi)
	return b.Lsh(b, 64).Add(b, new(big.Int).SetUint64(x.lo))
}

func (x Int) String() string { return x.Big().String() }

// GCD returns the greatest common divisor of |a| and |b|; GCD(0, b) is |b|.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// A Type is a machine integer type. A boolean has one bit, and no sign.
type Type struct {
	Bits   uint8
	Signed bool
}

// Range returns the values of t.
func (t Type) Range() Interval {
	if t.Signed {
		lowest := int64(math.MinInt64) >> (64 - t.Bits)
		return Interval{I(lowest), I(^lowest)}
	}
	return Interval{Hi: U(math.MaxUint64 >> (64 - t.Bits))}
}

// Wrap returns the value of t that equals x modulo 2^Bits.
func (t Type) Wrap(x Int) Int {
	spare := 64 - t.Bits
	if t.Signed {
		return I(int64(x.lo<<spare) >> spare)
	}
	return U(x.lo << spare >> spare)
}
