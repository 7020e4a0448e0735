package report_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/passes"
)

func TestOffAndIgnores(t *testing.T) {
	const source = `package m

//ai:option off
//ai:ensures result > 0
func Off(a []int) int { return func() int { return a[len(a)] }() }

//ai:ignore index the caller knows
func Whole(a []int, n int) int { return a[0] + func() int { return a[1] }() / n }

//ai:ignore slice there is none
func Spare(a []int) int { return a[2] }

//ai:ignore nil never passed
//ai:ignore type always an int
func Deref(p *int, m map[int]int, v any) { m[*p] = v.(int) }

//ai:trust ensures result > 0 // because a square is not negative
func Reasoned(x float32) int { if x*x < 0 { return 0 }; return 1 }

//ai:trust ensures result > 0
func Bare(x float32) int { if x*x < 0 { return 0 }; return 1 }
`
	want := []string{
		"Whole divide (func() int literal)() / n", "Spare slice //ai:ignore", "Spare index a[2]", "Deref nilmap m[*p]",
		"Bare assert trust ensures result > 0",
	}
	if diff := cmp.Diff(want, check(t, source, options.Options{Strict: true, Nil: true}, passes.All...)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	if got := check(t, "//ai:option off\n"+source+"//ai:chek true\n", options.Options{Strict: true}, passes.All...); len(got) != 1 || strings.Contains(got[0], " ") {
		t.Errorf("with the package off, got %q, want the malformed annotation alone", got)
	}
}

func TestNilSitesAreListedOnRequest(t *testing.T) {
	dir := testmod.Write(t, `
-- m.go --
package m

func Open(p *int) int { return *p }

func Bug() { var m map[int]int; m[0] = 1 }

//ai:option nil
func Asked(v any) int { return v.(int) }
`)
	for _, test := range []struct {
		with options.Options
		want string
	}{
		{options.Options{Strict: true}, "Bug Asked"},
		{options.Options{Strict: true, Nil: true}, "Open Bug Asked"},
	} {
		pkg := collect(t, dir, test.with, ".").Packages[0]
		var listed, reported []string
		for _, s := range pkg.Sites {
			listed = append(listed, s.Func)
		}
		for _, d := range pkg.Diagnostics {
			reported = append(reported, d.Entry.Func)
		}
		if strings.Join(listed, " ") != test.want || strings.Join(reported, " ") != test.want {
			t.Errorf("with %+v, listed %v and reported %v, want %s", test.with, listed, reported, test.want)
		}
	}
}
