package verdict

import (
	"go/token"
	"go/types"
)

// An Obligation is a place where a type's invariant, or a postcondition, must hold.
type Obligation struct {
	Func *Func

	// Pos is that of a return (or the closing brace), of a call's (, or of the operation that makes, stores or sends a value.
	Pos    token.Pos
	Return bool

	// Type is the one that has the invariant, and Value an expression in scope at Pos
	// for the value or a pointer to it. Value is empty if there is no such expression.
	Type  types.Type
	Value string

	Status Status // never CanFail
	Cause  string // why nothing could prove it, such as "the address of n is taken"
	Needs  []string
	Known  []Fact
	Lost   *Loss
}

// A Named lists what holds of all the values of one of the package's types.
type Named struct {
	Name     *types.TypeName
	Inferred []string
}
