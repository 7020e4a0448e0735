package num

import (
	"flag"
	"math/big"
	"os"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	flag.Set("rapid.seed", "1")
	flag.Set("rapid.checks", "2000")
	os.Exit(m.Run())
}

// ints draws integers of at most n bits, often near a power of two.
func ints(n uint) *rapid.Generator[Int] {
	return rapid.Custom(func(t *rapid.T) Int {
		x := Int{rapid.Int64().Draw(t, "hi"), rapid.Uint64().Draw(t, "lo")}.Shr(127 - rapid.UintRange(0, n).Draw(t, "bits"))
		if rapid.Bool().Draw(t, "near") {
			x = Pow2(rapid.UintRange(0, n-1).Draw(t, "power")).Plus(rapid.Int64Range(-2, 2).Draw(t, "offset"))
		}
		if rapid.Bool().Draw(t, "negate") {
			return x.Neg()
		}
		return x
	})
}

func same(t *rapid.T, what string, got Int, want *big.Int) {
	if got.Big().Cmp(want) != 0 {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func fresh() *big.Int { return new(big.Int) }

func clamp(x, limit *big.Int) *big.Int {
	if x.CmpAbs(limit) <= 0 {
		return x
	}
	return fresh().Mul(limit, big.NewInt(int64(x.Sign())))
}

func TestConversions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		i, u, n := rapid.Int64().Draw(t, "i"), rapid.Uint64().Draw(t, "u"), rapid.UintRange(0, 126).Draw(t, "n")
		same(t, "I", I(i), big.NewInt(i))
		same(t, "U", U(u), fresh().SetUint64(u))
		same(t, "Pow2", Pow2(n), fresh().Lsh(big.NewInt(1), n))
		x := ints(125).Draw(t, "x")
		if small, ok := x.Int64(); ok != x.Big().IsInt64() || ok && small != x.Big().Int64() {
			t.Fatalf("Int64 is %d, %t", small, ok)
		}
		limit := rapid.Int64Min(0).Draw(t, "limit")
		same(t, "Clamp", I(x.Clamp(limit)), clamp(x.Big(), big.NewInt(limit)))
	})
}

func TestArithmetic(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, y, n := ints(125).Draw(t, "x"), ints(125).Draw(t, "y"), rapid.UintRange(0, 127).Draw(t, "n")
		a, b := x.Big(), y.Big()
		same(t, "x+y", x.Add(y), fresh().Add(a, b))
		same(t, "x-y", x.Sub(y), fresh().Sub(a, b))
		same(t, "-x", x.Neg(), fresh().Neg(a))
		same(t, "|x|", x.Abs(), fresh().Abs(a))
		same(t, "x*y", x.Mul(y), clamp(fresh().Mul(a, b), Huge.Big()))
		same(t, "x>>n", x.Shr(n), fresh().Rsh(a, n))
		same(t, "BitLen", I(int64(x.Abs().BitLen())), big.NewInt(int64(a.BitLen())))
		same(t, "min+max", Min(x, y).Add(Max(x, y)), fresh().Add(a, b))
		if order := a.Cmp(b); x.Less(y) != (order < 0) || x.Leq(y) != (order <= 0) || Max(x, y).Less(Min(x, y)) {
			t.Fatal("wrong order")
		}
		if sign := a.Sign(); x.Negative() != (sign < 0) || x.IsZero() != (sign == 0) || x.Positive() != (sign > 0) {
			t.Fatal("wrong sign")
		}
		k := rapid.Int64().Draw(t, "k")
		if want := fresh().Mul(a, big.NewInt(k)); want.BitLen() < 127 {
			same(t, "x*k", x.Times(k), want)
		}
	})
}

func TestDivision(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		x, d := ints(125).Draw(t, "x"), rapid.Uint64Min(1).Draw(t, "d")
		a, b := x.Big(), fresh().SetUint64(d)
		q, r := x.DivMod(d)
		same(t, "quotient", q, fresh().Div(a, b))
		same(t, "remainder", U(r), fresh().Mod(a, b))
		same(t, "x/d", x.Quo(U(d)), fresh().Quo(a, b))
		same(t, "x/-d", x.Quo(U(d).Neg()), fresh().Quo(a, fresh().Neg(b)))
		if b.IsInt64() {
			same(t, "Floor", x.Floor(int64(d)), q.Big())
			same(t, "Mod", I(x.Mod(int64(d))), U(r).Big())
		}
		i, j := rapid.Int64Range(-1<<62, 1<<62).Draw(t, "i"), rapid.Int64Range(-1<<62, 1<<62).Draw(t, "j")
		same(t, "GCD", I(GCD(i, j)), fresh().GCD(nil, nil, big.NewInt(i), big.NewInt(j)))
	})
}

