package domains_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
)

// A witnessed state comes with points that it must allow.
type witnessed struct {
	domains.State
	points [][]num.Int
}

// A walk applies random operations to states over the same variables.
type walk struct {
	*rand.Rand
	domain domains.Domain
	types  []chc.Type
	vars   []num.Var
	log    []string

	products [][2]num.Linear // to ask about
}

// TestNoOperationLosesAPoint is the test of soundness for every method of State.
func TestNoOperationLosesAPoint(t *testing.T) {
	from, to := chctest.Seeds(3000)
	for seed, failures := from, 0; seed < to && failures < 3; seed++ {
		w := newWalk(rand.New(rand.NewPCG(seed, 0)))
		if err := w.run(); err != nil {
			failures++
			t.Errorf("seed %d: %v, after:\n%s", seed, err, strings.Join(w.log, "\n"))
		}
	}
}

func newWalk(r *rand.Rand) *walk {
	w := &walk{Rand: r}
	names, types := chctest.Domains[r.IntN(2)*r.IntN(len(chctest.Domains))], append(chctest.Types(r), chc.Bool)
	w.domain, _ = domains.New(names...)
	for v := range num.Var(2 + r.IntN(3) + r.IntN(3)*r.IntN(4)) {
		w.vars, w.types = append(w.vars, v), append(w.types, types[min(r.IntN(len(types)), r.IntN(len(types)))])
	}
	w.note("domains %v, types %v", names, w.types)
	return w
}

func (w *walk) note(format string, args ...any) { w.log = append(w.log, fmt.Sprintf(format, args...)) }

func (w *walk) top(d domains.Domain) domains.State {
	s := d.Top()
	for v, t := range w.types {
		s.Declare(num.Var(v), num.Type(t))
	}
	return s
}

// fresh returns a state close around the points, or around a new one.
func (w *walk) fresh(points ...[]num.Int) witnessed {
	if points == nil {
		points = [][]num.Int{nil}
		for _, t := range w.types {
			points[0] = append(points[0], chctest.Random(w.Rand, t))
		}
	}
	d := w.domain
	if cheaper := d.Cheaper(); cheaper != nil && w.IntN(20) == 0 {
		d = cheaper
	}
	s := witnessed{w.top(d), points}
	for range w.IntN(3 * len(w.vars)) {
		s.Assume(chctest.Fact(w.Rand, w.vars, points...))
	}
	for range w.IntN(4) {
		w.assumePending(s)
	}
	return s
}

// assumePending gives s a disjunction, a modular or a bound on a product, which holds of its points.
func (w *walk) assumePending(s witnessed) {
	point := s.points[0]
	switch x, y, z := chctest.Form(w.Rand, w.vars), chctest.Form(w.Rand, w.vars), chctest.Form(w.Rand, w.vars); {
	case len(s.points) > 1 || w.IntN(2) == 0:
		a, b := chctest.Fact(w.Rand, w.vars, s.points...), chctest.Fact(w.Rand, w.vars, w.neighbour(point))
		w.note("either %v or %v", a, b)
		s.AssumeEither(b, a)
	case w.IntN(2) == 0:
		t := num.Type(w.types[w.IntN(len(w.types))])
		x = x.Plus(t.Wrap(chctest.Value(x, point)).Neg())
		w.note("%v wraps to 0 in %d bits", x, t.Bits)
		s.AssumeWrapped(x, t.Bits)
	default:
		excess := chctest.Value(x, point).Mul(chctest.Value(y, point)).Sub(chctest.Value(z, point))
		if excess.Abs().BitLen() < 64 {
			w.note("(%v) * (%v) <= %v", x, y, z.Plus(excess))
			s.AssumeScaled(x, y, z.Plus(excess))
			w.products = append(w.products, [2]num.Linear{x.Plus(num.I(int64(w.IntN(3) - 1))), y})
		}
	}
}

func (w *walk) neighbour(point []num.Int) []num.Int {
	point = slices.Clone(point)
	for v, t := range w.types {
		point[v] = num.Type(t).Wrap(point[v].Plus(int64(w.IntN(2) * (w.IntN(4) - 1))))
	}
	return point
}

