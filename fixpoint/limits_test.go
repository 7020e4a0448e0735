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
		{reason: "budget", body: nested(300)},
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

// nested returns loops within one another, each of which starts a counter anew.
func nested(depth int) string {
	var b strings.Builder
	b.WriteString("b1(i) :- b2(i). b1(i) :- return(0).\n")
	for k := 2; k < depth; k++ {
		fmt.Fprintf(&b, "b%d(i) :- i < %d, b%d(i64(i + 1)). b%[1]d(i) :- b%[4]d(i64(i + 3)).\n", k, 1000*k, k+1, k-1)
	}
	fmt.Fprintf(&b, "b%d(i) :- b%d(i).\n", depth, depth-1)
	return b.String()
}
