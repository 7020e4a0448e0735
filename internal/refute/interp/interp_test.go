package interp_test

import (
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/runtest"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
)

var loadPrograms = sync.OnceValues(func() (*runtest.Package, error) {
	return runtest.Load("programs_test.go")
})

func newMachine(t testing.TB) *stdlib.Machine {
	pkg, err := loadPrograms()
	if err != nil {
		t.Fatal(err)
	}
	return pkg.Machine()
}

// interpreted says how a call of fn ends. Its arguments are the input's nodes 1 and 2.
func interpreted(m *stdlib.Machine, fn func(a, b int) int, a, b int) string {
	return runtest.Interpreted(m, runtest.NameOf(fn), func() []interp.Value {
		return []interp.Value{interp.Int(int64(a), interp.NewTag(1)), interp.Int(int64(b), interp.NewTag(2))}
	})
}

func TestRunsAgreeWithCompiledCode(t *testing.T) {
	numbers := []int{math.MinInt, -129, -128, -2, -1, 0, 1, 2, 3, 4, 5, 32, 44, 63, 64, 127, 128, 233, 256, 0xd800, math.MaxInt32, math.MaxInt}
	m := newMachine(t)
	for _, fn := range compiled {
		t.Run(runtest.NameOf(fn), func(t *testing.T) {
			for i, a := range numbers {
				for j, b := range numbers {
					m.Symbolic = (i+j)%2 == 1
					if got, want := interpreted(m, fn, a, b), runtest.Compiled(func() int { return fn(a, b) }); got != want {
						t.Fatalf("(%d, %d): interpreted: %s; compiled: %s", a, b, got, want)
					}
				}
			}
		})
	}
}

func TestRunsStopAtWhatIsNotExact(t *testing.T) {
	m := newMachine(t)
	for _, fn := range stoppers {
		if got := interpreted(m, fn, 0, 0); !strings.HasPrefix(got, runtest.Stops) {
			t.Errorf("%s(0, 0): %s, want it to stop", runtest.NameOf(fn), got)
		}
	}
}

func TestEachRunStartsFromTheInitialState(t *testing.T) {
	m := newMachine(t)
	for range 3 {
		if got := interpreted(m, countCalls, 0, 0); got != "5" {
			t.Errorf("countCalls: %s, want 5", got)
		}
	}
}

func TestInitialisationLosesOnlyWhatItMayHaveWritten(t *testing.T) {
	pkg, err := runtest.Load("testdata/initialisers.go")
	if err != nil {
		t.Fatal(err)
	}
	m := pkg.Machine()
	for _, name := range m.Program().Types().Scope().Names() {
		got := ""
		if strings.HasPrefix(name, "Kept") || strings.HasPrefix(name, "Lost") {
			got = runtest.Interpreted(m, name, func() []interp.Value { return nil })
		}
		if strings.HasPrefix(name, "Kept") && got != "1" || strings.HasPrefix(name, "Lost") && !strings.HasPrefix(got, runtest.Stops) {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestAnnotations(t *testing.T) {
	pkg, err := runtest.Load("testdata/annotations.go")
	if err != nil {
		t.Fatal(err)
	}
	m := pkg.Machine()
	for _, name := range []string{"Elements", "Entries", "Runes", "Numbers", "Precondition", "Old", "Next", "MendedInTime"} {
		for n, want := range map[int64]string{2: "2", 3: runtest.Breaks} {
			if got := runtest.Interpreted(m, name, func() []interp.Value { return []interp.Value{interp.Int(n, 0)} }); got != want {
				t.Errorf("%s(%d): %s, want %s", name, n, got, want)
			}
		}
	}
	got := runtest.Interpreted(m, "Next", func() []interp.Value { return []interp.Value{interp.Int(9, 0)} })
	if !strings.HasPrefix(got, runtest.Stops) {
		t.Errorf("Next(9): %s, want an argument that breaks its invariant to stop the run", got)
	}
}

func BenchmarkRun(b *testing.B) {
	for _, fn := range []func(a, b int) int{sameRunes, sameCopies, sameText} {
		b.Run(runtest.NameOf(fn), func(b *testing.B) {
			m, steps := newMachine(b), 0
			_, name := runtest.Find(m, runtest.NameOf(fn))
			for b.Loop() {
				steps += m.Run(100_000, func() { m.Call(name, interp.Int('x', 0), interp.Int('y', 0)) }).Steps
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(steps), "ns/step")
		})
	}
}
