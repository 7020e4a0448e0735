package fuzz

// This file writes the code that joins the user's in a test binary.

import (
	"embed"
	"fmt"
	"go/ast"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/tool/gocmd"
)

//go:embed gauge/gauge.go harness/decode.go harness/draw.go harness/job.go harness/plan.go harness/run.go harness/shrink.go harness/worker.go
var supportSources embed.FS

// The names of what is generated.
const (
	attachFile  = "aivet_attach_test.go"
	targetsFile = "aivet_targets_test.go"
	fuzzName    = "FuzzAivet"
	workName    = "TestAivet"
)

// An overlay holds the files that differ from those on disk. Nil content deletes one.
type overlay map[string][]byte

// instrumented returns the user's files with their gauges and tests of contracts, and the packages that those need.
func instrumented(build *gocmd.Build, table *siteTable) overlay {
	files := overlay(build.Files())
	names, _ := fs.Glob(supportSources, "harness/*") // the pattern is valid
	for _, name := range names {
		files[filepath.Join(build.SupportDir, name)], _ = supportSources.ReadFile(name) // the file is embedded
	}
	gauge, _ := supportSources.ReadFile("gauge/gauge.go")
	code := fmt.Appendf(nil, "%s\nconst gaugeSites = %d\n", strings.Replace(string(gauge), "\npackage gauge", "\npackage rt", 1), len(table.gauged))
	for i, pkg := range table.pkgs {
		code = fmt.Appendf(code, "const %s = %d\n", baseName(pkg.PkgPath), table.bases[i])
	}
	files[filepath.Join(build.SupportDir, "gauge.go")] = code
	return files
}

// withoutTests returns a copy that deletes the package's test files, whose initialisation and TestMain could do anything.
func (o overlay) withoutTests(pkg *packages.Package) overlay {
	files := overlay{}
	maps.Copy(files, o)
	names, _ := fs.Glob(os.DirFS(pkg.Dir), "*_test.go") // the pattern is valid
	for _, name := range names {
		files[filepath.Join(pkg.Dir, name)] = nil
	}
	return files
}

// attach adds the file that starts the harness. The compiler gives each case of its switch a coverage counter.
func (o overlay) attach(pkg *packages.Package, support string, gauges int) {
	code := fmt.Appendf(nil, "package %s_test\n\nimport (\n_aivet %q\n_harness %q\n)\n\n", pkg.Name, support, support+"/harness")
	code = append(code, "func init() {\n_harness.Attach(_aivet.GaugeLevels[:], func(i int) {\nswitch i {\n"...)
	for i := range gauges {
		code = fmt.Appendf(code, "case %d:\n", i)
	}
	o[filepath.Join(pkg.Dir, attachFile)] = append(code, "}\n})\n}\n"...)
}

func (o overlay) addTargets(p *plan, support string) {
	var names []string
	for i := range p.usedOps {
		names = append(names, opName(i))
	}
	code := declare(p.usedOps) + fmt.Sprintf(`
var _ops = []interface{}{%s}

func %s(f *testing.F) {
	_harness.Register(_ops)
	f.Fuzz(func(_ *testing.T, input []byte) { _harness.Try(input) })
}

func %s(*testing.T) {
	_harness.Register(_ops)
	_harness.Work()
}
`, commas(names), fuzzName, workName)
	file := strings.Replace(p.file(code, "testing"), "import (", fmt.Sprintf("import (\n_harness %q", support+"/harness"), 1)
	o[filepath.Join(p.home.Dir, targetsFile)] = []byte(file)
}

// guardFuzzCalls turns each f.Fuzz(target) of a test file into f.Fuzz(harness.Guard(target)), and moves no line.
func (o overlay) guardFuzzCalls(src *source, file testFile, read func(string) ([]byte, error), support string) error {
	tok := src.fset.File(file.Package)
	insertions := map[int]string{}
	for n := range ast.Preorder(file.File) {
		if call, ok := n.(*ast.CallExpr); ok {
			if fn := typeutil.StaticCallee(file.pkg.TypesInfo, call); fn != nil && fn.FullName() == "(*testing.F).Fuzz" {
				insertions[tok.Offset(call.Args[0].Pos())], insertions[tok.Offset(call.Args[0].End())] = "_harness.Guard(", ")"
			}
		}
	}
	if len(insertions) == 0 {
		return nil
	}
	insertions[tok.Offset(file.Name.End())] = fmt.Sprintf("; import _harness %q", support+"/harness")
	content, err := read(tok.Name())
	if err != nil {
		return err
	}
	if len(content) != tok.Size() {
		return fmt.Errorf("%s changed while it was being analysed", tok.Name())
	}
	content = slices.Clone(content)
	for _, offset := range slices.Backward(slices.Sorted(maps.Keys(insertions))) {
		content = slices.Insert(content, offset, []byte(insertions[offset])...)
	}
	o[tok.Name()] = content
	return nil
}
