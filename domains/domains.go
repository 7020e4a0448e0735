// Package domains provides numeric abstract domains and their reduced product.
//
// A State stands for a set of valuations of numbered integer variables. All
// arithmetic here is exact: a caller that models machine integers does the
// wrapping. Since clauses assign each variable once, an assignment is just a
// constraint on a newly declared variable, and a domain needs no more than to
// take constraints, bound linear forms, and do the lattice operations.
//
// The factors of the product are:
//
//	sign        each variable is some of negative, zero and positive
//	interval    lo <= x <= hi
//	congruence  x ≡ r (mod m)
//	zone        x - y <= c, with intervals
//	linear      a few equalities and inequalities over up to six variables, with their
//	            disjunctions, their counterparts modulo 2^w, and bounds on products
package domains

import (
	"fmt"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/num"
)

// A Domain makes states. It recycles their memory, so it is not safe for concurrent use.
type Domain interface {
	// Top returns the state with no variables and no constraints.
	Top() State

	// Cheaper returns a domain that costs less and knows less, or nil.
	// Its states can be mixed with this domain's.
	Cheaper() Domain

	// Quick returns the domain less what few proofs need: it infers no disjunction, and keeps
	// nothing of AssumeWrapped or AssumeScaled. Its states can be mixed with this domain's.
	Quick() Domain

	sealed()
}

// A State is an element of a Domain. Methods change the receiver in place.
// The operands of Join, Widen and Leq have the same variables, of the same types.
type State interface {
	IsBottom() bool
	Clone() State

	// Release hands the state's memory back. It must not be used again.
	Release()

	// Declare makes v, which is new or forgotten, any value of type t.
	Declare(v num.Var, t num.Type)

	// Forget removes v, and keeps what it implied of the other variables.
	Forget(v num.Var)

	Assume(c Constraint)
	Entails(c Constraint) bool

	// AssumeEither assumes that a or b holds, and reports whether the domain can keep that.
	AssumeEither(a, b Constraint) bool

	// AssumeWrapped assumes that l is a multiple of 2^bits, where bits is at most 64.
	AssumeWrapped(l num.Linear, bits uint8)

	// AssumeScaled assumes that x*scale <= limit unless scale is negative,
	// and ScaledLimits returns the limits that are known to hold in that way.
	AssumeScaled(x, scale, limit num.Linear)
	ScaledLimits(x, scale num.Linear) []num.Linear

	// Range bounds l. It tries harder if the cheap answer is not within want.
	Range(l num.Linear, want num.Interval) num.Interval

	// Congruence returns m and r such that l ≡ r (mod m), where m is at least 1.
	Congruence(l num.Linear) (m, r int64)

	// Project returns a new state whose variable i is the receiver's vars[i].
	// The variables must be distinct.
	Project(vars []num.Var) State

	// Extend meets the receiver with other, whose variable i is the receiver's vars[i].
	Extend(other State, vars []num.Var)

	Join(other State)

	// Widen joins other in, and gives up what is still changing. A bound of
	// variable v stops at the like bound of one of thresholds[v], if it can.
	// Only a Clone of the result should take constraints.
	Widen(other State, thresholds [][]num.Interval)

	Leq(other State) bool

	// Constraints describes the state, leaving out what the types imply, and what no Constraint can say.
	Constraints() []Constraint

	sealed()
}

// A Constraint compares a linear form with zero.
type Constraint struct {
	Form    num.Linear
	Rel     Rel
	Modulus int32 // of MultipleOf
}

// Rel is what a Constraint says of its form.
type Rel uint8

const (
	NonPositive Rel = iota
	Zero
	NonZero
	MultipleOf
)

// MaxVars is the number of variables that a state can have.
const MaxVars = 64

// factors is a set of the product's factors, in the order of Names.
type factors uint8

const (
	signs factors = 1 << iota
	intervals
	congruences
	zones
	linears
	costly     // what Domain.Quick leaves out of linears
	allFactors = 1<<iota - 1
)

// Names lists the domains that New knows.
func Names() []string { return []string{"sign", "interval", "congruence", "zone", "linear"} }

// New returns the reduced product of the named domains, or of all if none is named.
func New(names ...string) (Domain, error) {
	if len(names) == 0 {
		return &product{factors: allFactors}, nil
	}
	p := new(product)
	for _, name := range names {
		i := slices.Index(Names(), name)
		if i < 0 {
			return nil, fmt.Errorf("unknown domain %q (want %s)", name, strings.Join(Names(), ", "))
		}
		p.factors |= 1 << i
	}
	if p.has(zones | linears) {
		p.factors |= intervals // a bound is a relation with zero
	}
	if p.has(linears) {
		p.factors |= costly
	}
	return p, nil
}
