package domains_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
)

func TestMain(m *testing.M) {
	from, to := chctest.Seeds(200)
	flag.Set("rapid.seed", fmt.Sprint(from+1))
	flag.Set("rapid.checks", fmt.Sprint(to-from))
	flag.Set("rapid.nofailfile", "true")
	os.Exit(m.Run())
}

var vars = []num.Var{0, 1, 2, 3}

func top(d domains.Domain) domains.State {
	s := d.Top()
	for _, v := range vars {
		s.Declare(v, num.Type{Bits: 8 << (v % 2 * 3), Signed: v < 3})
	}
	return s
}

// constraints draws those over up to the given number of terms.
func constraints(terms int) *rapid.Generator[domains.Constraint] {
	return rapid.Custom(func(t *rapid.T) domains.Constraint {
		l := num.Constant(num.I(rapid.Int64Range(-12, 12).Draw(t, "const")))
		sign := rapid.SampledFrom([]int64{1, -1}).Draw(t, "sign")
		for _, v := range rapid.SliceOfNDistinct(rapid.SampledFrom(vars), 1, terms, rapid.ID).Draw(t, "vars") {
			x := num.Variable(v)
			l, _ = num.Combine(1, &l, sign, &x)
			sign = -sign
		}
		rel := rapid.SampledFrom([]domains.Rel{domains.NonPositive, domains.NonPositive, domains.Zero, domains.NonZero, domains.MultipleOf}).Draw(t, "rel")
		return domains.Constraint{Form: l, Rel: rel, Modulus: rapid.Int32Range(2, 6).Draw(t, "modulus")}
	})
}

func join(a, b domains.State) domains.State {
	a = a.Clone()
	a.Join(b.Clone())
	return a
}

func meet(a, b domains.State) domains.State {
	a = a.Clone()
	a.Extend(b, vars)
	return a
}

func equal(a, b domains.State) bool { return a.Leq(b) && b.Leq(a) }

// checkLaws draws three states, and fails on each law that laws returns as false.
func checkLaws(t *testing.T, all [][]string, laws func(d domains.Domain, a, b, c domains.State) map[string]bool) {
	for _, names := range all {
		t.Run(fmt.Sprint(names), rapid.MakeCheck(func(t *rapid.T) {
			d, _ := domains.New(names...)
			var states [3]domains.State
			for i := range states {
				states[i] = top(d)
				for _, c := range rapid.SliceOfN(constraints(3), 0, 6).Draw(t, "constraints") {
					states[i].Assume(c)
				}
			}
			var broken []string
			for law, holds := range laws(d, states[0], states[1], states[2]) {
				if !holds {
					broken = append(broken, law)
				}
			}
			if slices.Sort(broken); len(broken) > 0 {
				t.Fatalf("broken: %s\na: %v\nb: %v\nc: %v", strings.Join(broken, "; "), states[0].Constraints(), states[1].Constraints(), states[2].Constraints())
			}
		}))
	}
}

// TestOrderLaws has the laws that hold in every product.
func TestOrderLaws(t *testing.T) {
	checkLaws(t, chctest.Domains, func(d domains.Domain, a, b, _ domains.State) map[string]bool {
		bottom := top(d)
		bottom.Assume(domains.Constraint{Form: num.Constant(num.I(1))})
		return map[string]bool{
			"reflexive":           a.Leq(a.Clone()),
			"bottom is least":     bottom.IsBottom() && bottom.Leq(a) && a.Leq(bottom) == a.IsBottom(),
			"top is greatest":     a.Leq(top(d)),
			"bottom is a unit":    equal(join(a, bottom), a) && equal(join(bottom, a), a),
			"top absorbs":         equal(join(a, top(d)), top(d)),
			"meet is below left":  meet(a, b).Leq(a),
			"projection is above": a.Leq(a.Project(vars)),
		}
	})
}

// TestLatticeLaws has the laws of a true lattice. The linear factor gives them up for its fixed size, and
// a product of zones with signs or congruences for a reduction that stops after one round. There Leq may
// miss an inclusion, and TestNoOperationLosesAPoint shows that joins and widenings are upper bounds.
func TestLatticeLaws(t *testing.T) {
	exact := [][]string{{"sign"}, {"interval"}, {"congruence"}, {"zone"}, {"sign", "interval"}, {"sign", "interval", "congruence"}}
	checkLaws(t, exact, func(_ domains.Domain, a, b, c domains.State) map[string]bool {
		ab, wide := join(a, b), a.Clone()
		wide.Widen(b.Clone(), nil)
		return map[string]bool{
			"join is above":     a.Leq(ab) && b.Leq(ab),
			"widening is above": ab.Leq(wide),
			"transitive":        !(a.Leq(b) && b.Leq(c)) || a.Leq(c),
			"join idempotent":   equal(join(a, a), a),
			"join commutative":  equal(ab, join(b, a)),
			"join associative":  equal(join(ab, c), join(a, join(b, c))),
			"join is least":     ab.Leq(join(join(a, c), b)),
			"meet idempotent":   equal(meet(a, a), a),
			"meet commutative":  equal(meet(a, b), meet(b, a)),
			"meet associative":  equal(meet(meet(a, b), c), meet(a, meet(b, c))),
			"meet is below":     meet(a, b).Leq(b),
			"absorption":        equal(meet(a, ab), a) && equal(join(a, meet(a, b)), a),
			"order is join's":   a.Leq(b) == equal(ab, b),
		}
	})
}

// TestWideningStops widens with points that move apart for ever.
func TestWideningStops(t *testing.T) {
	for _, names := range chctest.Domains {
		t.Run(fmt.Sprint(names), rapid.MakeCheck(func(t *rapid.T) {
			d, _ := domains.New(names...)
			numbers := rapid.SliceOfN(rapid.Int64Range(-3, 3), len(vars), len(vars))
			start, speed := numbers.Draw(t, "start"), numbers.Draw(t, "speed")
			var wide domains.State
			updates := 0
			for i := range int64(40) {
				s := top(d)
				for _, v := range vars {
					s.Assume(domains.Constraint{Form: num.Variable(v).Plus(num.I(-start[v] - i*speed[v])), Rel: domains.Zero})
				}
				if wide == nil {
					wide = s
				} else if !s.Leq(wide) {
					wide.Widen(s, nil)
					updates++
				}
			}
			if updates > 12 {
				t.Fatalf("%d updates", updates)
			}
		}))
	}
}

func TestUnknownDomain(t *testing.T) {
	if _, err := domains.New("zone", "octagon"); err == nil || !strings.Contains(err.Error(), `"octagon" (want sign, interval`) {
		t.Errorf("error is %v", err)
	}
}
