package unit

import (
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A Candidate is an invariant that a struct type may have. The clauses assume it where fields are read, and test it
// after they are written. Nothing that follows from the clauses can be relied on while a candidate in them may fail.
type Candidate struct {
	Text           string
	Types          []*types.TypeName // those that it is about, where they have names
	Site           chc.Site
	Literals       []*chc.Literal
	Users, Testers []*chc.Proc

	Failed    bool // some write could not be tested
	Withdrawn bool
}

// Withdraw takes the candidate out of the clauses.
func (c *Candidate) Withdraw() {
	c.Withdrawn = true
	for _, l := range c.Literals {
		*l = chc.Literal{Kind: chc.Assume, Expr: chc.True}
	}
}

// An Obligation is a test of a declared invariant or of a postcondition. It stands for one or more places in the source.
type Obligation struct {
	Check  chc.Site
	Places []Place
}

// A Place is where an obligation falls due, and the site that it counts towards.
type Place struct {
	*verdict.Obligation
	Site *verdict.Site

	// Helper, unless its Func is NoPos, would put the obligation off if it were allowed Leeway.
	Helper Helper
	Leeway Leeway
}

// A Helper is a function whose callers are all known, as the invariant of one type sees it.
type Helper struct {
	Func token.Pos
	Type *types.TypeName
}

// Leeway says when a helper's arguments may break an invariant.
type Leeway uint8

const (
	Never Leeway = iota
	OnReturn
	Throughout
)