func TestTypes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		typ, x := Type{rapid.Uint8Range(1, 64).Draw(t, "bits"), rapid.Bool().Draw(t, "signed")}, ints(125).Draw(t, "x")
		size, lowest := Pow2(uint(typ.Bits)).Big(), fresh()
		if typ.Signed {
			lowest.Neg(lowest.Rsh(size, 1))
		}
		same(t, "lowest", typ.Range().Lo, lowest)
		same(t, "highest+1", typ.Range().Hi.Plus(1), fresh().Add(lowest, size))
		same(t, "Wrap", typ.Wrap(x), fresh().Add(lowest, fresh().Mod(fresh().Sub(x.Big(), lowest), size)))
	})
}

var forms = rapid.Custom(func(t *rapid.T) Linear {
	l := Constant(ints(72).Draw(t, "const"))
	for v := range Var(8) {
		coef := rapid.OneOf(rapid.Just[int32](0), rapid.Int32Range(-1, 1), rapid.Int32Range(-MaxCoef, MaxCoef)).Draw(t, "coef")
		if coef != 0 && l.N < MaxTerms {
			l.Vars[l.N], l.Coefs[l.N] = v, coef
			l.N++
		}
	}
	return l
})

// valueOf also checks that l is in its one normal form.
func valueOf(t *rapid.T, l Linear, point []Int) *big.Int {
	sum := l.Const.Big()
	for i := range uint8(MaxTerms) {
		if used := i < l.N; used == (l.Coefs[i] == 0) || !used && l.Vars[i] != 0 || used && i > 0 && l.Vars[i] <= l.Vars[i-1] {
			t.Fatalf("%#v is not normal", l)
		}
		sum.Add(sum, fresh().Mul(big.NewInt(int64(l.Coefs[i])), point[l.Vars[i]].Big()))
	}
	return sum
}

func TestLinear(t *testing.T) {
	combined := 0
	rapid.Check(t, func(t *rapid.T) {
		x, y, point := forms.Draw(t, "x"), forms.Draw(t, "y"), rapid.SliceOfN(ints(64), 8, 8).Draw(t, "point")
		is := func(what string, l Linear, want *big.Int) {
			if got := valueOf(t, l, point); got.Cmp(want) != 0 {
				t.Fatalf("%s is %v, whose value is %v, want %v", what, l, got, want)
			}
		}
		vx, vy := valueOf(t, x, point), valueOf(t, y, point)
		is("-x", x.Neg(), fresh().Neg(vx))
		is("v3-v1", Difference(3, 1), point[3].Sub(point[1]).Big())
		is("v1-v3", Difference(1, 3), point[1].Sub(point[3]).Big())
		factors := rapid.Int64Range(-MaxCoef, MaxCoef)
		a, b := factors.Draw(t, "a"), factors.Draw(t, "b")
		if sum, ok := Combine(a, &x, b, &y); ok {
			combined++
			is("a*x+b*y", sum, fresh().Add(fresh().Mul(big.NewInt(a), vx), fresh().Mul(big.NewInt(b), vy)))
		}
		k := ints(66).Draw(t, "k")
		if product, ok := x.Times(k); ok {
			is("k*x", product, fresh().Mul(k.Big(), vx))
		}
		for i := range x.N {
			is("x less a term", x.Without(i), fresh().Sub(vx, point[x.Vars[i]].Times(x.Coef(x.Vars[i])).Big()))
		}
		to := rapid.SliceOfN(rapid.Uint8Max(7), 8, 8).Draw(t, "to")
		if renamed, ok := x.Rename(to); ok {
			moved := make([]Int, len(point))
			for v := range moved {
				moved[v] = point[to[v]]
			}
			is("x renamed", renamed, valueOf(t, x, moved))
		}
	})
	if combined < 100 {
		t.Errorf("only %d sums were short enough", combined)
	}
}
