package smt_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/smt"
)

func needZ3(t *testing.T) {
	if !chctest.HasZ3() {
		t.Skip("z3 is not installed")
	}
}

// ask gives z3 a program whose first procedure is called with any arguments.
func ask(t *testing.T, text string, problem smt.Problem) chctest.Answer {
	t.Helper()
	prog, err := chc.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	problem.Roots = []smt.Root{{Proc: prog.Procs[0]}}
	answer, err := chctest.Z3(problem.Script(), 50_000_000)
	if err != nil {
		t.Fatal(err)
	}
	return answer
}

// In each program site 0 cannot fail, and site 1 can.
var programs = map[string]string{
	"loop": `
proc f(n u49) open
  var i i64.
  b0(n) :- b1(0, n).
  b1(i, n) :- i < n, check #0: 0 <= i, sample #1: i + 1 < n, b1(i64(i + 1), n).
  b1(i, n) :- !(i < n), return().`,
	"wrap": `
proc f(x i8) open
  b0(x) :- x > 0, sample #0: x + 1 > 0, sample #1: i8(x + 1) > 0, return().`,
	"contract": `
proc f(x i64) open
  var r i64.
  b0(x) :- call g(x; r) check #1, sample #0: r > 0, return().
proc g(x i64) (r i64)
  requires check: x > 0.
  success trust: r >= x.`,
	"assertion": `
proc f(x i64) (r i64) open
  success check #0: x > 0 => r > 0.
  success check #1: r > 0.
  b0(x) :- return(x).`,
	"spawn": `
proc f(x i64) open
  b0(x) :- spawn g(x), sample #1: x > 0, return().
proc g(x i64)
  requires check: x > 0.
  b0(x) :- check #0: x > 0, return().`,
	"property that panics": `
proc f(x i64) open
  b0(x) :- sample #0: x <= 0 || @ok:bool(x), sample #1: @ok:bool(x), return().
proc ok(x i64) (r bool)
  b0(x) :- call g(x), return(true).
proc g(x i64)
  b0(x) :- check: x > 0, return().`,
}

func TestPrograms(t *testing.T) {
	needZ3(t)
	for name, text := range programs {
		for site, want := range []chctest.Answer{chctest.Safe, chctest.Unsafe} {
			if got := ask(t, text, smt.Problem{Asks: func(s chc.Site) bool { return int(s) == site }}); got != want {
				t.Errorf("%s, site %d: got %s, want %s", name, site, got, want)
			}
		}
	}
	if got := ask(t, programs["wrap"], smt.Problem{Ideal: true}); got != chctest.Safe {
		t.Errorf("with ideal integers: got %s, want %s", got, chctest.Safe)
	}
}

// Each operation must have a result, and only the one that concrete runs compute.
func TestOperations(t *testing.T) {
	needZ3(t)
	r := rand.New(rand.NewPCG(1, 0))
	types := []chc.Type{{Bits: 8, Signed: true}, {Bits: 8}, {Bits: 64, Signed: true}}
	for op := chc.Add; op <= chc.Max; op++ {
		body := ""
		for _, typ := range slices.Repeat(types, 2) {
			x, y := chctest.Random(r, typ), chctest.Random(r, typ)
			z, _ := chctest.Arithmetic(op, typ, x, y)
			body += fmt.Sprintf("sample #0: %s(%s %s %s) == %s, ", typ, x, op, operand(r, y), z)
		}
		text := "proc f() open\n b0() :- " + body + "sample #1: false, return()."
		for site, want := range []chctest.Answer{chctest.Safe, chctest.Unsafe} {
			if got := ask(t, text, smt.Problem{Asks: func(s chc.Site) bool { return int(s) == site }}); got != want {
				t.Errorf("site %d: got %s, want %s in\n%s", site, got, want, text)
			}
		}
	}
}

// operand writes x as a constant or as a sum, since shifts and masks are written differently for a constant.
func operand(r *rand.Rand, x num.Int) string {
	if r.IntN(2) == 0 {
		return x.String()
	}
	return fmt.Sprintf("(%s + 0)", x)
}
