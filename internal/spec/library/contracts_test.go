package library

// This file compiles the text of each contract into the program in testdata/trial,
// which calls the real function on random arguments.

import (
	"encoding/json"
	"fmt"
	"go/types"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestContractsHold(t *testing.T) {
	var wrong []*spec
	for _, text := range wrongSpecs {
		wrong = append(wrong, specsOf(t, "strings", parse(text))...)
	}
	specs := slices.DeleteFunc(allSpecs(t), func(s *spec) bool { return len(s.Requires)+len(s.Ensures) == 0 })
	outcomes := runTrials(t, slices.Concat(specs, wrong))
	for i, s := range specs {
		if outcomes[i] != s.String()+"\tok" {
			t.Error(outcomes[i])
		}
	}
	for i, want := range wrongOutcomes {
		if got := outcomes[len(specs)+i]; !strings.Contains(got, want) {
			t.Errorf("a wrong contract got %q, want %q", got, want)
		}
	}
}

// Each of these is wrong in another way, to show that the trials notice.
var wrongSpecs = []string{
	"func Index (s, sub) (i) \n ensures i < len(s)",
	"func Repeat (s, count) (t) \n requires count >= 1",
	"func Repeat (s, count) (t) \n requires count >= -1",
	"func Count (s, sub) (n) \n ensures n < 0 => len(s) == 0",
	"func Clone (s) (t) \n ensures false",
}

var wrongOutcomes = []string{"does not ensure", "but returns", "panics within", "no call exercised", "should never return"}

// runTrials returns a line for each spec.
func runTrials(t *testing.T, specs []*spec) []string {
	dir := t.TempDir()
	run := func(name string, args ...string) string {
		t.Helper()
		var stderr strings.Builder
		cmd := exec.Command(name, args...)
		cmd.Dir, cmd.Stderr = dir, &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", cmd, err, &stderr)
		}
		return strings.TrimSpace(string(out))
	}
	write := func(name string, data []byte) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		return path
	}

	// Only a package that seems to lie in GOROOT may import the internal ones.
	home := filepath.Join(run("go", "env", "GOROOT"), "src", "contracttrial")
	if strings.HasPrefix(home, run("go", "env", "GOMODCACHE")) {
		t.Skip("the go command refuses overlays on a toolchain in the module cache")
	}
	sources, _ := filepath.Abs("testdata/trial")
	files, _ := filepath.Glob(filepath.Join(sources, "*.go"))
	replace := make(map[string]string)
	for _, file := range append(files, write("contracts.go", trialSource(specs))) {
		replace[filepath.Join(home, filepath.Base(file))] = file
	}
	overlay, _ := json.Marshal(map[string]map[string]string{"Replace": replace})
	exe := filepath.Join(dir, "trial.exe")
	run("go", "build", "-overlay", write("overlay.json", overlay), "-o", exe, "contracttrial")
	outcomes := strings.Split(run(exe), "\n")
	if len(outcomes) != len(specs) {
		t.Fatalf("%d outcomes for %d contracts", len(outcomes), len(specs))
	}
	return outcomes
}

// A trialWriter writes Go source, and notes the imports that it needs.
type trialWriter struct {
	strings.Builder
	imports map[string]string
}

func (w *trialWriter) printf(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *trialWriter) qualify(pkg *types.Package) string {
	w.imports[pkg.Path()] = "pkg_" + strings.ReplaceAll(pkg.Path(), "/", "_")
	return w.imports[pkg.Path()]
}

func trialSource(specs []*spec) []byte {
	body := &trialWriter{imports: make(map[string]string)}
	for _, s := range specs {
		body.contract(s)
	}
	src := []byte("package main\n")
	for _, path := range slices.Sorted(maps.Keys(body.imports)) {
		src = fmt.Appendf(src, "import %s %q\n", body.imports[path], path)
	}
	return fmt.Appendf(src, "func init() { contracts = []contract{\n%s}}\n", body)
}

func (w *trialWriter) contract(s *spec) {
	w.printf("{%q, %#v, %#v, %t, func(this *trial) {", s, s.Requires, s.Ensures, s.NeverReturns())
	sig, args := instance(s.fn.Signature()), slices.Clone(s.Params)
	params := slices.Collect(sig.Params().Variables())
	if s.receiver != "" {
		params = slices.Insert(params, 0, sig.Recv())
	}
	for i, p := range params {
		w.printf("%s := %s", s.Params[i], w.argument(s, s.Params[i], p.Type()))
	}
	for i, cond := range s.Requires {
		w.printf("this.require(%d, %s)", i, cond)
	}
	var call string
	if s.receiver != "" {
		call, args = args[0], args[1:]
	} else {
		call = w.qualify(s.fn.Pkg())
	}
	if sig.Variadic() {
		args[len(args)-1] += "..."
	}
	call += "." + s.name + "(" + strings.Join(args, ", ") + ")"
	if results := strings.Join(s.Results, ", "); results != "" {
		call = fmt.Sprintf("%s := %s; _ = []any{%[1]s}", results, call)
	}
	w.printf("%s; this.returned = true", call)
	for i, line := range s.Ensures {
		pre, post, ok := strings.Cut(line, " => ")
		if !ok {
			pre, post = "true", line
		}
		w.printf("this.ensure(%d, %s, func() bool { return %s })", i, pre, post)
	}
	w.printf("}},")
}

// argument returns an expression for a random argument.
// Those that are not drawn by type alone would hang the process or harm it.
func (w *trialWriter) argument(s *spec, name string, typ types.Type) string {
	typeName := func() string { return types.TypeString(typ, w.qualify) }
	switch {
	case strings.HasSuffix(s.receiver, "Endian") && name == s.Params[0]:
		return w.qualify(s.fn.Pkg()) + "." + strings.ToUpper(s.receiver[:1]) + s.receiver[1:]
	case name == "fd":
		return typeName() + "(this.file().Fd())"
	case name == "off":
		return "given(this, this.Int64N(30)-2)"
	case s.path == "internal/bytealg" && name == "sub":
		return "given(this, " + typeName() + "(this.needle()))"
	case name == "n" && (s.name == "Shuffle" || s.name == "GOMAXPROCS"), name == "skip":
		return "given(this, this.IntN(5)-2)"
	case s.name == "MakeNoZero":
		return "given(this, this.IntN(40))"
	case name == "all":
		return "false"
	}
	return "draw[" + typeName() + "](this)"
}

// instance makes every type parameter int, or []int where it must be a slice.
func instance(sig *types.Signature) *types.Signature {
	var args []types.Type
	for p := range sig.TypeParams().TypeParams() {
		if strings.HasPrefix(p.Constraint().String(), "~[]") {
			args = append(args, types.NewSlice(types.Typ[types.Int]))
		} else {
			args = append(args, types.Typ[types.Int])
		}
	}
	if args == nil {
		return sig
	}
	inst, _ := types.Instantiate(nil, sig, args, false) // cannot fail without validation
	return inst.(*types.Signature)
}
