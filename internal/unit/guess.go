package unit

import "github.com/go-aivet/aivet/chcgen/chc"

// A Guess is a bound on a field, which the clauses assume at its loads and test at its stores.
// Nothing that follows from the clauses can be relied on while a guess in them may fail.
type Guess struct {
	Site           chc.Site
	Literals       []*chc.Literal
	Users, Testers []*chc.Proc

	Failed bool // some store could not be tested
}

// Withdraw takes the guess out of the clauses.
func (g *Guess) Withdraw() {
	for _, l := range g.Literals {
		*l = chc.Literal{Kind: chc.Assume, Expr: chc.True}
	}
}
