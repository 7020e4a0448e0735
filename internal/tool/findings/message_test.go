package findings_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

var update = flag.Bool("update", false, "rewrite testdata/messages.golden")

// render prints diagnostics with their related positions and fixes.
func render(pkg *driver.Package) string {
	var out strings.Builder
	for _, d := range pkg.Diagnostics {
		fmt.Fprintf(&out, "%s: %s\n", placeOf(pkg, d.Pos), d.Message)
		for _, related := range d.Related {
			fmt.Fprintf(&out, "\t%s: %s\n", placeOf(pkg, related.Pos), related.Message)
		}
		for _, fix := range d.SuggestedFixes {
			fmt.Fprintf(&out, "\tfix: %s\n", fix.Message)
		}
	}
	return out.String()
}

func TestMessages(t *testing.T) {
	const golden = "testdata/messages.golden"
	var got string
	for _, pkg := range slips(t) {
		if pkg.Name == "messages" {
			got = render(pkg)
		}
	}
	if *update {
		if err := os.WriteFile(golden, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(golden)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(strings.ReplaceAll(string(want), "\r", ""), got); diff != "" {
		t.Errorf("messages differ (-want +got); go test -update accepts them:\n%s", diff)
	}
}

func TestFixesRemoveTheDiagnostic(t *testing.T) {
	const before = `package m

func Loop(row []int) (sum int) {
	for i := 0; i <= len(row); i++ {
		sum += row[i]
	}
	return sum
}

func Mirrored(row []int, i uint8) int {
	if len(row) < int(i) {
		return 0
	}
	return row[i]
}

func Header(b []byte) byte {
	if len(b) < 2 {
		return 0
	}
	first := b[2]
	return first + b[5]
}

func Share(n, parts int) int {
	if parts >= 0 {
		return n / parts
	}
	return 0
}
`
	want := strings.NewReplacer("i <= len", "i < len", "< int(i)", "<= int(i)", "< 2", "< 6", "parts >= 0", "parts > 0").Replace(before)
	got := []byte(before)
	pkg := analyzeSource(t, before, options.Options{})
	for _, d := range slices.Backward(pkg.Diagnostics) {
		for _, fix := range d.SuggestedFixes {
			edit := fix.TextEdits[0]
			got = slices.Replace(got, pkg.Fset.Position(edit.Pos).Offset, pkg.Fset.Position(edit.End).Offset, edit.NewText...)
		}
	}
	if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Fatalf("fixed source (-want +got):\n%s", diff)
	}
	if left := render(analyzeSource(t, want, options.Options{Strict: true})); left != "" {
		t.Errorf("after the fixes:\n%s", left)
	}
}

func TestFlagsSelectDiagnostics(t *testing.T) {
	const source = `package m

func At(row []int, i int) int { return row[i] }

func Narrow(n int) int8 { return int8(n) }

func Bytes(n uint16) (byte, byte) { return byte(n >> 8), byte(n) }
`
	for _, test := range []struct {
		with  options.Options
		lines []int
	}{
		{options.Options{}, nil},
		{options.Options{Strict: true}, []int{3}},
		{options.Options{Convert: true}, []int{5}},
		{options.Options{Strict: true, Convert: true}, []int{3, 5, 7}},
	} {
		pkg := analyzeSource(t, source, test.with)
		var lines []int
		for _, d := range pkg.Diagnostics {
			lines = append(lines, pkg.Fset.Position(d.Pos).Line)
		}
		if !slices.Equal(lines, test.lines) {
			t.Errorf("with %+v, want diagnostics on lines %v:\n%s", test.with, test.lines, render(pkg))
		}
	}
}

func analyzeSource(t *testing.T, source string, with options.Options) *driver.Package {
	t.Helper()
	pkgs, err := analyze(testmod.Write(t, "-- m.go --\n"+source), with)
	if err != nil {
		t.Fatal(err)
	}
	return pkgs[0]
}
