// Package chctest helps to test the solver and the domains. It makes random
// clauses, runs clauses on concrete values, and says whether a state allows those values.
package chctest

import (
	"math/big"
	"os"
	"strconv"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/num"
)

// Seeds returns the bounds of the seeds that a random test should try:
// quick of them, times $AIVET_TEST_SCALE. A longer run starts past the shorter ones.
func Seeds(quick uint64) (from, to uint64) {
	scale, err := strconv.ParseUint(os.Getenv("AIVET_TEST_SCALE"), 10, 32)
	if err != nil || scale < 2 {
		return 0, quick
	}
	return scale * quick, 2 * scale * quick
}

// Domains lists the arguments of domains.New that tests try: the whole product, each factor, and some pairs.
var Domains = [][]string{
	nil, {"sign"}, {"interval"}, {"congruence"}, {"zone"}, {"linear"},
	{"sign", "congruence"}, {"sign", "interval", "congruence"}, {"zone", "linear"},
}

// Constant returns the value of a chc.Const.
func Constant(e *chc.Expr) num.Int {
	if e.Type.Signed {
		return num.I(int64(e.Value))
	}
	return num.U(e.Value)
}

// Arithmetic returns x op y in type t, and whether a signed sum or product overflowed.
func Arithmetic(op chc.Op, t chc.Type, x, y num.Int) (z num.Int, overflow bool) {
	var a, b big.Int
	exact := operate(op, setBig(&a, x), setBig(&b, y))
	if t != chc.Exact {
		overflow = t.Signed && (op <= chc.Mul || op == chc.Shl) && (!exact.IsInt64() || !num.Type(t).Range().Has(num.I(exact.Int64())))
		return num.Type(t).Wrap(lowBits(exact)), overflow
	}
	low := lowBits(exact)
	return num.I(exact.Rsh(exact, 64).Int64()).Times(1 << 32).Times(1 << 32).Add(low), false
}

func setBig(b *big.Int, x num.Int) *big.Int {
	if small, ok := x.Int64(); ok {
		return b.SetInt64(small)
	}
	return b.Set(x.Big())
}

func lowBits(x *big.Int) num.Int {
	if x.IsInt64() {
		return num.U(uint64(x.Int64()))
	}
	return num.U(new(big.Int).And(x, new(big.Int).SetUint64(1<<64-1)).Uint64())
}

// operate computes exactly, and overwrites x.
func operate(op chc.Op, x, y *big.Int) *big.Int {
	switch op {
	case chc.Add:
		return x.Add(x, y)
	case chc.Sub:
		return x.Sub(x, y)
	case chc.Mul:
		return x.Mul(x, y)
	case chc.Quo, chc.Rem:
		if y.Sign() == 0 {
			return y
		} else if op == chc.Quo {
			return x.Quo(x, y)
		}
		return x.Rem(x, y)
	case chc.BitAnd:
		return x.And(x, y)
	case chc.BitOr:
		return x.Or(x, y)
	case chc.BitXor:
		return x.Xor(x, y)
	case chc.BitClear:
		return x.AndNot(x, y)
	case chc.Shl, chc.Shr:
		count := uint(200) // as good as any that is larger
		if y.Sign() < 0 {
			count = 0
		} else if y.BitLen() < 8 {
			count = uint(y.Uint64())
		}
		if op == chc.Shl {
			return x.Lsh(x, count)
		}
		return x.Rsh(x, count)
	}
	if (x.Cmp(y) < 0) == (op == chc.Min) {
		return x
	}
	return y
}

// Compare returns x op y.
func Compare(op chc.Op, x, y num.Int) bool {
	less, equal := x.Less(y), x == y
	return [...]bool{chc.Eq: equal, chc.Ne: !equal, chc.Lt: less, chc.Le: less || equal, chc.Gt: !less && !equal, chc.Ge: !less}[op]
}

// Value returns l where variable i is point[i].
func Value(l num.Linear, point []num.Int) num.Int {
	sum := l.Const
	for i := range l.N {
		sum = sum.Add(point[l.Vars[i]].Times(int64(l.Coefs[i])))
	}
	return sum
}

// Satisfies reports whether c holds where variable i is point[i].
func Satisfies(point []num.Int, c domains.Constraint) bool {
	switch v := Value(c.Form, point); c.Rel {
	case domains.Zero:
		return v.IsZero()
	case domains.NonZero:
		return !v.IsZero()
	case domains.MultipleOf:
		return v.Mod(int64(c.Modulus)) == 0
	default:
		return !v.Positive()
	}
}

// Allows reports whether s allows variable i to be point[i], for every i at once.
// It asks in two ways, since a state's description leaves out what it takes to be implied.
func Allows(s domains.State, point []num.Int) bool {
	for _, c := range s.Constraints() {
		if !Satisfies(point, c) {
			return false
		}
	}
	s = s.Clone()
	defer s.Release()
	for i, x := range point {
		s.Assume(domains.Constraint{Form: num.Variable(num.Var(i)).Plus(x.Neg()), Rel: domains.Zero})
	}
	return !s.IsBottom()
}
