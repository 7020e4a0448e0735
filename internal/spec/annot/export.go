package annot

// This file carries the invariants of types to importers.
//
// An importer cannot check an invariant's text again, since export data lacks private
// constants and functions. It gets the tree, with each call replaced by its Body.
// Private fields are in export data, so most types follow from the type of self.

import (
	"cmp"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// An ExportedInvariant is a TypeInvariant as plain data, fit for a fact.
type ExportedInvariant struct {
	Package, Type string
	Lines         []exportedLine
	Fields        []int
}

type exportedLine struct {
	Status        Status
	Text, Because string
	Cond          exportedNode
}

type exportedNode struct {
	Op      Op
	Missing bool // a bound of a Slice
	Args    []exportedNode
	Text    string
	Token   token.Token
	Value   string // of a Const, as Go writes it
	Index   int    // of a Field, or of a Local among self and the variables of the enclosing ForAlls
	Names   [2]string

	// The type is self's type argument number TypeArg-1 or, if there is none, Basic.
	TypeArg int
	Basic   types.BasicKind
}

func compareExported(a, b ExportedInvariant) int {
	return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Type, b.Type))
}

// Import makes the invariants of a dependency known to [Set.InvariantOf].
func (s *Set) Import(list []ExportedInvariant) { s.imported = mergeExported(s.imported, list) }

func mergeExported(a, b []ExportedInvariant) []ExportedInvariant {
	all := slices.Concat(a, b)
	slices.SortStableFunc(all, compareExported)
	return slices.CompactFunc(all, func(a, b ExportedInvariant) bool { return compareExported(a, b) == 0 })
}

// Export returns the invariants of the package and of all its dependencies, whose types an importer can meet too.
func (s *Set) Export() []ExportedInvariant {
	var own []ExportedInvariant
	for _, inv := range s.Types {
		out := ExportedInvariant{Package: inv.Type.Pkg().Path(), Type: inv.Type.Name(), Fields: inv.Fields}
		for i, line := range inv.Lines {
			out.Lines = append(out.Lines, exportedLine{line.Status, line.Text, line.Because, exportNode(inv.Conds[i], []*types.Var{inv.Self})})
		}
		own = append(own, out)
	}
	return mergeExported(own, s.imported)
}

func exportNode(n *Node, vars []*types.Var) exportedNode {
	if n == nil {
		return exportedNode{Missing: true}
	}
	if n.Body != nil {
		body := exportNode(n.Body, vars)
		body.Text = n.Text
		return body
	}
	out := exportedNode{Op: n.Op, Text: n.Text, Token: n.Token, Index: n.Index}
	if param, ok := types.Unalias(n.Type).(*types.TypeParam); ok {
		out.TypeArg = param.Index() + 1
	} else if basic, ok := n.Type.Underlying().(*types.Basic); ok {
		out.Basic = basic.Kind()
	}
	if !isPortable(n) {
		out.Op = Opaque
		return out
	}
	switch n.Op {
	case Const:
		out.Value = n.Value.ExactString()
	case Local:
		out.Index = slices.Index(vars, n.Var)
	case ForAll:
		vars = append(slices.Clip(vars), n.Key, n.Elem)
		for i, v := range [...]*types.Var{n.Key, n.Elem} {
			if v != nil {
				out.Names[i] = v.Name()
			}
		}
	}
	for _, arg := range n.Args {
		out.Args = append(out.Args, exportNode(arg, vars))
	}
	return out
}

// isPortable reports whether an importer can rebuild n. A part that it cannot takes with
// it the nodes above, up to one with a basic type, which is then Opaque: first(rows).n > 0
// arrives as an unknown int that is above 0.
func isPortable(n *Node) bool {
	switch n.Op {
	case Opaque, Call, Invoke:
		return false
	case Const:
		return n.Value.Kind() != constant.Float && n.Value.Kind() != constant.Complex
	case Convert:
		if !hasPortableType(n) {
			return false
		}
	}
	return !slices.ContainsFunc(n.Args, func(arg *Node) bool {
		for arg != nil && arg.Body != nil {
			arg = arg.Body
		}
		return arg != nil && !hasPortableType(arg) && !isPortable(arg)
	})
}

func hasPortableType(n *Node) bool {
	_, isBasic := n.Type.Underlying().(*types.Basic)
	return isBasic || gotypes.IsTypeParam(n.Type)
}

func (s *Set) importedInvariant(t *types.Named) *TypeInvariant {
	obj := t.Obj()
	if obj.Pkg() == nil || obj.Parent() != obj.Pkg().Scope() {
		return nil
	}
	i, ok := slices.BinarySearchFunc(s.imported, ExportedInvariant{Package: obj.Pkg().Path(), Type: obj.Name()}, compareExported)
	if !ok {
		return nil
	}
	inv := &TypeInvariant{Type: obj, Self: newSelf(t), Fields: s.imported[i].Fields}
	for _, line := range s.imported[i].Lines {
		tree := line.Cond.node(t, []*types.Var{inv.Self})
		inv.Conds = append(inv.Conds, tree)
		inv.Lines = append(inv.Lines, &Line{Status: line.Status, Form: Invariant, Text: line.Text, Because: line.Because, Post: &Cond{Text: tree.Text, Tree: tree}})
	}
	return inv
}

func (x exportedNode) node(self *types.Named, vars []*types.Var) *Node {
	if x.Missing {
		return nil
	}
	n := &Node{Op: x.Op, Type: types.Typ[x.Basic], Text: x.Text, Token: x.Token}
	if x.TypeArg > 0 {
		n.Type = self.TypeArgs().At(x.TypeArg - 1)
	}
	for i, arg := range x.Args {
		if x.Op == ForAll && i == 1 {
			key, elem := rangeTypes(n.Args[0].Type)
			n.Key, n.Elem = loopVariable(self, x.Names[0], key), loopVariable(self, x.Names[1], elem)
			vars = append(slices.Clip(vars), n.Key, n.Elem)
		}
		n.Args = append(n.Args, arg.node(self, vars))
	}
	switch x.Op {
	case Const:
		n.Value = parseConstant(x.Value)
	case Local:
		n.Var, n.Type = vars[x.Index], vars[x.Index].Type()
	case Field:
		n.Index = x.Index
	case Binary: // this gives a nil its type
		n.Args = binary(n.Token, n.Args[0], n.Args[1], n.Type).Args
	}
	n.deriveType()
	return n
}

func loopVariable(self *types.Named, name string, t types.Type) *types.Var {
	if name == "" {
		return nil
	}
	return types.NewParam(token.NoPos, self.Obj().Pkg(), name, t)
}

func parseConstant(text string) constant.Value {
	switch text[0] {
	case 't', 'f':
		return constant.MakeBool(text == "true")
	case '"':
		return constant.MakeFromLiteral(text, token.STRING, 0)
	case '-':
		return constant.UnaryOp(token.SUB, parseConstant(text[1:]), 0)
	}
	return constant.MakeFromLiteral(text, token.INT, 0)
}
