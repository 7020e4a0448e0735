package transfer_test

// These tests hold each operation on 8 bits against Go's own arithmetic. For
// each of a family of states they try every pair of operands that it allows.

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

type octet interface{ int8 | uint8 }

func typeOf[T octet]() chc.Type { return chc.Type{Bits: 8, Signed: ^T(0) < 0} }

// arithmetic is Go's, made total as clauses are.
func arithmetic[T octet](op chc.Op, x, y T) T {
	switch op {
	case chc.Add:
		return x + y
	case chc.Sub:
		return x - y
	case chc.Mul:
		return x * y
	case chc.Quo, chc.Rem:
		if y == 0 {
			return 0
		} else if op == chc.Quo {
			return x / y
		}
		return x % y
	case chc.BitAnd:
		return x & y
	case chc.BitOr:
		return x | y
	case chc.BitXor:
		return x ^ y
	case chc.BitClear:
		return x &^ y
	case chc.Shl:
		return x << max(y, 0)
	case chc.Shr:
		return x >> max(y, 0)
	case chc.Min:
		return min(x, y)
	}
	return max(x, y)
}

func compare(op chc.Op, x, y int) int {
	if [...]bool{chc.Eq: x == y, chc.Ne: x != y, chc.Lt: x < y, chc.Le: x <= y, chc.Gt: x > y, chc.Ge: x >= y}[op] {
		return 1
	}
	return 0
}

// A fact is a*x + b*y + c*z + k, related to zero.
type fact struct {
	a, b, c, k int
	rel        domains.Rel
	mod        int
}

func (f *fact) holds(x, y, z int) bool {
	switch v := f.a*x + f.b*y + f.c*z + f.k; f.rel {
	case domains.NonPositive:
		return v <= 0
	case domains.MultipleOf:
		return v%f.mod == 0
	default:
		return (v == 0) == (f.rel == domains.Zero)
	}
}

func allHold(facts []fact, x, y, z int) bool {
	for i := range facts {
		if !facts[i].holds(x, y, z) {
			return false
		}
	}
	return true
}

func (f fact) constraint() domains.Constraint {
	x, y := num.Variable(0), num.Variable(1)
	form, _ := num.Combine(int64(f.a), &x, int64(f.b), &y)
	return domains.Constraint{Form: form.Plus(num.I(int64(f.k))), Rel: f.rel, Modulus: int32(f.mod)}
}

func factsOf(s domains.State) (facts []fact) {
	for _, c := range s.Constraints() {
		l := &c.Form
		facts = append(facts, fact{int(l.Coef(0)), int(l.Coef(1)), int(l.Coef(2)), int(l.Const.Clamp(1 << 30)), c.Rel, int(c.Modulus)})
	}
	return facts
}

// A set is the values from lo to hi that equal lo modulo step.
type set struct {
	lo, hi, step int
	nonzero      bool
}

// sets returns a family that has each sign, small and large values, and both ends of the type.
func sets(t chc.Type) []set {
	if t.Signed {
		return []set{{-128, 127, 1, false}, {-128, -120, 1, false}, {-20, -1, 1, false}, {-3, 3, 1, true}, {-6, 0, 2, false},
			{0, 7, 1, false}, {1, 127, 1, false}, {2, 5, 3, false}, {-125, 123, 4, false}, {0, 126, 6, false}, {120, 127, 1, false}}
	}
	return []set{{0, 255, 1, false}, {0, 1, 1, false}, {0, 7, 1, false}, {1, 20, 1, false}, {2, 5, 3, false},
		{3, 251, 4, false}, {0, 252, 6, false}, {120, 135, 1, false}, {128, 255, 1, false}, {250, 255, 1, false}}
}

func points(t chc.Type) (list []set) {
	for v := range 256 {
		v += sets(t)[0].lo
		list = append(list, set{v, v, 1, false})
	}
	return list
}

// facts describes the set as a set of values of a*x + b*y.
func (s set) facts(a, b int) []fact {
	facts := []fact{{a: -a, b: -b, k: s.lo}, {a: a, b: b, k: -s.hi}}
	if s.step > 1 {
		facts = append(facts, fact{a: a, b: b, k: -s.lo, rel: domains.MultipleOf, mod: s.step})
	}
	if s.nonzero {
		facts = append(facts, fact{a: a, b: b, rel: domains.NonZero})
	}
	return facts
}

