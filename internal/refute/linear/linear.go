// Package linear looks for integers that meet some linear constraints.
//
// It removes equations by a change of variables, as the Omega test does, and
// inequalities by Fourier–Motzkin elimination. It may miss a solution, but what
// it returns is one.
package linear

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

// A Constraint compares a form with zero.
type Constraint struct {
	Form num.Linear
	Rel  Relation
}

// A Relation says how.
type Relation uint8

const (
	AtLeast Relation = iota // Form >= 0
	Equal
	NotEqual
)

// Negated returns the constraint that holds just where c does not.
func (c Constraint) Negated() Constraint {
	switch c.Rel {
	case Equal:
		return Constraint{c.Form, NotEqual}
	case NotEqual:
		return Constraint{c.Form, Equal}
	}
	return Constraint{c.Form.Neg().Plus(num.I(-1)), AtLeast}
}

// Holds reports whether the values of the variables meet c.
func (c *Constraint) Holds(values []num.Int) bool {
	n := evaluate(&c.Form, values)
	if c.Rel == AtLeast {
		return !n.Negative()
	}
	return n.IsZero() == (c.Rel == Equal)
}

func evaluate(form *num.Linear, values []num.Int) num.Int {
	sum := form.Const
	for i := range form.N {
		sum = sum.Add(values[form.Vars[i]].Times(int64(form.Coefs[i])))
	}
	return sum
}

// maxConstraints bounds what elimination may make: each step can square their number.
const maxConstraints = 200

// Solve returns values for the variables, as near to start as it easily can, or nil.
// It also returns its work, in steps.
func Solve(constraints []Constraint, start []num.Int) (values []num.Int, steps int) {
	s := &solver{values: slices.Clone(start)}
	s.add(constraints...)
	if !s.solve() {
		return nil, s.steps
	}
	for i := range constraints {
		if !constraints[i].Holds(s.values) {
			return nil, s.steps
		}
	}
	return s.values, s.steps
}

// A solver removes one variable at a time. Each of its methods that does so solves
// the rest by calling solve, and then gives that variable its value.
type solver struct {
	constraints []Constraint
	values      []num.Int // wished for, and then found
	impossible  bool
	steps       int
}

// add adds constraints, in lowest terms. Of two bounds on one sum, it keeps the tighter.
func (s *solver) add(constraints ...Constraint) {
	for _, c := range constraints {
		s.steps += 2 + len(s.constraints)/8
		if c.Form.N == 0 {
			s.impossible = s.impossible || !c.Holds(nil)
			continue
		}
		// 2x + 2y - 3 >= 0  ⇒  x + y - 2 >= 0, and 2x + 2y - 3 is never 0.
		g := c.Form.Content()
		if c.Rel != AtLeast && c.Form.Const.Mod(g) != 0 {
			s.impossible = s.impossible || c.Rel == Equal
			continue
		}
		for i := range c.Form.N {
			c.Form.Coefs[i] /= int32(g)
		}
		c.Form.Const = c.Form.Const.Floor(g)
		i := slices.IndexFunc(s.constraints, func(d Constraint) bool {
			return d == c || d.Rel == AtLeast && c.Rel == AtLeast && d.Form.SameTerms(&c.Form)
		})
		if i < 0 {
			s.constraints = append(s.constraints, c)
		} else {
			s.constraints[i].Form.Const = num.Min(s.constraints[i].Form.Const, c.Form.Const)
		}
	}
}

func (s *solver) solve() bool {
	if s.impossible || len(s.constraints) > maxConstraints {
		return false
	}
	if len(s.constraints) == 0 {
		return true
	}
	if i := slices.IndexFunc(s.constraints, func(c Constraint) bool { return c.Rel == Equal }); i >= 0 {
		return s.useEquation(s.constraints[i].Form)
	}
	return s.eliminate(s.cheapest())
}

