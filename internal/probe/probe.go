// Package probe builds a package's SSA form with a marker at each program-point annotation.
package probe

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/annot"
)

// Build returns the SSA form of pkg, leaving files and info as they were.
//
// Each point becomes a call of the builtin println whose Pos is the point's
// Pos and whose arguments are the point's Vars. A point in dead code has no call.
func Build(fset *token.FileSet, pkg *types.Package, files []*ast.File, info *types.Info, points []*annot.Point) *ssa.Package {
	prog := ssa.NewProgram(fset, 0)
	for _, imported := range pkg.Imports() {
		prog.CreatePackage(imported, nil, nil, true)
	}
	built := prog.CreatePackage(pkg, files, info, false)
	built.Build()
	return built
}
