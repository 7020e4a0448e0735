// Package exact translates go/ssa into a small register code that keeps Go's
// meaning exactly, for the interpreter that searches for failing inputs.
//
// The code refers to functions, variables and types by name alone, so it can
// travel in a fact. What it cannot express becomes [Stop], which ends a run
// without a result.
package exact

import (
	"go/token"
	"go/types"
)

// A Func is the exact form of a function.
type Func struct {
	Name string

	// The first registers hold the parameters, then the free variables.
	Params, Registers int

	Code     []Instr
	Consts   []Const
	Types    []*Type
	Recovers bool // the function calls recover

	unbound []unbound // in a generic function

	pos []token.Pos // of each instruction; nil outside the function's own package
}

// Pos returns the position of an instruction. Imported functions have none.
func (f *Func) Pos(pc int) token.Pos {
	if f.pos == nil {
		return token.NoPos
	}
	return f.pos[pc]
}

// Imported reports whether the function comes from another package.
func (f *Func) Imported() bool { return f.pos == nil }

// An Operand is a register, or if negative the constant at its complement.
type Operand int32

// Zero is the zero value of every type: the first constant of every function.
const Zero = ^Operand(0)

// An Instr computes register Dst from X, Y and Args.
type Instr struct {
	Op        Op
	Num       Num // the type of X, or of the index
	Dst, X, Y Operand
	A, B      int32 // as each Op says
	Args      []Operand

	// Settle is set on a check that the compiler may put after calls or checks
	// that follow it here. It is the index of the Settle instruction past
	// those, or -1 if they lie in other blocks.
	Settle int32
}

// Op is an operation.
type Op uint8

const (
	Stop Op = iota // not modelled

	// Operations that cannot fail: an unknown operand gives an unknown result.
	Add
	Sub
	Mul
	And
	Or
	Xor
	AndNot
	Less
	LessEq
	Equal // A is 1 if the operands may hold pointers to variables of size zero
	NotEqual
	Min
	Max
	Neg
	Not
	Convert // between numbers; A is the result's Num
	Recode  // between strings, bytes and runes; A is a Recoding
	Len     // of X; or A, if B is 1
	Cap
	Field // A of X; also an element of a tuple

	// Operations that can fail, or have an effect.
	Div
	Rem
	Shl // A is the Num of Y
	Shr
	Load
	FieldAddr   // A of the B fields at X
	Index       // X[Y]; A is an array's length, or else -1
	IndexAddr   // &X[Y]; A as for Index
	Slice       // X[Args]; A as for Index; B has bit i set if bound i is present, and bit 3+i if it is unsigned
	ArrayPtr    // X as a pointer to an array of length A
	MakeSlice   // of length X and capacity Y; A is the Num of Y
	Append      // X, Y...
	Copy        // to X from Y
	Clear       // X
	Lookup      // X[Y] in a map; a pair if A is 1
	Delete      // Y from X
	Range       // over a map, or if A is 1 a string
	Next        // of the iterator X
	TypeAssert  // X to Types[A]; a pair if B is 1
	If          // X, go to A, else to B; Num is Bool in an annotation, whose tests are not the code's
	Assert      // X; A is a Promise
	CheckNonNil // X
	MakeChan    // with room for X
	Receive     // from X; a pair if A is 1
	Reinterpret // X, of Layout A, as a value of Layout B

	// Operations that only move values, unknown ones too.
	Move
	Moves   // Args holds pairs of destination and source, all moved at once; go to A
	Store   // Y at X
	Fill    // stores each of Args in a part of the variable at X: see FillSteps
	Alloc   // a zero variable
	Global  // the address of the variable named by X; A is 1 if its type is error
	MakeMap // A as for Equal
	Update  // X[Y] = Args[0]
	Box     // X as an interface of dynamic type Types[A]
	Closure // the function X with free variables Args
	Call    // X(Args)
	Invoke  // the method named by Y of the interface X, on Args
	Defer   // the Call or Invoke that follows
	Go      // likewise
	Send    // Y on X
	Select  // Args holds pairs of channel and value; A has a bit set for each send; it waits if B is 1
	Obscure // X, converted to or from unsafe.Pointer
	SetWord // X, of Layout A, with Y as word B of its header
	RunDefers
	Return    // Args
	Panic     // with X
	Unchanged // stop unless the variable at X, or if A is 1 X itself, is still Y
	Settle    // see Instr.Settle
)

