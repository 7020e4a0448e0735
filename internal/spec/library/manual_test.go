package library_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite the tables of docs/library.md")

func TestManualListsContracts(t *testing.T) {
	const manual, marker = "../../../docs/library.md", "<!-- generated -->\n"
	got, err := os.ReadFile(manual)
	if err != nil {
		t.Fatal(err)
	}
	preface, _, _ := strings.Cut(string(got), marker)
	want := preface + marker + tables(allSpecs(t))
	if *update {
		if err := os.WriteFile(manual, []byte(want), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if diff := cmp.Diff(want, string(got)); diff != "" {
		t.Errorf("%s is stale; run this test with -update (-want +got):\n%s", manual, diff)
	}
}

// tables has a table for each package, and a row for each run of equal contracts.
func tables(specs []*spec) string {
	var out strings.Builder
	var names []string
	for i, s := range specs {
		if i == 0 || specs[i-1].path != s.path {
			fmt.Fprintf(&out, "\n## %s\n\n| functions | names | requires | ensures |\n|---|---|---|---|\n", s.path)
		}
		names = append(names, s.local())
		if i+1 == len(specs) || specs[i+1].path != s.path || row(specs[i+1]) != row(s) {
			fmt.Fprintf(&out, "| %s | %s |\n", strings.Join(names, ", "), row(s))
			names = nil
		}
	}
	return out.String()
}

func row(s *spec) string {
	signature := "(" + strings.Join(s.params, ", ") + ")"
	if len(s.results) > 0 {
		signature += " (" + strings.Join(s.results, ", ") + ")"
	}
	return code(signature) + " | " + code(s.requires...) + " | " + code(s.ensures...)
}

func code(lines ...string) string {
	lines = slices.Clone(lines)
	for i, line := range lines {
		lines[i] = "`" + strings.ReplaceAll(line, "|", `\|`) + "`"
	}
	return strings.Join(lines, "<br>")
}
