package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const source = `package p

func Open(s []int, i int) int { return s[i] }
func Masked(a [8]int, i int) int { return a[i&7] }
func Tail(s string) string { return s[1:] }
func None(a [8]int, m map[int]int, s []int) int { return a[1] + m[1] + len(s[:]) }
func Generic[T any](s []T) T { return s[0] }
`

func write(t *testing.T, dir string, files map[string]string) {
	files["go.mod"] = "module p\n\ngo 1.26\n"
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestNil(t *testing.T) {
	cfg := config{dir: t.TempDir(), patterns: []string{"."}, total: true}
	cfg.options.Nil = true
	write(t, cfg.dir, map[string]string{"p.go": `package p

func Open(p *int, s []int) int { return *p + s[0] }
func Tested(p *int) int {
	if p == nil {
		return 0
	}
	return *p
}
func Assert(x any) int { return x.(int) }
`})
	var got strings.Builder
	out := bufio.NewWriter(&got)
	if err := errors.Join(run(out, cfg), out.Flush()); err != nil {
		t.Fatal(err)
	}
	want := `
nil sites that aivet proves           1 of 2 (50.0%)
nilmap sites that aivet proves        0 of 0 (0.0%)
type sites that aivet proves          0 of 1 (0.0%)
nil checks that the compiler removes  1 of 2 (50.0%)
`
	if !strings.HasSuffix(got.String(), want) {
		t.Errorf("got\n%s\nwant it to end in%s", &got, want)
	}
}

func TestSavedReport(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "p.go")
	write(t, dir, map[string]string{
		"p.go": source,
		"report": fmt.Sprintf(`{"file":%q,"line":4,"col":44,"func":"Masked","kind":"index","status":"unknown","needs":["i&7 < 8"]}
			{"file":%[1]q,"line":5,"col":38,"func":"Tail","kind":"slice","status":"unreachable"}`, file),
	})
	var got strings.Builder
	out := bufio.NewWriter(&got)
	if err := run(out, config{dir: dir, patterns: []string{"."}, report: filepath.Join(dir, "report"), list: "compiler"}); err != nil {
		t.Fatal(err)
	}
	out.Flush()
	want := file + `:4:44: Masked unknown; needs i&7 < 8
	func Masked(a [8]int, i int) int { return a‸[i&7] }
package  sites  aivet      compiler   aivet alone  compiler alone
p        3      1 (33.3%)  1 (33.3%)  1 (33.3%)    1 (33.3%)
total    3      1 (33.3%)  1 (33.3%)  1 (33.3%)    1 (33.3%)
`
	if diff := cmp.Diff(want, got.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
