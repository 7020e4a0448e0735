package report_test

import (
	"bytes"
	"encoding/json"
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/report"
)

type sarifResult struct {
	RuleID    string
	Locations []struct {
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
