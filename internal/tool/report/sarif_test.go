package report_test

import (
	"bytes"
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/report"
)

type sarifResult struct {
	RuleID, Level string
	Message       struct{ Text string }
	Locations     []struct {
		PhysicalLocation struct {
			ArtifactLocation struct{ URI string }
			Region           struct{ StartLine, StartColumn int }
		}
	}
	PartialFingerprints map[string]string
}

func sarifResults(t *testing.T, archive string) []sarifResult {
	t.Helper()
	dir := testmod.Write(t, archive)
	var out bytes.Buffer
	config := report.SARIF{Root: dir, Version: "test", Read: os.ReadFile, Limit: report.MaxSARIFResults}
	if _, err := config.Write(&out, collect(t, dir, options.Options{Strict: true}, "./...").Diagnostics()); err != nil {
		t.Fatal(err)
	}
	var log struct {
		Runs []struct{ Results []sarifResult }
	}
	if err := json.Unmarshal(out.Bytes(), &log); err != nil {
		t.Fatal(err)
	}
	return log.Runs[0].Results
}

func TestSARIFLocations(t *testing.T) {
	type location struct {
		Rule, URI    string
		Line, Column int
	}
	var got []location
	for _, result := range sarifResults(t, "-- sub/my file.go --\n\ufeff"+`package m; func A(a []int) int { return a[0] }
func B(é, b int) int { return len("😀") + é/b }
//line grammar.y:70
func C(s string) string { return s[1:] }
//ai:chek true
`) {
		at := result.Locations[0].PhysicalLocation
		got = append(got, location{result.RuleID, at.ArtifactLocation.URI, at.Region.StartLine, at.Region.StartColumn})
	}
	const uri = "sub/my%20file.go"
	want := []location{{"index", uri, 1, 42}, {"divide", uri, 2, 44}, {"slice", uri, 4, 35}, {"annotation", uri, 5, 6}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestFingerprintsSurviveEditsElsewhere(t *testing.T) {
	const twins = "func A(a []int) int {\n\treturn a[0]\n}\nfunc B(a []int) int {\n\treturn a[0]\n}\n"
	before := sarifResults(t, "-- m.go --\npackage m\n"+twins)
	after := sarifResults(t, "-- m.go --\npackage m\n\nfunc New(b []int) int { return b[1] }\n\n"+twins)
	if len(before) != 2 || len(after) != 3 {
		t.Fatalf("got %d and %d results, want 2 and 3", len(before), len(after))
	}
	if cmp.Equal(before[0].PartialFingerprints, before[1].PartialFingerprints) {
		t.Error("two findings share a fingerprint")
	}
	for i := range before {
		if diff := cmp.Diff(before[i].PartialFingerprints, after[i+1].PartialFingerprints); diff != "" {
			t.Errorf("(-before +after):\n%s", diff)
		}
	}
}

// writeSARIF returns the results for diagnostics about a file with the given text, and the whole log.
func writeSARIF(t *testing.T, text string, limit int, list ...report.Diagnostic) (results []sarifResult, log, omitted string) {
	t.Helper()
	var out bytes.Buffer
	omitted, err := report.SARIF{Read: fileOf(text), Limit: limit}.Write(&out, list)
	var parsed struct {
		Runs []struct{ Results []sarifResult }
	}
	if err != nil || json.Unmarshal(out.Bytes(), &parsed) != nil {
		t.Fatalf("error %v, in\n%s", err, &out)
	}
	return parsed.Runs[0].Results, out.String(), omitted
}

func TestSARIFEscapesMessages(t *testing.T) {
	got, _, _ := writeSARIF(t, "", 1, report.Diagnostic{Note: note(1, 1, 1, "f[0](1) fails: F([]int{0})")})
	if want := `f\[0\](1) fails: F(\[\]int{{0}})`; got[0].Message.Text != want {
		t.Errorf("got %s, want %s", got[0].Message.Text, want)
	}
}

// The values are those in the tests of GitHub's upload action.
func TestSARIFHasGitHubsLineHash(t *testing.T) {
	want := []string{"271789c17abda88f:1", "54703d4cd895b18:1", "180aee12dab6264:1", "a23a3dc5e078b07b:1"}
	for _, text := range []string{" a\nb\n  \t\tc\n d", " a\r\nb\r\n  \t\tc\r\n d"} {
		for i := range want {
			results, _, _ := writeSARIF(t, text, 1, report.Diagnostic{Note: note(i+1, 1, 1, "")})
			if got := results[0].PartialFingerprints["primaryLocationLineHash"]; got != want[i] {
				t.Errorf("line %d of %q: got %s, want %s", i+1, text, got, want[i])
			}
		}
	}
}

func TestSARIFKeepsTheWorstResults(t *testing.T) {
	results, log, omitted := writeSARIF(t, "", 2,
		report.Diagnostic{Note: note(1, 1, 1, "first"), Unproved: true},
		report.Diagnostic{Note: note(2, 1, 1, "second"), Unproved: true},
		report.Diagnostic{Note: note(3, 1, 1, "bug"), Test: "package m"})
	if len(results) != 2 || results[0].Message.Text != "bug" || results[1].Message.Text != "first" {
		t.Errorf("got %v", results)
	}
	if !strings.HasSuffix(omitted, "0 of level error, 1 of level warning") || !strings.Contains(log, omitted) || !strings.Contains(log, `"test": "package m"`) {
		t.Errorf("got %q, and\n%s", omitted, log)
	}
}

func TestJSONIgnoresLineComments(t *testing.T) {
	dir := testmod.Write(t, "-- m.go --\npackage m\n\n//line grammar.y:70\nfunc C(s string) string { return s[1:] }\n")
	got := collect(t, dir, options.Options{}, ".").Packages[0].Sites[0]
	if !strings.HasSuffix(got.File, "m.go") || got.Line != 4 || got.Col != 35 {
		t.Errorf("got %s:%d:%d, want m.go:4:35", got.File, got.Line, got.Col)
	}
}
