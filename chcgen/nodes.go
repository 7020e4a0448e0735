package chcgen

// This file writes the conditions of candidate invariants, as an annotation would have them.

import (
	"go/constant"
	"go/token"
	"go/types"
	"strconv"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// candidateSelf stands for the struct in every candidate.
var candidateSelf = types.NewParam(token.NoPos, nil, "self", types.Typ[types.Invalid])

func fieldNode(m fieldRef) *annot.Node {
	self, v := &annot.Node{Op: annot.Local, Var: candidateSelf, Type: m.owner}, m.variable()
	return &annot.Node{Op: annot.Field, Args: []*annot.Node{self}, Var: v, Index: m.index, Type: v.Type(), Text: v.Name()}
}

// sizeNode returns a field that is a number, or else its length.
func sizeNode(m fieldRef) *annot.Node {
	if isNumberField(m) {
		return fieldNode(m)
	}
	return lengthNode(fieldNode(m))
}

func lengthNode(x *annot.Node) *annot.Node {
	return &annot.Node{Op: annot.Len, Args: []*annot.Node{x}, Type: types.Typ[types.Int], Text: "len(" + x.Text + ")"}
}

func numberNode(n int64) *annot.Node {
	return &annot.Node{Op: annot.Const, Value: constant.MakeInt64(n), Type: types.Typ[types.Int64], Text: strconv.FormatInt(n, 10)}
}

func relate(x *annot.Node, op token.Token, y *annot.Node) *annot.Node {
	return &annot.Node{Op: annot.Binary, Token: op, Args: []*annot.Node{x, y}, Type: types.Typ[types.Bool], Text: x.Text + " " + op.String() + " " + y.Text}
}

func arithmeticNode(x *annot.Node, op token.Token, y *annot.Node) *annot.Node {
	operand := func(n *annot.Node) string {
		if n.Op == annot.Binary {
			return "(" + n.Text + ")"
		}
		return n.Text
	}
	return &annot.Node{Op: annot.Binary, Token: op, Args: []*annot.Node{x, y}, Type: types.Typ[types.Int], Text: operand(x) + op.String() + operand(y)}
}

func either(x, y *annot.Node) *annot.Node {
	return &annot.Node{Op: annot.Or, Args: []*annot.Node{x, y}, Type: types.Typ[types.Bool], Text: x.Text + " || " + y.Text}
}

// candidateElement stands for the element in every candidate about all of them.
var candidateElement = types.NewVar(token.NoPos, nil, "v", types.Typ[types.Invalid])

func elementNode(m fieldRef) *annot.Node {
	return &annot.Node{Op: annot.Local, Var: candidateElement, Type: elementType(m.variable().Type()), Text: candidateElement.Name()}
}

func forAllNode(m fieldRef, body *annot.Node) *annot.Node {
	text := "for _, v := range " + m.variable().Name() + " { " + body.Text + " }"
	return &annot.Node{Op: annot.ForAll, Elem: candidateElement, Args: []*annot.Node{fieldNode(m), body}, Type: types.Typ[types.Bool], Text: text}
}

func nilNode(t types.Type) *annot.Node { return &annot.Node{Op: annot.Nil, Type: t, Text: "nil"} }
