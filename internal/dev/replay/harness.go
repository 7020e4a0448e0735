package replay

// This file writes the source that is added to a package to run its witnesses.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

const (
	helperFile = "aivet_replay.go"
	lossy      = "the conversion changes the value"
)

// helper lets a conversion say so, if it is the one being watched and changes its operand.
const helper = `package %s

var (
	AivetWatched = -1
	AivetExit    func()
)

func aivetConverted[To, From ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr](id int, x From) To {
	if y := To(x); AivetWatched == id && (From(y) != x || (y < 0) != (x < 0)) {
		println(%q) // which no recover can hide
		AivetExit() // the witness says nothing of what the code would do next
	}
	return To(x)
}
`

// starter is in an external test, since a package that testing imports cannot import os.
const starter = `package %s_test

import (
	"os"
	"strconv"

	subject %q
)

func init() {
	subject.AivetWatched, _ = strconv.Atoi(os.Args[1])
	subject.AivetExit = func() { os.Exit(0) }
	subject.AivetWitnesses[subject.AivetWatched]()
	os.Exit(0)
}
`

// harness returns the files to add to pkg or to replace in it, by name.
func harness(pkg *driver.Package, outcomes []Outcome, dir string) (map[string][]byte, error) {
	var calls strings.Builder
	imports := map[string]bool{}
	for _, o := range outcomes {
		fmt.Fprintf(&calls, "\tfunc() { %s },\n", o.Call)
		call, err := parser.ParseExpr(o.Call)
		if err != nil {
			return nil, fmt.Errorf("witness %s: %w", o.Call, err)
		}
		for n := range ast.Preorder(call) {
			if sel, ok := n.(*ast.SelectorExpr); ok {
				if types.ExprString(sel) == "strings.NewReader" { // which the package need not import
					imports["import \"strings\"\n"] = true
				} else if found := declarer(pkg.Types, sel); found != nil {
					imports[fmt.Sprintf("import %q\n", found.Path())] = true
				}
			}
		}
	}
	header := strings.Join(slices.Sorted(maps.Keys(imports)), "")
	files := map[string][]byte{
		filepath.Join(dir, helperFile):               fmt.Appendf(nil, helper, pkg.Name, lossy),
		filepath.Join(dir, "aivet_replay_x_test.go"): fmt.Appendf(nil, starter, pkg.Name, pkg.PkgPath),
		filepath.Join(dir, "aivet_replay_test.go"): fmt.Appendf(nil, "package %s\n\n%s\nvar AivetWitnesses = []func(){\n%s}\n",
			pkg.Name, header, &calls),
	}
	return files, watchConversions(pkg, outcomes, files)
}

// declarer returns the nearest dependency of pkg that sel can be a qualified name of, or nil.
func declarer(pkg *types.Package, sel *ast.SelectorExpr) *types.Package {
	id, ok := sel.X.(*ast.Ident)
	queue := slices.Clone(pkg.Imports())
	for i := 0; ok && i < len(queue); i++ {
		if queue[i].Name() == id.Name && queue[i].Scope().Lookup(sel.Sel.Name) != nil {
			return queue[i]
		}
		for _, next := range queue[i].Imports() {
			if !slices.Contains(queue, next) {
				queue = append(queue, next)
			}
		}
	}
	return nil
}

// watchConversions rewrites each T(x) that is claimed to change its value into aivetConverted[T](id, x).
func watchConversions(pkg *driver.Package, outcomes []Outcome, files map[string][]byte) error {
	type edit struct {
		file     string
		at, drop int
		text     string
	}
	var edits []edit
	for id, o := range outcomes {
		if o.Kind == verdict.Convert && o.Site != nil {
			call := o.Site.Node.(*ast.CallExpr)
			start, paren := pkg.Fset.Position(call.Pos()), pkg.Fset.Position(call.Lparen)
			edits = append(edits, edit{start.Filename, start.Offset, 0, "aivetConverted["}, edit{start.Filename, paren.Offset, 1, fmt.Sprintf("](%d, ", id)})
		}
	}
	slices.SortFunc(edits, func(a, b edit) int { return cmp.Compare(b.at, a.at) })
	for _, e := range edits {
		content, ok := files[e.file]
		if !ok {
			var err error
			if content, err = os.ReadFile(e.file); err != nil {
				return err
			}
		}
		files[e.file] = slices.Replace(content, e.at, e.at+e.drop, []byte(e.text)...)
	}
	return nil
}
