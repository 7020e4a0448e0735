package chc_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
)

// everyForm has each form of the language, as the printer writes it.
const everyForm = `proc "(*T).m"(n i64, "max" u8, '2 bool) (r i64 split, ok bool) open speedup
  var s i64, s'6 u48.
  requires check: n >= 0 && (n < 18446744073709551615 || !'2).
  requires sample: @even:bool(n).
  success trust #0: n != -9223372036854775808 => r - (n - 1) <= 2 * n.
  success check: ok.
  b0(n, "max") :- s = i64(n min i64("max")), trust #1: s > 0 [s, n], b1(n, _).
  b1(n, s'6) :- call even(u48(s'6 &^ (n + 1)); ok) check #2 sample #3, spawn even(_), return(n, !(n == 1)).
  b1(n, s'6) :- false, call even(1; _), fail().

proc even(n i64) (ok bool) imported
  summary true.
`

func TestPrintWhatWasParsed(t *testing.T) {
	prog, err := chc.Parse("// a comment\n" + everyForm)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(everyForm, prog.String()); diff != "" {
		t.Error(diff)
	}
}

// The text of a random program must mean what the program did.
func TestParseWhatWasPrinted(t *testing.T) {
	from, to := chctest.Seeds(300)
	for seed := from; seed < to; seed++ {
		prog := chctest.Program(rand.New(rand.NewPCG(seed, 0)), false)
		parsed, err := chc.Parse(prog.String())
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, prog)
		}
		if diff := cmp.Diff(prog.String(), parsed.String()) + cmp.Diff(run(prog), run(parsed)); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
	}
}

// run returns the calls and returns of a few seeded runs.
func run(prog *chc.Program) (trace []string) {
	note := func(p *chc.Proc, values []num.Int) { trace = append(trace, fmt.Sprint(p.Name, values)) }
	m := &chctest.Machine{
		Rand: rand.New(rand.NewPCG(0, 0)), Called: note, Returned: note,
		Tested: func(site chc.Site, conjunct int, _ []num.Int) { trace = append(trace, fmt.Sprint(site, conjunct)) },
		Passed: func(*chc.Proc, *chc.Literal, []num.Int) {},
	}
	for range 3 {
		m.Run(prog.Procs[0])
	}
	return trace
}

func TestClausesShareTheirFirstLiterals(t *testing.T) {
	prog, err := chc.Parse("proc f(x i8) b0(x) :- x > 0, x < 9, x == 1, return(). b0(x) :- x > 0, x < 9, x == 2, return().")
	if err != nil {
		t.Fatal(err)
	}
	block, literals := prog.Procs[0].Blocks[0], 0
	if block.Literals(func(*chc.Literal) { literals++ }); block.Shared() != 2 || literals != 4 {
		t.Errorf("%d of %d literals are shared, want 2 of 4", block.Shared(), literals)
	}
}