// useEquation removes a variable of an equation, or else makes its coefficients smaller.
func (s *solver) useEquation(zero num.Linear) bool {
	least := uint8(0)
	for i := range zero.N {
		if abs(zero.Coefs[i]) <= abs(zero.Coefs[least]) {
			least = i
		}
	}
	if zero.Coefs[least] < 0 {
		zero = zero.Neg()
	}
	v, coef, rest := zero.Vars[least], int64(zero.Coefs[least]), zero.Without(least)

	// x + 3y - 5 == 0  ⇒  x = 5 - 3y
	definition := rest.Neg()
	if coef != 1 {
		// In 3x + 7y, let x = x' - 2y, which leaves 3x' + y. The new variable takes the old one's place.
		definition = num.Variable(v)
		for i := range rest.N {
			other, times := num.Variable(rest.Vars[i]), num.I(int64(rest.Coefs[i])).Floor(coef).Clamp(num.MaxCoef)
			definition, _ = num.Combine(1, &definition, -times, &other) // it is no larger than the equation
			s.values[v] = s.values[v].Add(s.values[rest.Vars[i]].Times(times))
		}
	}
	old := s.constraints
	s.constraints = nil
	for _, c := range old {
		form, ok := c.Form.Substitute(func(w num.Var) (num.Linear, bool) {
			if w == v {
				return definition, true
			}
			return num.Variable(w), true
		})
		if !ok {
			return false
		}
		s.add(Constraint{form, c.Rel})
	}
	if !s.solve() {
		return false
	}
	s.values[v] = evaluate(&definition, s.values)
	return true
}

func abs(n int32) int32 { return max(n, -n) }

// cheapest returns the variable whose elimination makes the fewest new constraints, an exact one if possible.
// From 16q <= x <= 16q + 1, eliminating q would leave x free, though few values of x have a q.
func (s *solver) cheapest() (best num.Var) {
	type side struct {
		bounds int
		scaled bool // some bound has a coefficient other than 1
	}
	uses := make([]struct {
		lower, upper side
		any          bool
	}, len(s.values))
	for _, c := range s.constraints {
		for i, coef := range c.Form.Coefs[:c.Form.N] {
			use := &uses[c.Form.Vars[i]]
			bounds := &use.lower
			if coef < 0 {
				bounds = &use.upper
			}
			if use.any = true; c.Rel == AtLeast {
				*bounds = side{bounds.bounds + 1, bounds.scaled || abs(coef) > 1}
			}
		}
	}
	s.steps += len(s.constraints) + len(uses)/8
	least := -1
	for v, use := range uses {
		cost := use.lower.bounds * use.upper.bounds
		if use.lower.scaled && use.upper.scaled {
			cost += maxConstraints
		}
		if use.any && (least < 0 || cost < least) {
			best, least = num.Var(v), cost
		}
	}
	return best
}

// eliminate replaces the bounds on v by what they imply of the other variables.
func (s *solver) eliminate(v num.Var) bool {
	var own []Constraint
	s.constraints = slices.DeleteFunc(s.constraints, func(c Constraint) bool {
		if c.Form.Coef(v) != 0 {
			own = append(own, c)
		}
		return c.Form.Coef(v) != 0
	})
	// a*v + p >= 0 && -b*v + q >= 0  ⇒  b*p + a*q >= 0
	for _, lower := range own {
		for _, upper := range own {
			a, b := lower.Form.Coef(v), -upper.Form.Coef(v)
			if lower.Rel != AtLeast || upper.Rel != AtLeast || a < 0 || b < 0 {
				continue
			}
			if sum, ok := num.Combine(b, &lower.Form, a, &upper.Form); ok {
				s.add(Constraint{sum, AtLeast})
			}
		}
	}
	return s.solve() && s.choose(v, own)
}

// choose gives v a value that meets the constraints, in which the other variables have theirs.
func (s *solver) choose(v num.Var, constraints []Constraint) bool {
	nearest := s.values[v]
	s.values[v] = num.Int{}
	for _, c := range constraints {
		if coef, rest := c.Form.Coef(v), evaluate(&c.Form, s.values); c.Rel == AtLeast && coef > 0 {
			nearest = num.Max(nearest, rest.Floor(coef).Neg())
		} else if c.Rel == AtLeast {
			nearest = num.Min(nearest, rest.Floor(-coef))
		}
	}
	// Each != rules out one value at most.
	for away := range int64(len(constraints) + 1) {
		for _, delta := range []int64{away, -away} {
			s.values[v] = nearest.Plus(delta)
			if s.steps++; !slices.ContainsFunc(constraints, func(c Constraint) bool { return !c.Holds(s.values) }) {
				return true
			}
		}
	}
	return false
}
