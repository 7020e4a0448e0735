package interp_test

import (
	"go/token"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/runtest"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
)

var loadSymbolic = sync.OnceValues(func() (*runtest.Package, error) { return runtest.Load("symbolic_programs_test.go") })

func newSymbolicMachine(t *testing.T) *stdlib.Machine {
	pkg, err := loadSymbolic()
	if err != nil {
		t.Fatal(err)
	}
	m := pkg.Machine()
	m.Symbolic = true
	return m
}

// An input has nodes 1, 2 and 3.
type input struct {
	x, y int
	s    string
}

// run returns the panic that the input leads to, or nil.
func (in input) run(m *stdlib.Machine, fn func(int, int, string) int) *interp.Failure {
	_, name := runtest.Find(m, runtest.NameOf(fn))
	out := m.Run(10_000, func() {
		m.Call(name, interp.Int(int64(in.x), interp.NewTag(1)), interp.Int(int64(in.y), interp.NewTag(2)), interp.String(in.s, interp.NewTag(3)))
	})
	if n := len(out.Failures); n > 0 && out.Failures[n-1].Op != exact.Convert {
		return &out.Failures[n-1]
	}
	return nil
}

func (in input) edited(edits []interp.Edit) input {
	for _, e := range edits {
		switch at := e.Tag.Offset(); e.Kind {
		case interp.SetNumber:
			*[]*int{1: &in.x, 2: &in.y}[e.Tag.Node()] = int(e.N)
		case interp.SetByte:
			in.s = in.s[:at] + string([]byte{byte(e.N)}) + in.s[at+1:]
		case interp.SetLength:
			in.s = (in.s + strings.Repeat("\x00", int(e.N)))[:e.N]
		case interp.SetText:
			in.s = in.s[:at] + e.Text + in.s[at+e.Len:]
		}
	}
	return in
}

func TestSolutionsAloneLeadToFailures(t *testing.T) {
	const maxRuns = 200
	m := newSymbolicMachine(t)
	for _, fn := range []func(int, int, string) int{twoEquations, packedFields, parsedNumber} {
		queue, found := []input{{s: "=1"}}, false
		for i := 0; i < min(len(queue), maxRuns) && !found; i++ {
			in := queue[i]
			if f := in.run(m, fn); f != nil && in.s != "" {
				found = strings.Contains("index out of range, slice bounds out of range, divide by zero", runtest.Compiled(func() int { return fn(in.x, in.y, in.s) }))
			}
			solutions, _ := m.Solve(100_000, func(uint32, token.Pos) bool { return true })
			for _, s := range solutions {
				if next := in.edited(s.Edits); !slices.Contains(queue, next) {
					queue = append(queue, next)
				}
			}
		}
		if !found {
			t.Errorf("%s: no failure among %#v", runtest.NameOf(fn), queue)
		}
	}
}

func TestOrigins(t *testing.T) {
	type leaves = []interp.Leaf
	m := newSymbolicMachine(t)
	for _, test := range []struct {
		fn   func(int, int, string) int
		in   input
		want interp.Origin
	}{
		{shortGuard, input{x: 1, s: "a"}, interp.Origin{Value: leaves{{Node: 1, Aspect: interp.Number, Tested: interp.Capped}}, Limit: leaves{{Node: 3, Aspect: interp.Length, Tested: interp.Floored}}}},
		{untestedResult, input{s: "a"}, interp.Origin{Value: leaves{{Node: 3, Aspect: interp.Content}}, Limit: leaves{{Node: 3, Aspect: interp.Length}}, Via: "strings.IndexByte"}},
		{missingEntry, input{}, interp.Origin{Value: leaves{{Node: 1, Aspect: interp.Number}}, Via: "map lookup"}},
		{wrappedSum, input{x: 100, y: 100}, interp.Origin{Value: leaves{{Node: 1, Aspect: interp.Number}, {Node: 2, Aspect: interp.Number}}, Wrapped: true}},
	} {
		f := test.in.run(m, test.fn)
		if f == nil {
			t.Fatalf("%s does not fail", runtest.NameOf(test.fn))
		}
		if diff := cmp.Diff(test.want, m.Origin(f), cmpopts.IgnoreTypes(token.NoPos)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", runtest.NameOf(test.fn), diff)
		}
	}
}
