package replay

// This file writes the source that is added to a package to run its witnesses.

import (
	"cmp"
	"fmt"
	"go/ast"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

const (
	helperFile      = "aivet_replay.go"
	witnessVariable = "AIVET_WITNESS"
	lossy           = "the conversion changes the value"
)

// helper lets a conversion say so, if it is the one being watched and changes its operand.
// Its build line allows type parameters in a module that asks for an older Go.
const helper = `//go:build go1.21

package %s

var (
	AivetWatched = -1
	AivetExit    func()
	AivetBare    map[int]func()
)

func aivetConverted[To, From ~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr](id int, x From) To {
	if y := To(x); AivetWatched == id && (From(y) != x || (y < 0) != (x < 0)) {
		println(%q) // which no recover can hide
		AivetExit() // the witness says nothing of what the code would do next
	}
	return To(x)
}
`

// starter picks the witness to run. It is in an external test, since a package that testing imports cannot import os.
const starter = `package %s_test

import (
	"os"
	"strconv"

	subject %q
)

func init() {
	subject.AivetWatched, _ = strconv.Atoi(os.Getenv(%q))
	subject.AivetExit = func() { os.Exit(0) }
	if subject.AivetBare != nil {
		subject.AivetBare[subject.AivetWatched]()
		os.Exit(0)
	}
}
`

func testName(i int) string { return "TestAivetWitness" + strconv.Itoa(i) }

// harness returns the files to add to pkg or to replace in it, by name.
// Each witness's test is a file of its own, as a user would save it, but for its name and the helpers that it shares.
func harness(pkg *driver.Package, outcomes []Outcome, dir string) (map[string][]byte, error) {
	files := map[string][]byte{
		filepath.Join(dir, helperFile):               fmt.Appendf(nil, helper, pkg.Name, lossy),
		filepath.Join(dir, "aivet_replay_x_test.go"): fmt.Appendf(nil, starter, pkg.Name, pkg.PkgPath, witnessVariable),
	}
	below, err := belowTesting()
	if err != nil {
		return nil, err
	}
	declared := map[string]bool{}
	for i, o := range outcomes {
		test := o.Test
		test.Name = testName(i)
		source := test.File()
		if slices.Contains(below, pkg.PkgPath) {
			source = withoutTesting(source, test.Name, i)
		}
		for _, decl := range test.Decls {
			if declared[decl] {
				source = renameHelpers(source, decl, i)
			}
			declared[decl] = true
		}
		files[filepath.Join(dir, fmt.Sprintf("aivet_replay_%d_test.go", i))] = []byte(source)
	}
	return files, watchConversions(pkg, outcomes, files)
}

// belowTesting lists the packages whose own tests cannot import testing.
var belowTesting = sync.OnceValues(func() ([]string, error) {
	out, err := exec.Command("go", "list", "-deps", "testing").Output()
	if err != nil {
		return nil, fmt.Errorf("listing what testing imports: %w", err)
	}
	return strings.Fields(string(out)), nil
})

// withoutTesting turns a test into a function that the starter calls.
func withoutTesting(source, name string, i int) string {
	source = strings.NewReplacer("\t\"testing\"\n", "", name+"(t *testing.T)", "aivet"+name+"()").Replace(source)
	return source + fmt.Sprintf("\nfunc init() {\n\tif AivetBare == nil {\n\t\tAivetBare = map[int]func(){}\n\t}\n\tAivetBare[%d] = aivet%s\n}\n", i, name)
}

var declaredName = regexp.MustCompile(`(?m)^(?:func|type) (\w+)`)

// renameHelpers gives what decl declares a name that is the i'th test's alone.
func renameHelpers(source, decl string, i int) string {
	for _, m := range declaredName.FindAllStringSubmatch(decl, -1) {
		source = strings.ReplaceAll(source, m[1], m[1]+strconv.Itoa(i))
	}
	return source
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