// like returns a state around a neighbour of one of s's points, with many of s's constraints.
func (w *walk) like(s witnessed) witnessed {
	point := w.neighbour(s.points[0])
	other := w.fresh(point)
	for _, c := range s.Constraints() {
		if c.Rel == domains.Zero {
			c.Form = c.Form.Plus(chctest.Value(c.Form, point).Neg())
		}
		if chctest.Satisfies(point, c) {
			other.Assume(c)
		}
	}
	return other
}

func (w *walk) run() error {
	s := w.fresh()
	for range 8 {
		w.note("state %v, points %v", s.Constraints(), s.points)
		if err := w.question(s); err != nil {
			return err
		}
		s = w.step(s)
	}
	return nil
}

func (w *walk) step(s witnessed) witnessed {
	n := w.IntN(7)
	if n < 3 {
		other := w.like(s)
		w.note("%s with %v", [...]string{"join", "join", "widen"}[n], other.Constraints())
		if n < 2 {
			s.Join(other.State)
		} else {
			s.Widen(other.State, [][]num.Interval{{num.Point(num.I(int64(w.IntN(16))))}})
		}
		return witnessed{s.State, append(s.points, other.points...)}
	}
	s.State = s.Clone()
	switch v := w.vars[w.IntN(len(w.vars))]; n {
	case 3:
		s.points = s.points[w.IntN(len(s.points)):]
		c := chctest.Fact(w.Rand, w.vars, s.points...)
		w.note("assume %v", c)
		s.Assume(c)
	case 4:
		w.note("forget v%d", v)
		s.Forget(v)
		s.Declare(v, num.Type(w.types[v]))
		s.points = append(s.points, slices.Clone(s.points[0]))
		s.points[len(s.points)-1][v] = chctest.Random(w.Rand, w.types[v])
	default:
		// Meet a projection with another state. What was projected away is free to change.
		var kept []num.Var
		point := w.fresh().points[0]
		for _, v := range w.Perm(len(w.vars))[:1+w.IntN(len(w.vars))] {
			kept, point[v] = append(kept, num.Var(v)), s.points[0][v]
		}
		other := w.fresh(point)
		w.note("project on %v, and extend %v", kept, other.Constraints())
		other.Extend(s.Project(kept), kept)
		return other
	}
	return s
}

// question checks the answers that s gives against its points.
func (w *walk) question(s witnessed) error {
	closed, other := s.Clone(), w.like(s)
	within, around := closed.Leq(other.State), other.Leq(s.State)
	if around && !chctest.Allows(s.State, other.points[0]) {
		return fmt.Errorf("%v is taken to be within the state, which excludes its point %v", other.Constraints(), other.points[0])
	}
	for _, point := range s.points {
		if !chctest.Allows(s.State, point) {
			return fmt.Errorf("%v is lost", point)
		}
		if within && !chctest.Allows(other.State, point) {
			return fmt.Errorf("the state is taken to be within %v, which excludes %v", other.Constraints(), point)
		}
		for _, factors := range w.products {
			x, scale := chctest.Value(factors[0], point), chctest.Value(factors[1], point)
			for _, limit := range closed.ScaledLimits(factors[0], factors[1]) {
				if !scale.Negative() && chctest.Value(limit, point).Less(x.Mul(scale)) {
					return fmt.Errorf("the product of %v is above its limit %v at %v", factors, limit, point)
				}
			}
		}
		l := chctest.Form(w.Rand, w.vars)
		x := chctest.Value(l, point)
		if values := closed.Range(l, num.Interval{Lo: num.Huge, Hi: num.Huge.Neg()}); !values.Has(x) {
			return fmt.Errorf("the range of %v is %v, without %v", l, values, x)
		}
		if m, r := closed.Congruence(l); x.Mod(m) != r {
			return fmt.Errorf("%v is %d modulo %d, unlike %v", l, r, m, x)
		}
		zero, one := l.Plus(x.Neg()), l.Plus(x.Neg().Plus(1))
		for _, c := range []domains.Constraint{
			{Form: one}, {Form: one, Rel: domains.Zero}, {Form: zero, Rel: domains.NonZero}, {Form: one, Rel: domains.MultipleOf, Modulus: int32(2 + w.IntN(3))},
		} {
			if closed.Entails(c) {
				return fmt.Errorf("%v is entailed, but false at %v", c, point)
			}
		}
	}
	return nil
}
