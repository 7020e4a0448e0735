package annot

// This file defines the lowered form of a condition, which its evaluators share.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"iter"
)

// A Node is a condition or a part of one, with all that Go leaves implicit spelled out.
// If p is a pointer to a struct that embeds a buffer, even(p.n) is
//
//	Binary ==
//		Binary %
//			Field n (Field buffer (Deref (Local p)))
//			Const 2
//		Const 0
//
// Nodes are never changed once built, and may be shared.
type Node struct {
	Op   Op
	Type types.Type // never untyped
	Args []*Node

	// Text is what the user wrote, less outer parentheses. It is empty for an implicit step.
	Text string

	// Syntax is where Text is in a Cond's Expr. It is nil in an implicit step,
	// and may be so in a Body and in an invariant that is imported or instantiated.
	Syntax ast.Expr

	Token token.Token    // of a Unary or Binary
	Value constant.Value // of a Const
	Var   *types.Var     // of a Local, Global or Field
	Index int            // of a Field in its struct

	// Func is the callee of a Call or Invoke, or the function that an Opaque names. It is
	// never an instance: TypeArgs has the type arguments of the function or of its receiver.
	Func     *types.Func
	TypeArgs []types.Type

	// Body, if not nil, has the value of a Call: it is what the callee returns,
	// with Args in place of the parameters. Its Texts use the callee's names.
	Body *Node

	// Key and Elem are the variables of a ForAll. Each is nil if it is blank or left out.
	Key, Elem *types.Var
}

// An Op says what a Node computes. Below, x, y and so on are its Args.
type Op uint8

const (
	// Opaque is anything else, such as a composite literal or a type assertion.
	// It may panic, and only compiled code can evaluate it. Args has its operands.
	Opaque Op = iota

	Const  // a boolean, number or string
	Nil    // the nil of Type
	Local  // a parameter, result or local variable, self, or a variable of a ForAll
	Global // a package's variable

	Field   // x.f, where x is a struct and never a pointer
	Deref   // *x
	Address // &x
	Index   // x[y], where x is a slice, array or string
	Lookup  // x[y], where x is a map
	Slice   // x[y:z:w], where x is a slice, string or pointer to an array; a missing bound is nil

	Not     // !x
	And     // x && y
	Or      // x || y
	Unary   // -x, +x or ^x
	Binary  // arithmetic or a comparison; but for a shift, both operands are interfaces or neither is
	Convert // x as a Type, implicit conversions to an interface included

	Len
	Cap
	Min
	Max

	Old    // x on entry to the function
	Call   // Func(x, y, ...), with the receiver first and one argument for each parameter
	Invoke // the same, where Func is a method of the interface or type parameter x
	ForAll // for Key, Elem := range x { y }, where x is a slice, array, string, map or integer
)

// Conjuncts returns the operands of n's outermost &&s, from left to right.
func (n *Node) Conjuncts() []*Node {
	if n.Op != And {
		return []*Node{n}
	}
	return append(n.Args[0].Conjuncts(), n.Args[1].Conjuncts()...)
}

// Inspect calls visit for n and, if that returns true, inspects n's Args. It does not enter a Body.
func (n *Node) Inspect(visit func(*Node) bool) {
	if n != nil && visit(n) {
		for _, arg := range n.Args {
			arg.Inspect(visit)
		}
	}
}

// Preorder yields the nodes that Inspect visits.
func (n *Node) Preorder() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		more := true
		n.Inspect(func(n *Node) bool {
			more = more && yield(n)
			return more
		})
	}
}