func TestBadText(t *testing.T) {
	const f = "proc f(x i8, b bool) (r i8) var y i8. "
	for _, test := range [][2]string{
		{"func f()", `1:1: found "func", want "proc"`},
		{"proc f()\nproc f()", "2:7: procedure f is declared twice"},
		{`proc "f()`, "malformed quoted name"},
		{"proc call()", `found "call", want a name`},
		{"proc f(x i65)", `found "i65", want a type`},
		{"proc f(x i8, x u8)", "variable x is declared twice"},
		{f + "requires maybe: b.", "want check, trust or sample"},
		{f + "requires check: b. requires check: b.", "a second requires of status check"},
		{f + "success check #x: b.", "want the number of a site"},
		{f + "summary z.", `found "z", want a declared variable`},
		{f + "summary x < 18446744073709551616.", "64-bit number"},
		{f + "summary x < -9223372036854775809.", "64-bit number"},
		{f + "summary " + strings.Repeat("(", 1e6), "nested more than 2000 deep"},
		{f + "summary b" + strings.Repeat(" && b", 1e6), "nested more than 2000 deep"},
		{f + "b1() :- fail().", "want a clause of a block up to b0"},
		{f + "b0(x) :- fail(). b0() :- fail().", "differ in their parameters"},
		{f + "b0() :- b,", `found "", want`},

		{f + "requires check: r > 0.", "procedure f: a precondition uses an output"},
		{f + "success check: r > 0 => b.", "a precondition uses an output"},
		{f + "summary x.", "a condition and an integer are confused"},
		{f + "summary b + 1 > 0.", "a condition and an integer are confused"},
		{f + "summary x / 2 > 0.", "only +, - and * can be exact"},
		{f + "summary bool(x).", "a conversion or negation is of the wrong type"},
		{f + "summary @f:bool(x, b).", "a property is of the wrong type"},
		{f + "b0(x, x) :- fail().", "a block repeats a parameter"},
		{f + "b0(y) :- fail().", "a parameter of the entry block is not an input"},
		{f + "b0() :- b0().", "b0: a clause goes to the entry block or to none"},
		{f + "b0() :- b1().", "a clause goes to the entry block or to none"},
		{f + "b0(x) :- b1(1). b1(x) :- fail().", "an input is passed another value"},
		{f + "b0() :- return().", "wrong number of arguments"},
		{f + "b0() :- y > 0, y = 1, fail().", "a variable is assigned after it is bound"},
		{f + "b0() :- x = 1, fail().", "a variable is assigned after it is bound"},
		{f + "b0() :- call g(), fail().", "procedure g is not declared"},
		{f + "b0() :- call f(x, b), fail().", "a call has the wrong number of outputs"},
		{f + "b0() :- call f(x, b; b), fail().", "an output is of the wrong type"},
		{f + "b0() :- spawn f(x, b; y), fail().", "a spawn has outputs"},
		{f + "b0() :- check: b [_], fail().", "an operand is missing"},
	} {
		if _, err := chc.Parse(test[0]); err == nil || !strings.Contains(err.Error(), test[1]) {
			t.Errorf("%.100s: error is %v, want %s", test[0], err, test[1])
		}
	}
}

// TestBadPrograms has the faults that no text can have.
func TestBadPrograms(t *testing.T) {
	first := func(p *chc.Proc) *chc.Literal { return p.Blocks[0].Clauses[0].Body[0] }
	for want, spoil := range map[string]func(*chc.Proc){
		"inputs or outputs are not declared": func(p *chc.Proc) { p.NumOut = 9 },
		"a variable has no type":             func(p *chc.Proc) { p.Vars[0].Type = chc.Exact },
		"a variable is not declared":         func(p *chc.Proc) { first(p).Var = 9 },
		"a variable is used at another type": func(p *chc.Proc) { p.Vars[0].Type.Bits = 8 },
		"a block has no clause":              func(p *chc.Proc) { p.Blocks[1].Clauses = nil },
		"a literal is of no known kind":      func(p *chc.Proc) { first(p).Kind = 9 },
		"a call has no callee":               func(p *chc.Proc) { first(p).Kind = chc.Call },
		"an operand is missing":              func(p *chc.Proc) { first(p).Expr.Y = nil },
		"an operation is of the wrong type":  func(p *chc.Proc) { first(p).Expr.Op = chc.Lt },
		"a property has no callee":           func(p *chc.Proc) { first(p).Expr.Op = chc.Property },
		"a status is of no known kind":       func(p *chc.Proc) { p.Assertions[0].Status = chc.NumStatuses },
	} {
		prog, err := chc.Parse(everyForm)
		if err != nil {
			t.Fatal(err)
		}
		spoil(prog.Procs[0])
		if err := prog.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error is %v, want %s", err, want)
		}
	}
}

// FuzzParse checks that what parses can be printed, parsed again and solved.
func FuzzParse(f *testing.F) {
	f.Add(everyForm)
	files, _ := filepath.Glob("../../fixpoint/testdata/paper/*.chc")
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(regexp.MustCompile(`//.*\n`).ReplaceAllString(string(text), ""))
	}
	f.Fuzz(func(t *testing.T, text string) {
		prog, err := chc.Parse(text)
		if err != nil {
			return
		}
		printed := prog.String()
		if again, err := chc.Parse(printed); err != nil || again.String() != printed {
			t.Fatalf("error %v, or a change, in reading\n%s", err, printed)
		}
		d, _ := domains.New()
		for p, table := range fixpoint.Solve(prog, fixpoint.Options{Domain: d}).Tables {
			if strings.HasPrefix(table.Reason, "internal") {
				t.Fatalf("%s: %s", p.Name, table.Reason)
			}
		}
	})
}
