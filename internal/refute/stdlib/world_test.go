package stdlib_test

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/runtest"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// A worldCase calls a function of testdata/world.go. Every question gets the same answer, and every argument the same texts.
type worldCase struct {
	fn      string
	state   world.State
	answer  string
	texts   []string // in place of a stand-in's first ones
	standIn int      // of those for the argument's type
}

func worldCases() (cases []worldCase) {
	add := func(fn string, states []world.State, answers ...string) {
		for _, state := range states {
			for _, answer := range answers {
				cases = append(cases, worldCase{fn: fn, state: state, answer: answer})
			}
		}
	}
	add("Environment", world.Env.States(), "", "a b")
	add("Arguments", world.Args.States(), "", " -count  3 x -y") // the flag keeps its value, so the default goes first
	add("Input", world.Stdin.States(), "", "12 rest\nmore", "x")
	for _, fn := range []string{"Files", "Writes", "Configured", "FileSystem", "Fetch"} {
		add(fn, world.File.States(), "", "a", "abcde")
	}
	for _, text := range []string{"", "a", "  [1,2] x", "  [1"} {
		for _, fn := range []string{"Open", "Closable", "Buffered", "Connection"} {
			cases = append(cases, worldCase{fn: fn, texts: []string{text}})
		}
		for standIn := range 3 {
			cases = append(cases, worldCase{fn: "Stream", texts: []string{text}, standIn: standIn})
		}
	}
	for _, texts := range [][]string{
		nil,
		{"/a%2Fb/c%20d?q=1&q=%41+&r&=s&bad=%zz&x;y=1", "HEAD"},
		{"/?", "POST", "q=body&p=", "content-type=application/x-www-form-urlencoded\nX-ID=1\nx-id=2 3\nUser-Agent=", "id=7"},
		{"//x?q=url", "PUT", "q=body"},
	} {
		cases = append(cases, worldCase{fn: "Handle", texts: texts})
	}
	for _, target := range strings.Fields("/ /a /a/ /other /b/1 /b/x /b/1/c /b/ /files/ /files/p/q /tree/x/") {
		for _, method := range []string{"GET", "HEAD", "POST"} {
			cases = append(cases, worldCase{fn: "Route", texts: []string{target, method}})
		}
	}
	return append(cases, worldCase{fn: "Others"})
}

// interpret runs the case, and returns its result with a test's call and set-up for the same.
func (c worldCase) interpret(m *stdlib.Machine) (result string, code world.Code) {
	var settings []world.Setting
	m.World = func(q world.Question) (world.State, interp.Value) {
		if s := (world.Setting{Question: q, State: c.state, Text: c.answer}); !slices.Contains(settings, s) {
			settings = append(settings, s)
		}
		return c.state, interp.String(c.answer, interp.NewTag(1))
	}
	fn, _ := runtest.Find(m, c.fn)
	var sources []world.Code
	result = runtest.Interpreted(m, c.fn, func() (args []interp.Value) {
		sources = nil
		for param := range fn.Signature().Params().Variables() {
			s := world.StandInsFor(param.Type())[c.standIn]
			texts := slices.Clone(s.Texts)
			copy(texts, c.texts)
			var values []interp.Value
			for i, text := range texts {
				values = append(values, interp.String(text, interp.NewTag(2+i)))
			}
			args, sources = append(args, m.StandIn(s, param.Type(), values...)), append(sources, s.Source(texts))
		}
		return args
	})
	code = world.SetUp(settings)
	var args []string
	for _, source := range sources {
		args = append(args, source.Phrase)
		code.Decls, code.Imports = append(code.Decls, source.Decls...), append(code.Imports, source.Imports...)
	}
	code.Phrase = c.fn + "(" + strings.Join(args, ", ") + ")"
	return result, code
}

// TestWorldAgreesWithItsSetUp compiles each case with the set-up that a witness would
// get, and has the real library confirm what the models gave.
func TestWorldAgreesWithItsSetUp(t *testing.T) {
	const programs = "testdata/world.go"
	m := newMachine(t, func() (*runtest.Package, error) { return runtest.Load(programs) })
	var tests strings.Builder
	header := map[string]bool{`import "testing"`: true}
	for i, c := range worldCases() {
		m.Symbolic = i%2 == 1
		result, code := c.interpret(m)
		if strings.HasPrefix(result, runtest.Stops) {
			t.Errorf("%+v %s", c, result)
			continue
		}
		for _, path := range code.Imports {
			header[fmt.Sprintf("import %q", path)] = true
		}
		for _, decl := range code.Decls {
			header["\n"+decl] = true
		}
		fmt.Fprintf(&tests, "func Test%d(t *testing.T) {\n%s\nif got, model := %s, %q; got != model {\nt.Errorf(\"%%s\\nreal:  %%s\\nmodel: %%s\", %q, got, model)\n}\n}\n",
			i, strings.Join(code.Stmts, "\n"), code.Phrase, result, fmt.Sprintf("%+v", c))
	}
	importsFirst := slices.Sorted(maps.Keys(header))
	slices.Reverse(importsFirst)

	source, err := os.ReadFile(programs)
	if err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("go", "test", "-vet=off", "-ldflags=-s")
	cmd.Dir = t.TempDir()
	for name, text := range map[string]string{
		"go.mod":        "module programs\n\ngo 1.26\n",
		"world.go":      string(source),
		"world_test.go": "package programs\n" + strings.Join(importsFirst, "\n") + "\n" + tests.String(),
	} {
		if err := os.WriteFile(filepath.Join(cmd.Dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