var relations = [][]fact{
	{{a: 1, b: -1, rel: domains.Zero}}, {{a: 1, b: -1, k: 1}}, {{a: -1, b: 1}}, {{a: 1, b: -1, k: -3}, {a: -1, b: 1, k: 1}},
	{{a: 1, b: 1, k: -100}}, {{a: 1, b: -2, rel: domains.Zero}}, {{a: 1, b: 1, k: -7, rel: domains.Zero}},
}

// An operation is an expression in x and y, which have type t, and its meaning.
type operation struct {
	t     chc.Type
	expr  *chc.Expr
	value func(x, y int) int
}

// check assigns the operation to z, where x and y are in the sets and related by more.
func (o operation) check(t *testing.T, d domains.Domain, xs, ys set, more []fact) {
	sc, states := new(transfer.Scope), []domains.State{d.Top()}
	sc.Bind(0, sc.New(states, o.t))
	sc.Bind(1, sc.New(states, o.t))
	before := slices.Concat(xs.facts(1, 0), ys.facts(0, 1), more)
	for _, f := range before {
		states[0].Assume(f.constraint())
	}
	possible := [2]bool{true, true}
	if o.expr.Type == chc.Bool {
		possible = [2]bool{sc.Possible(states[0], o.expr, false), sc.Possible(states[0], o.expr, true)}
	}
	var after [][]fact
	for _, s := range sc.Assign(states, sc.New(states, o.expr.Type), o.expr) {
		after = append(after, factsOf(s))
		s.Release()
	}
	for x := xs.lo; x <= xs.hi; x += xs.step {
	pairs:
		for y := ys.lo; y <= ys.hi; y += ys.step {
			if xs.nonzero && x == 0 || ys.nonzero && y == 0 || !allHold(more, x, y, 0) {
				continue
			}
			z := o.value(x, y)
			for _, facts := range after {
				if possible[z&1] && allHold(facts, x, y, z) {
					continue pairs
				}
			}
			t.Fatalf("z = %s excludes x=%d y=%d z=%d\nbefore: %+v\nafter: %+v\npossible: %v", show(o.expr, o.t, o.t), x, y, z, before, after, possible)
		}
	}
}

// show prints an expression whose variables have the given types.
func show(e *chc.Expr, types ...chc.Type) string {
	p := &chc.Proc{Summary: e}
	for i, t := range types {
		p.Vars = append(p.Vars, chc.Decl{Name: fmt.Sprint("v", i), Type: t})
	}
	_, text, _ := strings.Cut(p.String(), "summary ")
	return strings.TrimSuffix(text, ".\n")
}

func (o operation) checkSets(t *testing.T, d domains.Domain) {
	for i, xs := range sets(o.t) {
		for j, ys := range sets(o.t) {
			o.check(t, d, xs, ys, nil)
			o.check(t, d, xs, ys, relations[(i+j)%len(relations)])
		}
	}
	for _, more := range relations {
		o.check(t, d, sets(o.t)[0], sets(o.t)[0], more)
	}
}

// eachDomain runs the tests for both types. They are thorough for the whole product, and in a long run.
func eachDomain(t *testing.T, tests ...func(t *testing.T, d domains.Domain, thorough bool)) {
	long, _ := chctest.Seeds(1)
	for _, names := range chctest.Domains {
		if len(names) > 1 && long == 0 {
			continue
		}
		t.Run(fmt.Sprint(names), func(t *testing.T) {
			t.Parallel()
			d, _ := domains.New(names...)
			for _, test := range tests {
				test(t, d, names == nil || long > 0)
			}
		})
	}
}

func operands(t chc.Type) (x, y *chc.Expr) {
	return &chc.Expr{Op: chc.Variable, Type: t}, &chc.Expr{Op: chc.Variable, Type: t, Var: 1}
}

func TestArithmetic(t *testing.T) { eachDomain(t, testArithmetic[int8], testArithmetic[uint8]) }

