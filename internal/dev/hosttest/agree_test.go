package hosttest

import (
	"encoding/json"
	"fmt"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
)

func example(t testing.TB) string {
	_, files, _ := strings.Cut(read(t, "testdata", "example.txtar"), "\n\n")
	return testmod.Write(t, files)
}

// findingLine matches a diagnostic, but not the indented ones related to it.
var findingLine = regexp.MustCompile(`(?m)^\S*?([^/\s]+/[^/\s]+\.go:\d+:\d+): (\S.*)$`)

// findingsIn returns the sorted diagnostics in a tool's output, each with the last directory of its file.
func findingsIn(output string) []string {
	var findings []string
	for _, match := range findingLine.FindAllStringSubmatch(output, -1) {
		findings = append(findings, match[1]+": "+match[2])
	}
	slices.Sort(findings)
	return findings
}

func TestHostsAgree(t *testing.T) {
	for _, test := range []struct {
		flags    []string
		findings int
	}{
		{nil, 4},
		{[]string{"-strict", "-convert"}, 6},
	} {
		t.Run(fmt.Sprint(test.flags), func(t *testing.T) {
			in, aivet := command{dir: example(t)}, build(t, "cmd/aivet")
			args := append(slices.Clone(test.flags), "./...")
			want := findingsIn(in.exits(t, []int{3}, aivet, args...))
			if len(want) != test.findings {
				t.Fatalf("got %q, want %d findings", want, test.findings)
			}

			prefixed := strings.Fields(strings.ReplaceAll(strings.Join(args, " "), "-", "-aiflow."))
			for host, got := range map[string][]string{
				"go vet":        findingsIn(in.exits(t, []int{1}, "go", append([]string{"vet", "-vettool=" + aivet}, args...)...)),
				"multichecker":  findingsIn(in.exits(t, []int{3}, build(t, "examples/multichecker"), prefixed...)),
				"gopls":         goplsFindings(t, in.dir, test.flags),
				"golangci-lint": golangciFindings(t, in.dir, test.flags),
			} {
				if diff := cmp.Diff(want, got); diff != "" {
					t.Errorf("(-standalone +%s):\n%s", host, diff)
				}
			}
		})
	}
}

// TestBaselineInEveryHost changes only the baseline between runs, which no host's cache would notice by itself.
func TestBaselineInEveryHost(t *testing.T) {
	in, aivet := command{dir: example(t), env: []string{"GOPLSCACHE=" + filepath.Join(bin, "cache")}}, build(t, "cmd/aivet")
	e := startEditor(t, in.dir)
	e.open(app, read(t, in.dir, app))
	expect := func(want int) {
		t.Helper()
		for host, got := range map[string]int{
			"standalone":    len(findingsIn(in.exits(t, []int{3}, aivet, "./..."))),
			"go vet":        len(findingsIn(in.exits(t, []int{1}, "go", "vet", "-vettool="+aivet, "./..."))),
			"gopls":         len(e.diagnostics(app)),
			"gopls check":   len(regexp.MustCompile(`(?m)^\S+app.go:[-\d:]+ [^-]`).FindAllString(in.must(t, build(t, "cmd/aivet-gopls"), "check", app), -1)),
			"golangci-lint": len(golangciFindings(t, in.dir, nil)),
		} {
			if got != want {
				t.Errorf("%s has %d findings, want %d", host, got, want)
			}
		}
	}
	e.await(app, weakLoop)
	expect(4)
	in.must(t, aivet, "baseline", "./...")
	e.await(app, "no "+weakLoop)
	expect(1) // the malformed annotation

	name := filepath.Join(in.dir, "aivet.baseline")
	check(t, os.WriteFile(name, regexp.MustCompile(".*\tSum\t.*\n").ReplaceAll([]byte(read(t, name)), nil), 0o666))
	e.await(app, weakLoop, "no "+brokenContract)
	expect(2)

	check(t, os.WriteFile(name, []byte("aivet baseline 1\n=======\n"), 0o666))
	const damaged = "aivet.baseline:2: a merge conflict"
	e.await(app, damaged)
	if got := golangciFindings(t, in.dir, nil); !strings.Contains(got[0], damaged) {
		t.Errorf("golangci-lint found %q", got)
	}
}

func TestMulticheckerRunsOtherAnalyzersToo(t *testing.T) {
	in := command{dir: testmod.Write(t, `
-- m.go --
package m

func F(a []int) int { a = a; return a[len(a)] }
`)}
	out := in.exits(t, []int{3}, build(t, "examples/multichecker"), ".")
	if !strings.Contains(out, "m.go:3:23: self-assignment") || !strings.Contains(out, "m.go:3:38: a[len(a)]") {
		t.Errorf("got\n%s", out)
	}
}

func goplsFindings(t *testing.T, dir string, flags []string) []string {
	e := startEditor(t, dir, "AIVET_FLAGS="+strings.Join(flags, " "))
	var findings []string
	for _, file := range []string{"app/app.go", "pool/pool.go"} {
		text := read(t, dir, file)
		e.open(file, text)
		for _, d := range e.diagnostics(file) {
			at := d.Range.Start
			column := byteOffset(strings.Split(text, "\n")[at.Line], at.Character) + 1
			findings = append(findings, fmt.Sprintf("%s:%d:%d: %s", file, at.Line+1, column, d.Message))
		}
	}
	slices.Sort(findings)
	return findings
}

// writeGolangciConfig uses the file that the manual offers, with the given flags turned on.
func writeGolangciConfig(t *testing.T, dir string, replacements ...string) {
	config := strings.NewReplacer(replacements...).Replace(read(t, root, "docs", "golangci", ".golangci.yml"))
	check(t, os.WriteFile(filepath.Join(dir, ".golangci.yml"), []byte(config), 0o666))
}

func golangciFindings(t *testing.T, dir string, flags []string) []string {
	var replacements []string
	for _, flag := range flags {
		replacements = append(replacements, flag[1:]+": false", flag[1:]+": true")
	}
	writeGolangciConfig(t, dir, replacements...)
	in, output := command{dir, []string{"GOLANGCI_LINT_CACHE=" + filepath.Join(bin, "lint-cache")}}, filepath.Join(t.TempDir(), "out.json")
	in.exits(t, []int{1}, build(t, "cmd/aivet-golangci"), "run", "--enable-only=aivet", "--output.json.path="+output)

	var result struct {
		Issues []struct {
			Text string
			Pos  token.Position
		}
	}
	check(t, json.Unmarshal([]byte(read(t, output)), &result))
	var findings []string
	for _, issue := range result.Issues {
		if analyzer, message, _ := strings.Cut(issue.Text, ": "); !strings.HasSuffix(analyzer, "(related information)") {
			findings = append(findings, fmt.Sprintf("%s: %s", issue.Pos, message))
		}
	}
	slices.Sort(findings)
	return findings
}

func TestGolangciRefusesBadSettings(t *testing.T) {
	for bad, cause := range map[string]string{"ints: big": "want wrap or ideal", "inst: wrap": `unknown field "inst"`} {
		in := command{dir: example(t)}
		writeGolangciConfig(t, in.dir, "ints: wrap", bad)
		if out := in.exits(t, []int{3}, build(t, "cmd/aivet-golangci"), "run"); !strings.Contains(out, cause) {
			t.Errorf("with %q, got\n%s", bad, out)
		}
	}
}
