//go:build go1.22

// Package harness is the part of aivet fuzz that runs inside the test binary.
//
// Go's fuzzer supplies bytes. A [Plan] gives them a meaning: they decode to a [Program], which is
// a call, or a constructor and some method calls. The harness runs the program through reflection,
// and logs what happens as [Event] values, without ever failing the test, so the fuzzer goes on.
//
// aivet imports the package too, to decode the same bytes and print them as Go. It adds these files to
// the user's build through an overlay, so they are Go 1.22 and use only the standard library.
package harness

// A Plan says which calls can be made, and how their arguments are built.
// Its parts refer to each other by index.
type Plan struct {
	Ops     []Op
	Shapes  []Shape
	Targets []Target

	Words   [][]byte // constants of the code, which an input can name in two bytes
	Numbers []int64  // likewise
}

// An Op describes the generated function with the same index: a call, a conversion or a literal.
type Op struct {
	Params   []int // shapes, with a method's receiver first
	Fallible bool  // its last result is an error, or a bool that vouches for the others
	Nil      bool  // it is the nil that a test passes; any other nil result ends the run
}

// A Target is a call and, if it has Methods, a sequence of them on the result.
type Target struct {
	Makers  []int         // ops
	Methods []int         // ops
	Steps   int           // the most method calls
	Related map[int][]int // for each method that can reach an open site, those that write a field which it reads
	Weight  int           // the number of open sites that it can reach
}

// Kind says how a value is built.
type Kind uint8

const (
	Made     Kind = iota // as the first result of one of Makers
	Bool                 //
	Count                // a small number that is not negative
	Bits                 // any number of Size bytes
	Rune                 //
	Text                 // a string or bytes
	Enum                 // one of Constants
	List                 // a slice of Elems[0], which is empty if there is no such shape
	Callback             // a function that returns Elems
)

// A Shape is a way to build the values of a type.
type Shape struct {
	Kind      Kind
	Size      int
	Makers    []int // ops; the first needs the least nesting, so taking it always comes to an end
	Constants []Constant
	Elems     []int // shapes
}

// A Constant is a declared value of a named integer or string type.
type Constant struct {
	Name   string
	Number int64
	Text   []byte
}
