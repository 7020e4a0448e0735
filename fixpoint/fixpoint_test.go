package fixpoint_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/num"
)

// wantLine matches "// want OPTIONS: STATUS #N #N, STATUS #N" in a file of clauses.
var wantLine = regexp.MustCompile(`(?m)^// want ?(.*): (.*)$`)

// TestFiles solves each file in testdata once for each of its want lines. The
// files' programs are separated by lines of dashes, and number their own sites.
func TestFiles(t *testing.T) {
	files, _ := filepath.Glob("testdata/*.chc")
	paper, _ := filepath.Glob("testdata/paper/*.chc")
	if len(files) == 0 || len(paper) == 0 {
		t.Fatal("testdata is missing")
	}
	for _, file := range append(files, paper...) {
		line := 1
		for text := range strings.SplitSeq(read(t, file), "// ---\n") {
			t.Run(fmt.Sprintf("%s:%d", strings.TrimPrefix(filepath.ToSlash(file), "testdata/"), line), func(t *testing.T) {
				wants := wantLine.FindAllStringSubmatch(text, -1)
				if len(wants) == 0 {
					t.Fatal("no want line")
				}
				for _, want := range wants {
					checkWant(t, parse(t, text), want[1], want[2])
				}
			})
			line += strings.Count(text, "\n") + 1
		}
	}
}

func checkWant(t *testing.T, prog *chc.Program, flags, want string) {
	result := solve(t, prog, options(t, flags))
	for group := range strings.SplitSeq(want, ", ") {
		words := strings.Fields(group)
		for _, word := range words[1:] {
			site, err := strconv.Atoi(strings.TrimPrefix(word, "#"))
			if err != nil {
				t.Fatal(err)
			}
			if got := status(result.Verdicts[chc.Site(site)]); got != words[0] {
				t.Errorf("with options %q, site %s is %s, want %s", flags, word, got, words[0])
			}
		}
	}
}

func read(t testing.TB, file string) string {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func parse(t testing.TB, text string) *chc.Program {
	t.Helper()
	prog, err := chc.Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return prog
}

// options reads words that name domains, or are ideal, speedup or thorough.
func options(t testing.TB, flags string) (opts fixpoint.Options) {
	t.Helper()
	names := slices.DeleteFunc(strings.Fields(flags), func(word string) bool {
		flag := map[string]*bool{"ideal": &opts.Ideal, "speedup": &opts.Speedup, "thorough": &opts.Thorough}[word]
		if flag != nil {
			*flag = true
		}
		return flag != nil
	})
	var err error
	if opts.Domain, err = domains.New(names...); err != nil {
		t.Fatal(err)
	}
	return opts
}

// solve is Solve, for a program in which no procedure should be given up.
func solve(t testing.TB, prog *chc.Program, opts fixpoint.Options) *fixpoint.Result {
	t.Helper()
	result := fixpoint.Solve(prog, opts)
	for _, p := range prog.Procs {
		if reason := result.Tables[p].Reason; reason != "" {
			t.Fatalf("%s: %s", p.Name, reason)
		}
	}
	return result
}

func status(v *fixpoint.Verdict) string {
	switch {
	case v == nil:
		return "unreachable"
	case !v.MayFail:
		return "proved"
	case !v.MayPass:
		return "always-fails"
	}
	return "unknown"
}

func TestSpeedupCutsSteps(t *testing.T) {
	prog := parse(t, read(t, "testdata/paper/speedup.chc"))
	refined, replaced := solve(t, prog, options(t, "")), solve(t, prog, options(t, "speedup"))
	t.Logf("%d steps, and %d under speed-up", refined.Steps, replaced.Steps)
	if 2*replaced.Steps > refined.Steps {
		t.Error("speed-up does not halve the steps")
	}
}

func TestContextsAreKeptApart(t *testing.T) {
	prog := parse(t, `
proc main() open
  b0() :- call at(1, 2), call at(10, 20), return().
proc at(i i64, n i64)
  b0(i, n) :- check #0: i < n, return().`)
	var got []string
	for _, e := range solve(t, prog, options(t, "interval")).Tables[prog.Procs[1]].Contexts {
		got = append(got, fmt.Sprint(values(e.Call, 0), values(e.Call, 1)))
	}
	if want := []string{"{1 1} {2 2}", "{10 10} {20 20}"}; !slices.Equal(got, want) {
		t.Errorf("contexts are %q, want %q", got, want)
	}
}

func values(s domains.State, v num.Var) num.Interval {
	return s.Range(num.Variable(v), num.Interval{})
}

func TestVerdictSaysWhatIsKnown(t *testing.T) {
	v := solve(t, parse(t, `
proc f(i i64) open
  b0(i) :- 0 <= i && i <= 8, check #0: 0 <= i && i < 8 [i], return().`), options(t, "")).Verdicts[0]
	if got := fmt.Sprint(values(v.Known, 0)); got != "{0 8}" || v.Unproved != 0b10 {
		t.Errorf("i is in %s and conjuncts %b are unproved, want {0 8} and 10", got, v.Unproved)
	}
}

func TestFatalCalls(t *testing.T) {
	prog := parse(t, `
proc bad() open
  b0() :- call outer(8), return().
proc good(i i64) open
  b0(i) :- call outer(7), call outer(i), return().
proc outer(i i64) open
  b0(i) :- call at(i, 8), return().
proc at(i i64, n i64) open
  b0(i, n) :- check #0: 0 <= i && i < n, return().`)
	result := solve(t, prog, options(t, ""))
	fatal := result.Tables[prog.Procs[0]].FatalCalls
	if len(fatal) != 1 || fatal[0].Proc.Name != "at" || fatal[0].Site != 0 || fatal[0].Unproved != 0b10 || fatal[0].Call.Callee.Name != "outer" {
		t.Errorf("fatal calls of bad are %+v, want its call of outer, for the second half of site 0", fatal)
	}
	for _, p := range prog.Procs[1:] {
		if fatal := result.Tables[p].FatalCalls; len(fatal) > 0 {
			t.Errorf("%s has fatal calls %+v", p.Name, fatal)
		}
	}
}