// CloseFunc is the name by which the code calls the built-in function close.
const CloseFunc = "close"

// Pure reports whether the operation neither fails nor has an effect.
func (op Op) Pure() bool { return Add <= op && op <= Field }

// HasResult reports whether the operation assigns to Dst.
func (op Op) HasResult() bool {
	switch op {
	case If, Assert, Moves, Store, Fill, Update, Defer, Go, Send, RunDefers, Return, Panic, Unchanged, Settle:
		return false
	}
	return true
}

// Inspects reports whether the operation depends on the values of X and Y.
func (op Op) Inspects() bool { return op < Move }

// A Layout is the shape in memory of a value that unsafe code reads as another type.
type Layout int32

const (
	NoLayout           Layout = iota
	StringLayout              // a string
	BytesLayout               // a slice of bytes
	StringHeaderLayout        // a struct of an address and a length
	SliceHeaderLayout         // one that has a capacity too
)

// Num describes a basic type: a class, and for numbers a size in bytes.
type Num uint8

const (
	Other Num = iota << 4
	Signed
	Unsigned
	Float
	String
	Bool
)

// Class returns n without its size.
func (n Num) Class() Num { return n &^ 15 }

// Bits returns the size of a number.
func (n Num) Bits() int { return int(n&15) * 8 }

// IsInteger reports whether n is signed or unsigned.
func (n Num) IsInteger() bool { return n.Class() == Signed || n.Class() == Unsigned }

// Wrap returns the value of integer type n that has the low bits of x.
func (n Num) Wrap(x int64) int64 {
	spare := uint(64-n.Bits()) & 63
	if n.Class() == Signed {
		return x << spare >> spare
	}
	return int64(uint64(x) << spare >> spare)
}

// NumOf describes t.
func NumOf(t types.Type, sizes types.Sizes) Num {
	b, ok := t.Underlying().(*types.Basic)
	if !ok {
		return Other
	}
	if b.Info()&types.IsUntyped != 0 {
		b, _ = types.Default(b).(*types.Basic)
	}
	switch info := b.Info(); {
	case info&types.IsUnsigned != 0:
		return Unsigned | Num(sizes.Sizeof(b))
	case info&types.IsInteger != 0:
		return Signed | Num(sizes.Sizeof(b))
	case info&types.IsFloat != 0:
		return Float | Num(sizes.Sizeof(b))
	case info&types.IsString != 0:
		return String
	case info&types.IsBoolean != 0:
		return Bool
	}
	return Other
}

// Side names one of the ways in which a check can fail.
type Side uint8

const (
	Below     Side = iota // an index, bound or count is negative
	Above                 // it is past the length
	Crossed               // a low bound is above a high one
	ByZero                // a divisor is zero
	Nil                   // a pointer, function or interface is nil
	NilMap                // a map that is written to is nil
	WrongType             // a type assertion is false
)

// Recoding is a conversion to or from a string.
type Recoding int32

const (
	RuneToString Recoding = iota
	BytesToString
	RunesToString
	StringToBytes
	StringToRunes
)

// Promise says what an Assert tests.
type Promise int32

const (
	Holds   Promise = iota // an annotation at the instruction's position
	Duty                   // a precondition of the call at the instruction's position
	OwnDuty                // a precondition of this function, which its caller had to meet

	// Sampled, added to one of the above, marks a sample: the run goes on if it is false.
	Sampled Promise = 4
	// Trusted, added to one of the above, marks a trust.
	Trusted Promise = 8
	// AtBoundary, added to one of the above, marks a type's invariant, which is tested
	// only where a run enters and leaves the package.
	AtBoundary Promise = 16
)

// A Const is a constant operand.
type Const struct {
	Kind ConstKind
	Bits int64  // of an integer, a boolean or a float64
	Text string // of a string; or a name
}

// ConstKind says which kind of value a Const is.
type ConstKind uint8

const (
	IntConst ConstKind = iota
	FloatConst
	TextConst
	FuncConst
	UnknownConst
)
