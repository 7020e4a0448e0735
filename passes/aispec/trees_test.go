package aispec_test

import (
	"fmt"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis/checker"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

var opNames = strings.Fields("opaque const nil local global field deref address index lookup slice not and or unary binary convert len cap min max old call invoke forall")

// tree writes n as a list. A node with no operands has its type.
func tree(n *annot.Node) string {
	if n == nil {
		return "_"
	}
	head, typ := opNames[n.Op], types.TypeString(n.Type, func(*types.Package) string { return "" })
	switch n.Op {
	case annot.Const:
		head = n.Value.String()
	case annot.Local:
		head = n.Var.Name()
	case annot.Global, annot.Field:
		head += " " + n.Var.Name()
	case annot.Unary, annot.Binary:
		head = n.Token.String()
	case annot.Call:
		head += " " + n.Func.Name()
	case annot.Convert:
		head += " " + typ
	}
	if n.Args == nil {
		return head + ":" + typ
	}
	for _, arg := range n.Args {
		head += " " + tree(arg)
	}
	if n.Body != nil {
		head += " = " + tree(n.Body)
	}
	return "(" + head + ")"
}

// describeTrees writes out each conjunct of the package's own lines, and of the invariants of its variables' types.
func describeTrees(a *checker.Action) string {
	set, scope := a.Result.(*annot.Set), a.Package.Types.Scope()
	var out strings.Builder
	conjuncts := func(n *annot.Node) {
		for _, part := range n.Conjuncts() {
			fmt.Fprintf(&out, "%s\n\t%s\n", part.Text, tree(part))
		}
	}
	for line := range set.Lines() {
		for c := range line.Conds() {
			conjuncts(c.Tree)
		}
	}
	for _, name := range scope.Names() {
		if inv := set.InvariantOf(scope.Lookup(name).Type()); inv != nil && inv.Type.Pkg() != a.Package.Types {
			for i, line := range inv.Lines {
				fmt.Fprintf(&out, "// %s, fields %v: %v %q\n", inv.Type.Name(), inv.Fields, line.Status, line.Because)
				conjuncts(inv.Conds[i])
			}
		}
	}
	return out.String()
}

func checkTrees(t *testing.T, a *checker.Action) {
	golden(t, "trees/"+a.Package.Name+"/trees.txt", describeTrees(a))
}
