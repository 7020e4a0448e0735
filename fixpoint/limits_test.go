package fixpoint_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/fixpoint"
)

// around is a program with a hole for the body of "bad". Site 0 is in that
// body, site 1 in its callee, 2 and 3 in its caller, and 4 is unrelated.
const around = `
proc main() open
  var r i64.
  b0() :- call at(1), call bad(; r), sample #2: r == 0, sample #3: r - r == 0, return().
proc at(i i64)
  b0(i) :- sample #1: i == 1, return().
proc other(n u8) open
  b0(n) :- check #4: n < 256, return().
proc bad() (r i64)
  var i i64, j i64, k i64.
  b0() :- check #0: 0 < 1, call at(1), b1(0).
`

// A procedure that is given up has undecided sites, may return anything, and may call with anything.
func TestGivingUpIsLocal(t *testing.T) {
	const harmless = "b1(i) :- return(i)."
	tests := []struct {
		reason, body string
		spoil        func(*chc.Proc)
	}{
		{reason: "budget", body: slow()},
		{reason: "too large", body: "b1(i) :- j = " + strings.Repeat("i64(i64(k ^ 5) * ", 70) + "i" + strings.Repeat(")", 70) + ", return(i). "},
		{reason: "internal error", body: harmless, spoil: func(p *chc.Proc) { p.Blocks[0].Clauses[0].Args = nil }},
	}
	checkWant(t, parse(t, around+harmless), "", "proved #0 #1 #2 #3 #4")
	for _, test := range tests {
		t.Run(test.reason, func(t *testing.T) {
			prog := parse(t, around+test.body)
			if test.spoil != nil {
				test.spoil(prog.Procs[3])
			}
			result := fixpoint.Solve(prog, options(t, ""))
			if reason := result.Verdicts[0].Reason; !strings.Contains(reason, test.reason) {
				t.Errorf("reason is %q", reason)
			}
			for site, want := range []string{"unknown", "unknown", "unknown", "proved", "proved"} {
				if got := status(result.Verdicts[chc.Site(site)]); got != want {
					t.Errorf("site #%d is %s, want %s", site, got, want)
				}
			}
		})
	}
}

func TestForgettingIsSaid(t *testing.T) {
	var names, lets []string
	for i := range 60 {
		names, lets = append(names, fmt.Sprint("x", i)), append(lets, fmt.Sprintf("x%d = %[1]d", i))
	}
	uses := strings.Join(names, " >= 0, ")
	result := solve(t, parse(t, fmt.Sprintf(`
proc f(y i64) open
  var %s i64.
  b0(y) :- sample #0: y > 0, %s, sample #1: x59 == 59, %[4]s sample #2: x0 == 0, %[3]s >= 0, return().`,
		strings.Join(names, " i64, "), strings.Join(lets, ", "), uses, strings.Repeat("true, ", 10))), options(t, ""))
	for site, want := range []string{"unknown ", "proved ", "unknown the analysis relates at most 40 variables at a time, and had to forget some"} {
		if v := result.Verdicts[chc.Site(site)]; status(v)+" "+v.Reason != want {
			t.Errorf("site #%d is %s, with reason %q; want %s", site, status(v), v.Reason, want)
		}
	}
}

// slow returns three nested loops around a long block. In each,
// a change takes many rounds to pass along a row of variables.
func slow() string {
	row := func(name string) string { return strings.ReplaceAll("@0, @1, @2, @3, @4, @5, @6, @7", "@", name) }
	next := func(name string) string { return strings.ReplaceAll("@1, @2, @3, @4, @5, @6, @7, 1", "@", name) }
	x, y, z, zeros := row("x"), row("y"), row("z"), "0, 0, 0, 0, 0, 0, 0, 0"
	return fmt.Sprintf(`var %s i64.
		b1(i) :- b2(%[5]s).
		b2(%[2]s) :- return(0).
		b2(%[2]s) :- b3(%[2]s, %[5]s).
		b3(%[2]s, %[3]s) :- b2(%[6]s).
		b3(%[2]s, %[3]s) :- b4(%[2]s, %[3]s, %[5]s).
		b4(%[2]s, %[3]s, %[4]s) :- b3(%[2]s, %[7]s).
		b4(%[2]s, %[3]s, %[4]s) :- %[9]s b4(%[2]s, %[3]s, %[8]s).`,
		strings.ReplaceAll(x+", "+y+", "+z, ",", " i64,"), x, y, z, zeros, next("x"), next("y"), next("z"), strings.Repeat("true, ", 200))
}
