// Package probe builds a package's SSA form with a marker at each program-point annotation.
//
// A comment has no instruction, and go/ssa keeps no value for a variable that
// the code does not read again. A call in the comment's place gives both.
package probe

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// Build returns the SSA form of pkg, leaving files and info as they were.
//
// Each point becomes a call of the builtin println whose Pos is the point's
// Pos and whose arguments are the point's Vars. A point in dead code has no call.
//
// The Syntax of a function that holds a point is a copy of the original node,
// with the same positions.
func Build(fset *token.FileSet, pkg *types.Package, files []*ast.File, info *types.Info, points []*annot.Point) *ssa.Package {
	if len(points) > 0 {
		files, info = splice(pkg, files, info, points)
	}
	prog := ssa.NewProgram(fset, 0)
	for _, imported := range pkg.Imports() {
		prog.CreatePackage(imported, nil, nil, true)
	}
	built := prog.CreatePackage(pkg, files, info, false)
	built.Build()
	return built
}
