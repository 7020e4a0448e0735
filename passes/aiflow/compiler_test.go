package aiflow_test

// This file analyses and runs the compiler's own tests of its prover.

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/oracle"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

func TestCompilerTests(t *testing.T) {
	dir := t.TempDir()
	goroot := strings.TrimSpace(goCommand(t, dir, "env", "GOROOT"))
	writeFile(t, filepath.Join(dir, "go.mod"), "module compiler\n\ngo 1.26\n")
	for _, name := range []string{"prove", "loopbce", "checkbce", "zerodivide"} {
		source, err := os.ReadFile(filepath.Join(goroot, "test", name+".go"))
		if err != nil {
			t.Skipf("this Go installation lacks its tests: %v", err)
		}
		writeFile(t, filepath.Join(dir, name, name+".go"), asLibrary(t, name, string(source)))
	}
	pkgs := analyze(t, dir, "-convert", "./...")
	failures := run(t, oracle.Config{Dir: dir, Calls: 1000}, pkgs)
	keptChecks := goCommand(t, dir, "build", "-gcflags=-l -d=ssa/check_bce/debug=1", "./...")
	for _, pkg := range pkgs {
		var bounds, byCompiler, missed, byAivetAlone, seenToFail int
		for _, s := range pkg.Verdicts().Sites {
			at := pkg.Fset.Position(s.Pos)
			if s.Reason != "" {
				t.Errorf("%s: %s", at, s.Reason)
			}
			if pkg.Name == "zerodivide" && s.Kind == verdict.Divide && !s.Status.Open() {
				t.Errorf("WRONG: %s: a division by zero is %s", at, s.Status)
			}
			if failures[siteKey{at, s.Kind}] != "" {
				seenToFail++
			}
			if s.Kind != verdict.Index && s.Kind != verdict.Slice {
				continue
			}
			bounds++
			where := fmt.Sprintf("%s:%d:%d:", filepath.Base(at.Filename), at.Line, at.Column)
			// The compiler also drops a check that always fails, and keeps just the panic.
			if !strings.Contains(keptChecks, where) && failures[siteKey{at, s.Kind}] == "" {
				byCompiler++
				if s.Status.Open() {
					missed++
					t.Log(where, "proved by the compiler alone")
				}
			} else if !s.Status.Open() {
				byAivetAlone++
				t.Log(where, "proved by aivet alone")
			}
		}
		t.Logf("%s: %d bounds checks; the compiler proves %d, of which aivet misses %d; aivet alone proves %d; %d sites of any kind were seen to fail",
			pkg.Name, bounds, byCompiler, missed, byAivetAlone, seenToFail)
		if seenToFail == 0 {
			t.Errorf("%s: no site was seen to fail, so the run shows nothing", pkg.Name)
		}
	}
}

// asLibrary turns a main package into one that exports all its functions.
// Their names only grow at the front, and lines stay where they are.
func asLibrary(t *testing.T, name, source string) string {
	file, err := parser.ParseFile(token.NewFileSet(), name, source, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	funcs := make(map[string]bool)
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && fn.Recv == nil && !fn.Name.IsExported() {
			funcs[fn.Name.Name] = true
		}
	}
	var out strings.Builder
	done := 0
	for n := range ast.Preorder(file) {
		if id, ok := n.(*ast.Ident); ok && id != file.Name && funcs[id.Name] {
			offset := int(id.Pos() - file.FileStart)
			out.WriteString(source[done:offset] + "X")
			done = offset
		}
	}
	return strings.Replace(out.String()+source[done:], "\npackage main", "\npackage "+name, 1)
}

func goCommand(t *testing.T, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return string(out)
}

func writeFile(t *testing.T, name, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
