// Package chc defines the constrained Horn clauses that aivet analyses.
//
// A procedure is a predicate over its inputs and outputs. Its body is a set of
// predicates, one for each basic block, with a clause for each edge. Every
// clause ends in a tail call or a return, so the outputs, which would pass
// through each block unchanged, are left implicit. In text:
//
//	proc fact(n i64) (r i64) open
//	  var s i64.
//	  success check #0: n >= 0 => r > 0.
//	  b0(n) :- n <= 0, return(1).
//	  b0(n) :- n > 0, call fact(i64(n - 1); s), return(i64(n * s)).
//
// Every value is an integer. An input has one value throughout its procedure.
// Any other variable's scope is one clause or one condition, and if nothing
// binds it there it may have any value of its type.
// Binding is equality: a value outside the variable's type is not wrapped, but
// is taken not to occur.
package chc

// A Program is a set of procedures that call no others.
type Program struct {
	Procs []*Proc
}

// A Proc is a procedure.
type Proc struct {
	Name string

	// Vars declares the variables: NumIn inputs, NumOut outputs, then the rest.
	Vars          []Decl
	NumIn, NumOut int

	// Blocks is empty if there is no body. The first is the entry; its
	// parameters are inputs, and nothing jumps to it. An input that is a
	// parameter of any block is always passed itself. What is known of an input
	// is kept only as long as it is so passed.
	Blocks []*Block

	// Requires holds, for each status, what every call must meet, or nil.
	Requires   [NumStatuses]*Expr
	Assertions []Assertion

	// Summary, if not nil, holds of inputs and outputs at every return.
	// It stands in for an analysis that was done elsewhere.
	Summary *Expr

	Open     bool // callers outside the program may pass whatever Requires allows
	Imported bool // its sites are decided elsewhere; it calls only imported procedures
	Speedup  bool // assertions replace inferred patterns, here and in its calls
}

// A Var is an index into Proc.Vars.
type Var int32

// NoVar is an output that the caller ignores.
const NoVar Var = -1

// A Decl declares a variable.
type Decl struct {
	Name string // for people; may be empty
	Type Type

	// Split asks that states where the variable is negative be kept apart from
	// those where it is not. States are always kept apart by booleans.
	Split bool
}

// Status says whether a condition is assumed once it has been tested.
type Status uint8

const (
	Check  Status = iota // assumed, since the program stops where it is false
	Trust                // assumed
	Sample               // not assumed
	NumStatuses
)

// A Site names a place where a condition is tested. Several literals may share one.
type Site int32

// NoSite marks a condition whose verdict is of no interest.
const NoSite Site = -1

// An Assertion says that a call that meets Pre, and returns, meets Post.
type Assertion struct {
	Status Status
	Site   Site
	Pre    *Expr // over the inputs; nil means true
	Post   *Expr // over the inputs and outputs
}

// A Block is a predicate within a procedure.
type Block struct {
	Params  []Var
	Clauses []Clause
}

// A Clause is a path from a block to the next, or out of the procedure.
// Clauses of one block may start with the same literals, which are then solved once.
type Clause struct {
	Body []*Literal
	Next int     // an index into Proc.Blocks, or Return
	Args []*Expr // the next block's parameters, or the outputs; nil means any value
}

// Values of Clause.Next that are not blocks.
const (
	Return = -1
	Fail   = -2 // the path ends, as in a panic
)

// A Literal is one step of a clause.
type Literal struct {
	Kind   Kind
	Status Status // of a Test
	Site   Site   // of a Test
	Var    Var    // of a Let
	Expr   *Expr  // the value of a Let, or the condition of an Assume or Test

	// Args holds the inputs of a call, where nil means any value. In a Test it
	// holds the operands to describe if the test may fail.
	Args []*Expr

	Callee *Proc
	Outs   []Var             // of a Call; one that is already bound must be equal
	Duties [NumStatuses]Site // where the callee's Requires are tested

	// Pos ties the literal to its source, in a way that is its maker's own. It is not printed.
	Pos int
}

// Kind is the kind of a Literal.
type Kind uint8

const (
	Assume Kind = iota
	Let
	Test
	Call
	Spawn // a call that is not waited for, so nothing is learnt from its return
)

// NoDuties is the Literal.Duties of a call with no site.
var NoDuties = [NumStatuses]Site{NoSite, NoSite, NoSite}

// Exprs calls f with each expression in l.
func (l *Literal) Exprs(f func(*Expr)) {
	if l.Expr != nil {
		f(l.Expr)
	}
	for _, e := range l.Args {
		if e != nil {
			f(e)
		}
	}
}

// Shared returns the number of literals that all the clauses of b start with.
func (b *Block) Shared() int {
	if len(b.Clauses) == 0 {
		return 0
	}
	first := b.Clauses[0].Body
	n := len(first)
	for _, c := range b.Clauses[1:] {
		n = min(n, len(c.Body))
		for i := range n {
			if c.Body[i] != first[i] {
				n = i
				break
			}
		}
	}
	return n
}

// Callees calls f for each call in p's body, and each property in its expressions.
func (p *Proc) Callees(f func(*Proc)) {
	for _, b := range p.Blocks {
		b.Literals(func(l *Literal) {
			if l.Callee != nil {
				f(l.Callee)
			}
		})
	}
	p.Properties(f)
}

// Properties calls f for each property in p's expressions.
func (p *Proc) Properties(f func(*Proc)) {
	visit := func(e *Expr) {
		e.Walk(func(e *Expr) {
			if e.Op == Property {
				f(e.Apply.Callee)
			}
		})
	}
	for _, e := range p.Requires {
		visit(e)
	}
	for _, a := range p.Assertions {
		visit(a.Pre)
		visit(a.Post)
	}
	visit(p.Summary)
	for _, b := range p.Blocks {
		b.Literals(func(l *Literal) { l.Exprs(visit) })
		for _, c := range b.Clauses {
			for _, arg := range c.Args {
				visit(arg)
			}
		}
	}
}

// Literals calls f with each literal of b, and with a shared one only once.
func (b *Block) Literals(f func(*Literal)) {
	skip := 0
	for i, c := range b.Clauses {
		for _, l := range c.Body[skip:] {
			f(l)
		}
		if i == 0 {
			skip = b.Shared()
		}
	}
}
