package annot

// This file puts values in place of variables, and types in place of type parameters.

import (
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

type substitution struct {
	values     map[*types.Var]*Node
	typeParams *types.TypeParamList
	typeArgs   []types.Type
}

func (s substitution) node(n *Node) *Node {
	if n == nil {
		return nil
	}
	if value := s.values[n.Var]; value != nil && n.Op == Local {
		return value
	}
	out := *n
	out.Type, out.Syntax, out.Args, out.TypeArgs = s.typ(n.Type), nil, nil, nil
	for _, t := range n.TypeArgs {
		out.TypeArgs = append(out.TypeArgs, s.typ(t))
	}
	if n.Op == ForAll {
		x := s.node(n.Args[0])
		key, elem := rangeTypes(x.Type)
		out.Key, out.Elem = s.rebind(n.Key, key), s.rebind(n.Elem, elem)
		out.Args = []*Node{x, s.node(n.Args[1])}
		return &out
	}
	for _, arg := range n.Args {
		out.Args = append(out.Args, s.node(arg))
	}
	out.Body = s.node(n.Body)
	if n.Op == Deref && out.Args[0].Op == Address {
		return out.Args[0].Args[0]
	}
	out.deriveType()
	return &out
}

// rebind returns a variable of type t that takes the place of v, which may be nil.
func (s substitution) rebind(v *types.Var, t types.Type) *types.Var {
	if v == nil {
		return nil
	}
	s.values[v] = local(types.NewParam(v.Pos(), v.Pkg(), v.Name(), t))
	return s.values[v].Var
}

// rangeTypes returns the types of the variables of a range over t, or nils if a condition cannot range over t.
func rangeTypes(t types.Type) (key, elem types.Type) {
	switch core := gotypes.Core(t).(type) {
	case *types.Map:
		return core.Key(), core.Elem()
	case *types.Slice:
		return types.Typ[types.Int], core.Elem()
	case *types.Basic:
		if core.Info()&types.IsString != 0 {
			return types.Typ[types.Int], types.Universe.Lookup("rune").Type()
		}
		return t, nil
	}
	if a := gotypes.Array(t); a != nil {
		return types.Typ[types.Int], a.Elem()
	}
	return nil, nil
}

// deriveType sets the type of a node that selects part of its operand, from the operand's.
func (n *Node) deriveType() {
	switch n.Op {
	case Field:
		n.Var = gotypes.Core(n.Args[0].Type).(*types.Struct).Field(n.Index)
		n.Type = n.Var.Type()
	case Deref, Index, Lookup:
		if container, ok := gotypes.Core(n.Args[0].Type).(interface{ Elem() types.Type }); ok {
			n.Type = container.Elem()
		}
	case Address:
		n.Type = types.NewPointer(n.Args[0].Type)
	case Slice:
		if n.Type = n.Args[0].Type; gotypes.Array(n.Type) != nil {
			n.Type = types.NewSlice(gotypes.Array(n.Type).Elem())
		}
	}
}

// typ leaves struct, function and interface literals as they are: deriveType gives the types of their parts.
func (s substitution) typ(t types.Type) types.Type {
	if s.typeParams.Len() == 0 {
		return t
	}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		if i := t.Index(); i < s.typeParams.Len() && s.typeParams.At(i) == t {
			return s.typeArgs[i]
		}
	case *types.Pointer:
		return types.NewPointer(s.typ(t.Elem()))
	case *types.Slice:
		return types.NewSlice(s.typ(t.Elem()))
	case *types.Array:
		return types.NewArray(s.typ(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(s.typ(t.Key()), s.typ(t.Elem()))
	case *types.Named:
		if args := slices.Collect(t.TypeArgs().Types()); len(args) > 0 {
			for i, arg := range args {
				args[i] = s.typ(arg)
			}
			return instantiate(t.Origin(), args)
		}
	}
	return t
}

func instantiate(generic *types.Named, args []types.Type) types.Type {
	t, _ := types.Instantiate(nil, generic, args, false) // only validation can fail
	return t
}
