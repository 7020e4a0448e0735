package interp_test

import (
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"math"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

var sizes = types.SizesFor("gc", runtime.GOARCH)

var loadPrograms = sync.OnceValues(func() (*ssa.Package, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, "programs_test.go", nil, 0)
	if err != nil {
		return nil, err
	}
	conf := &types.Config{Importer: importer.Default(), Sizes: sizes}
	pkg, _, err := ssautil.BuildPackage(conf, fset, types.NewPackage("example.com/programs", ""), []*ast.File{file}, 0)
	return pkg, err
})

// interpreted returns a function that says how a call of the named program ends.
func interpreted(t testing.TB, name string) func(a, b int) string {
	pkg, err := loadPrograms()
	if err != nil {
		t.Fatal(err)
	}
	prog := exact.NewProgram(pkg, sizes, new(annot.Set), nil)
	prog.SetOutside = func(types.Object) bool { return false }
	machine := interp.New(prog, func(token.Pos) bool { return false })
	name = prog.Name(pkg.Func(name).Object().(*types.Func), nil)
	return func(a, b int) string {
		ending := "stops"
		out := machine.Run(100_000, func() {
			if n, known := machine.Call(name, interp.Int(int64(a), 0), interp.Int(int64(b), 0)).Int(); known {
				ending = fmt.Sprint(n)
			}
		})
		if len(out.Failures) > 0 {
			return panics[out.Failures[0].Op]
		}
		return ending
	}
}

var panics = map[exact.Op]string{
	exact.Index: "index out of range", exact.IndexAddr: "index out of range", exact.Slice: "slice bounds out of range",
	exact.ArrayPtr: "cannot convert slice", exact.MakeSlice: "makeslice", exact.Div: "divide by zero", exact.Rem: "divide by zero",
	exact.Shl: "negative shift", exact.Shr: "negative shift",
}

func native(fn func(a, b int) int, a, b int) (ending string) {
	defer func() {
		if err, ok := recover().(runtime.Error); ok {
			ending = err.Error()
			for _, text := range panics {
				if strings.Contains(err.Error(), text) {
					ending = text
				}
			}
		}
	}()
	return fmt.Sprint(fn(a, b))
}

func TestRunsAgreeWithCompiledCode(t *testing.T) {
	numbers := []int{math.MinInt, -129, -128, -2, -1, 0, 1, 2, 3, 4, 5, 32, 44, 63, 64, 127, 128, 233, 256, 0xd800, math.MaxInt32, math.MaxInt}
	for name, fn := range compiled {
		t.Run(name, func(t *testing.T) {
			run := interpreted(t, name)
			for _, a := range numbers {
				for _, b := range numbers {
					if got, want := run(a, b), native(fn, a, b); got != want {
						t.Fatalf("(%d, %d): interpreted: %s; compiled: %s", a, b, got, want)
					}
				}
			}
		})
	}
}

func nameOf(fn func(a, b int) int) string {
	name := runtime.FuncForPC(reflect.ValueOf(fn).Pointer()).Name()
	return name[strings.LastIndex(name, ".")+1:]
}

func TestRunsStopAtWhatIsNotExact(t *testing.T) {
	for _, fn := range stoppers {
		if got := interpreted(t, nameOf(fn))(0, 0); got != "stops" {
			t.Errorf("%s(0, 0): %s, want it to stop", nameOf(fn), got)
		}
	}
}

func TestEachRunStartsFromTheInitialState(t *testing.T) {
	run := interpreted(t, nameOf(countCalls))
	for range 3 {
		if got := run(0, 0); got != "3" {
			t.Errorf("countCalls: %s, want 3", got)
		}
	}
}

func BenchmarkRun(b *testing.B) {
	run := interpreted(b, "sameRunes")
	for b.Loop() {
		run('x', 'y')
	}
}
