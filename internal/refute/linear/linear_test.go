package linear_test

import (
	"math/rand/v2"
	"testing"

	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/refute/linear"
)

// TestFindsMostPlantedSolutions makes random systems that some point meets, and starts far from it.
func TestFindsMostPlantedSolutions(t *testing.T) {
	const systems, vars = 2000, 4
	r := rand.New(rand.NewPCG(1, 2))
	solved := 0
	for range systems {
		point := make([]num.Int, vars)
		for v := range point {
			point[v] = num.I(r.Int64N(2000) - 1000)
		}
		var system []linear.Constraint
		for range 1 + r.IntN(5) {
			var form num.Linear
			for range 1 + r.IntN(3) {
				v, coef := num.Var(r.IntN(vars)), r.Int64N(15)-7
				term := num.Variable(v).Plus(point[v].Neg())
				form, _ = num.Combine(1, &form, coef, &term)
			}
			c := linear.Constraint{Form: form, Rel: linear.Relation(r.IntN(3))}
			if c.Rel != linear.Equal {
				c.Form = form.Plus(num.I(1 + r.Int64N(20)))
			}
			system = append(system, c)
		}
		values, _ := linear.Solve(system, make([]num.Int, vars))
		if values == nil {
			continue
		}
		solved++
		for _, c := range system {
			if negated := c.Negated(); !c.Holds(values) || negated.Holds(values) {
				t.Fatalf("%v does not meet %v", values, c)
			}
		}
	}
	if solved < systems*98/100 {
		t.Errorf("solved %d of %d", solved, systems)
	}
}

func TestKeepsWhatItNeedNotChange(t *testing.T) {
	// x - y >= 10, from x = 3, y = 4, z = 5
	system := []linear.Constraint{{Form: num.Difference(0, 1).Plus(num.I(-10))}}
	values, _ := linear.Solve(system, []num.Int{num.I(3), num.I(4), num.I(5)})
	if values == nil || values[0] != num.I(14) || values[1] != num.I(4) || values[2] != num.I(5) {
		t.Errorf("got %v, want [14 4 5]", values)
	}
}

func TestRefusesWhatHasNoIntegerSolution(t *testing.T) {
	twice, _ := num.Difference(0, 1).Times(num.I(2))
	if values, _ := linear.Solve([]linear.Constraint{{Form: twice.Plus(num.I(1)), Rel: linear.Equal}}, make([]num.Int, 2)); values != nil {
		t.Errorf("2x - 2y + 1 == 0: got %v", values)
	}
}