func testArithmetic[T octet](t *testing.T, d domains.Domain, thorough bool) {
	typ := typeOf[T]()
	x, y := operands(typ)
	for op := chc.Add; op <= chc.Max; op++ {
		apply := func(x, y *chc.Expr, value func(x, y int) (int, int)) operation {
			return operation{typ, &chc.Expr{Op: op, Type: typ, X: x, Y: y}, func(x, y int) int {
				x, y = value(x, y)
				return int(arithmetic(op, T(x), T(y)))
			}}
		}
		binary := apply(x, y, func(x, y int) (int, int) { return x, y })
		binary.checkSets(t, d)
		all := points(typ)
		for _, xs := range sets(typ) {
			apply(x, x, func(x, _ int) (int, int) { return x, x }).check(t, d, xs, all[0], nil)
			for _, k := range all {
				constant := chc.Int(int64(k.lo))
				apply(x, constant, func(x, y int) (int, int) { return x, y }).check(t, d, xs, k, nil)
				if thorough {
					apply(constant, x, func(x, y int) (int, int) { return y, x }).check(t, d, xs, k, nil)
				}
			}
		}
		for i := 0; thorough && i < len(all)*len(all); i++ {
			binary.check(t, d, all[i/len(all)], all[i%len(all)], nil)
		}
	}
}

func TestComparisons(t *testing.T) {
	eachDomain(t, testComparisons[int8, uint8], testComparisons[uint8, int8])
}

// testComparisons takes operands that wrap too. U is the other type.
func testComparisons[T, U octet](t *testing.T, d domains.Domain, thorough bool) {
	typ, other := typeOf[T](), typeOf[U]()
	x, y := operands(typ)
	plainY := operation{typ, y, func(_, y int) int { return y }}
	pairs := [][2]operation{
		{{typ, x, func(x, _ int) int { return x }}, plainY},
		{
			{typ, &chc.Expr{Op: chc.Convert, Type: other, X: x}, func(x, _ int) int { return int(U(x)) }},
			{typ, &chc.Expr{Op: chc.Convert, Type: other, X: y}, func(_, y int) int { return int(U(y)) }},
		},
		{{typ, &chc.Expr{Op: chc.Add, Type: typ, X: x, Y: y}, func(x, y int) int { return int(T(x + y)) }}, plainY},
		{{typ, &chc.Expr{Op: chc.Rem, Type: typ, X: x, Y: chc.Int(2)}, func(x, _ int) int { return x % 2 }}, plainY},
	}
	for op := chc.Eq; op <= chc.Ge; op++ {
		for i, pair := range pairs {
			o := operation{typ, &chc.Expr{Op: op, Type: chc.Bool, X: pair[0].expr, Y: pair[1].expr}, func(x, y int) int {
				return compare(op, pair[0].value(x, y), pair[1].value(x, y))
			}}
			if i == 0 || thorough {
				o.checkSets(t, d)
			}
			for _, k := range points(typ) {
				o.check(t, d, sets(typ)[0], k, nil)
			}
		}
	}
}

func TestConversions(t *testing.T) {
	eachDomain(t, func(t *testing.T, d domains.Domain, thorough bool) {
		for _, from := range []chc.Type{typeOf[int8](), typeOf[uint8]()} {
			x, _ := operands(from)
			all := points(from)
			for to, value := range map[chc.Type]func(x, _ int) int{
				typeOf[int8]():           func(x, _ int) int { return int(int8(x)) },
				typeOf[uint8]():          func(x, _ int) int { return int(uint8(x)) },
				{Bits: 16}:               func(x, _ int) int { return int(uint16(x)) },
				{Bits: 16, Signed: true}: func(x, _ int) int { return x },
				{Bits: 4}:                func(x, _ int) int { return x & 15 },
				{Bits: 4, Signed: true}:  func(x, _ int) int { return int(int8(x) << 4 >> 4) },
			} {
				o := operation{from, &chc.Expr{Op: chc.Convert, Type: to, X: x}, value}
				for _, xs := range slices.Concat(sets(from), all) {
					o.check(t, d, xs, all[0], nil)
				}
				for i := 0; thorough && i < len(all)*len(all); i++ {
					if lo, hi := all[i/len(all)].lo, all[i%len(all)].lo; lo < hi {
						o.check(t, d, set{lo, hi, 1, false}, all[0], nil)
					}
				}
			}
		}
	})
}

// The random tests' own arithmetic is Go's too.
func TestOracle(t *testing.T) {
	for op := chc.Add; op <= chc.Max; op++ {
		for i := range 1 << 16 {
			checkOracle(t, op, int8(i>>8), int8(i))
			checkOracle(t, op, uint8(i>>8), uint8(i))
		}
	}
}

func checkOracle[T octet](t *testing.T, op chc.Op, x, y T) {
	if got, _ := chctest.Arithmetic(op, typeOf[T](), num.I(int64(x)), num.I(int64(y))); got != num.I(int64(arithmetic(op, x, y))) {
		t.Fatalf("%d %v %d is %v, want %d", x, op, y, got, arithmetic(op, x, y))
	}
}
