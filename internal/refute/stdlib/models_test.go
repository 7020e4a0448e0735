package stdlib_test

import (
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/runtest"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
	"github.com/go-aivet/aivet/internal/refute/world"
)

var loadPrograms = sync.OnceValues(func() (*runtest.Package, error) { return runtest.Load("programs_test.go") })

func newMachine(t *testing.T, load func() (*runtest.Package, error)) *stdlib.Machine {
	pkg, err := load()
	if err != nil {
		t.Fatal(err)
	}
	return pkg.Machine()
}

func interpreted(m *stdlib.Machine, fn func(string) string, s string) string {
	return runtest.Interpreted(m, runtest.NameOf(fn), func() []interp.Value { return []interp.Value{interp.String(s, interp.NewTag(1))} })
}

var texts = []string{
	"", "a", " ", "12", "-7,300", "1, 2", "999", "N", "é λx;\xff", "one two\r\n\nthree", "a,\"b\"\"\n\",c\nd,e,f\n", "x,y\nz", "\"", "YWJj",
	"2024-02-29", "2023-02-29", "-n 4 -v rest -d", "-n=x", "--d=1m -- -v", "-q", "10.0.0.1:80", "[::1]:x", strings.Repeat("long line ", 8),
}

var xmlTexts = []string{
	"", "<r/>", "<q/>", "<r id='3'><i>x<n>4</n></i><i/><a><b>&lt;</b></a></r>", `<r id="300"/>`, "<r><i><n>-1</n></i></r>", "<r><i>", "<r><a/></r><r/>",
}

// randomJSON returns a message that is mostly valid, and mostly has the keys of the programs' types.
func randomJSON(r *rand.Rand, depth int) string {
	pick := func(choices string) string {
		words := strings.Fields(choices)
		return words[r.IntN(len(words))]
	}
	kind := r.IntN(2 + 3*depth)
	if kind < 2 {
		return pick(`null null true false 0 1 -1 1.5 300 1e2 "" "a" "AQI=" "\u00e9\n" "é" [] {} tru`)
	}
	var parts []string
	for range r.IntN(4) {
		part := randomJSON(r, depth-1)
		if kind > 2 {
			part = `"` + pick("a A b B B c d e f g h i deep skip other") + `" : ` + part
		}
		parts = append(parts, part)
	}
	if kind > 2 {
		return "{" + strings.Join(parts, ",") + "}"
	}
	return "[ " + strings.Join(parts, ", ") + "]"
}

func TestModelsAgreeWithTheRealFunctions(t *testing.T) {
	jsonTexts := append([]string{`{"j":{"1":{"b":[2]}}}`, `{"a":`, ` {"B":[1e50]} `, `{"Deep":1,"deep":2}`}, texts[:5]...)
	r := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		jsonTexts = append(jsonTexts, randomJSON(r, 3))
	}
	m := newMachine(t, loadPrograms)
	for _, group := range []struct {
		inputs   []string
		programs []func(string) string
	}{
		{jsonTexts, []func(string) string{jsonStruct, jsonAny, jsonStream}},
		{xmlTexts, []func(string) string{xmlStruct}},
		{texts, []func(string) string{
			csvRecords, scanLines, scanValues, readStream, parseFlags, formatValues, wrapErrors, logLines, transformText, sortAndCollect,
			growBuilder, parseTime, parseAddresses, shareWork, setByReflection,
		}},
	} {
		for _, fn := range group.programs {
			t.Run(runtest.NameOf(fn), func(t *testing.T) {
				var stops []string
				for i, s := range group.inputs {
					m.Symbolic = i%2 == 1
					got, want := interpreted(m, fn, s), runtest.Compiled(func() string { return fn(s) })
					if strings.HasPrefix(got, runtest.Stops) {
						stops = append(stops, s+" "+got)
					} else if got != want {
						t.Fatalf("on %q:\ninterpreted: %s\ncompiled:    %s", s, got, want)
					}
				}
				if len(stops) > len(group.inputs)/20 {
					t.Errorf("%d of %d runs stop, first on %s", len(stops), len(group.inputs), stops[0])
				}
			})
		}
	}
}

func TestModelsStopWhereTheyWouldGuess(t *testing.T) {
	m := newMachine(t, loadPrograms)
	m.World = func(world.Question) (world.State, interp.Value) { return world.Present, interp.Value{} }
	for _, fn := range stoppers {
		if got := interpreted(m, fn, "a"); !strings.HasPrefix(got, runtest.Stops) {
			t.Errorf("%s: %s, want it to stop", runtest.NameOf(fn), got)
		}
	}
}
