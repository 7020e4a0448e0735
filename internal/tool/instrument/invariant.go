package instrument

// This file writes a function for each line of a type's invariant, in the file that declares the type:
//
//	func Aivet_Ring_0[T any](test *rt.Test, self *Ring[T]) bool
//
// It is exported, since an importer may have to test fields that it cannot name.

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// An invariant is a type's, and what was made of it where it was declared.
type invariant struct {
	*annot.TypeInvariant
	testable bool // its package has the functions
}

func (u *unit) declareInvariants() {
	u.prog.mu.Lock()
	defer u.prog.mu.Unlock()
	for _, inv := range u.Annotations.Types {
		u.prog.invariants[inv.Type] = &invariant{inv, u.Source != nil}
	}
}

func (u *unit) invariantOf(t *types.TypeName) *invariant {
	u.prog.mu.Lock()
	defer u.prog.mu.Unlock()
	return u.prog.invariants[t]
}

// testerName has the package's key in it, so that dot imports cannot make two clash.
func (inv *invariant) testerName(line int) string {
	return fmt.Sprintf("Aivet%s_%s_%d", tableKey(inv.Type.Pkg().Path()), inv.Type.Name(), line)
}

// declareTesters adds the functions for spec's type, if it has an invariant.
func (f *file) declareTesters(spec *ast.TypeSpec) {
	name, _ := f.TypesInfo.Defs[spec.Name].(*types.TypeName)
	inv := f.invariantOf(name)
	if inv == nil {
		return
	}
	test, self := f.fresh(), f.fresh()
	p := place{file: f, pos: spec.Pos(), local: true, err: new(error), self: self}
	p.rename = func(obj types.Object) string {
		if obj == inv.Self {
			return "(*" + self + ")"
		}
		return ""
	}
	params, args := f.typeParameters(spec)
	for i, line := range inv.Lines {
		if f.policy(line.Status, false).kind == "" {
			continue
		}
		claim := p.claim(line.Post)
		claim.cyclic = slices.ContainsFunc(functionsInLine(line), func(fn *types.Func) bool { return fn.Pkg() == f.Pkg })
		fmt.Fprintf(&f.footer, "\nfunc %s%s(%s *%s.Test, %s *%s%s) %[4]s.Bool { return %[5]s == %[4]s.Zero(%[5]s) || %[8]s }\n",
			inv.testerName(i), params, test, support, self, name.Name(), args, claim.test(test, Check))
	}
}

// typeParameters returns "[K comparable, V any]" and "[K, V]", or nothing if the type is not generic.
func (f *file) typeParameters(spec *ast.TypeSpec) (params, args string) {
	if spec.TypeParams == nil {
		return "", ""
	}
	var declared, names []string
	for _, field := range spec.TypeParams.List {
		for _, id := range field.Names {
			name := id.Name
			if name == "_" {
				name = f.fresh()
			}
			declared, names = append(declared, name+" "+f.original(field.Type)), append(names, name)
		}
	}
	return "[" + strings.Join(declared, ", ") + "]", "[" + strings.Join(names, ", ") + "]"
}
