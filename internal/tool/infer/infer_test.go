package infer_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/infer"
)

// inferred matches the lines of a test case that infer is to add.
var inferred = regexp.MustCompile(`(?m)^\+.*\n`)

// TestContracts runs on each module in testdata, first without the lines that
// start with a plus sign, and then, to see that nothing changes, with them.
func TestContracts(t *testing.T) {
	names, err := filepath.Glob("testdata/*.txtar")
	if err != nil || len(names) == 0 {
		t.Fatalf("no test cases: %v", err)
	}
	for _, name := range names {
		t.Run(filepath.Base(name), func(t *testing.T) {
			archive, err := txtar.ParseFile(name)
			if err != nil {
				t.Fatal(err)
			}
			withNil := bytes.Contains(archive.Comment, []byte("under -nil"))
			archive.Comment = nil
			dir := testmod.Write(t, inferred.ReplaceAllString(string(txtar.Format(archive)), ""))
			prog, err := driver.Load(driver.Config{Dir: dir, Tests: true, Options: options.Options{Nil: withNil}}, "./...")
			if err != nil {
				t.Fatal(err)
			}
			sources := make(map[string][]byte)
			for _, file := range archive.Files {
				path := filepath.Join(dir, file.Name)
				if sources[path], err = os.ReadFile(path); err != nil {
					t.Fatal(err)
				}
			}

			edited, err := infer.Contracts(prog, sources)
			if err != nil {
				t.Fatal(err)
			}
			for _, file := range archive.Files {
				path := filepath.Join(dir, file.Name)
				if edited[path] != nil {
					sources[path] = edited[path]
				}
				want := strings.ReplaceAll(string(file.Data), "\n+", "\n")
				if diff := cmp.Diff(strings.Split(want, "\n"), strings.Split(string(sources[path]), "\n")); diff != "" {
					t.Errorf("%s (-want +got):\n%s", file.Name, diff)
				}
			}
			if again, err := infer.Contracts(prog, sources); len(again) > 0 || err != nil {
				t.Errorf("a second run gives %q, %v", again, err)
			}
		})
	}
}
