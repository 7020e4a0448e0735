package chc

import "math"

// A Type is a range of integers: those of Bits bits, for any Bits up to 64.
type Type struct {
	Bits   uint8
	Signed bool
}

var (
	Bool  = Type{Bits: 1}
	Exact = Type{} // of an operation that does not wrap; no variable has it
)

// An Expr is an integer expression or, if its Type is Bool, a condition.
//
// An arithmetic operation takes the values of its operands, whatever their
// types, computes exactly, and wraps the result to its own Type. So that all
// are total, x/0 and x%0 are 0, and a negative shift count is 0.
type Expr struct {
	Op    Op
	Type  Type
	Var   Var    // of a Variable
	Value uint64 // of a Const; in two's complement if Type is signed
	X, Y  *Expr
	Apply *Application // of a Property
}

// An Application calls a procedure for its first output.
type Application struct {
	Callee *Proc
	Args   []*Expr // nil means any value
}

// Op is the operation of an Expr.
type Op uint8

const (
	Const Op = iota
	Variable
	Property
	Convert // of X
	Not     // of X

	Add
	Sub
	Mul
	Quo
	Rem
	BitAnd
	BitOr
	BitXor
	BitClear
	Shl
	Shr
	Min
	Max

	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	And
	Or
	numOps
)

var opText = [numOps]string{
	Add: "+", Sub: "-", Mul: "*", Quo: "/", Rem: "%", BitAnd: "&", BitOr: "|", BitXor: "^", BitClear: "&^",
	Shl: "<<", Shr: ">>", Min: "min", Max: "max",
	Eq: "==", Ne: "!=", Lt: "<", Le: "<=", Gt: ">", Ge: ">=", And: "&&", Or: "||",
}

// String returns the symbol of a binary operation.
func (op Op) String() string { return opText[op] }

// IsArithmetic reports whether op takes two integers to an integer.
func (op Op) IsArithmetic() bool { return Add <= op && op <= Max }

// IsComparison reports whether op takes two integers to a boolean.
func (op Op) IsComparison() bool { return Eq <= op && op <= Ge }

// Int returns the constant x.
func Int(x int64) *Expr { return &Expr{Op: Const, Type: Type{64, true}, Value: uint64(x)} }

// Uint returns the constant x.
func Uint(x uint64) *Expr { return &Expr{Op: Const, Type: Type{64, x <= math.MaxInt64}, Value: x} }

// The boolean constants.
var (
	True  = &Expr{Op: Const, Type: Bool, Value: 1}
	False = &Expr{Op: Const, Type: Bool}
)

// Walk calls f with e, which may be nil, and with each expression within it.
func (e *Expr) Walk(f func(*Expr)) {
	for ; e != nil; e = e.Y {
		f(e)
		e.X.Walk(f)
		if e.Apply != nil {
			for _, arg := range e.Apply.Args {
				arg.Walk(f)
			}
		}
	}
}

// Conjuncts appends to list the operands of e's outermost &&s, from left to right.
func (e *Expr) Conjuncts(list []*Expr) []*Expr {
	if e.Op == And {
		return e.Y.Conjuncts(e.X.Conjuncts(list))
	}
	return append(list, e)
}
