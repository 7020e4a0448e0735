package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/testmod"
)

// runCaptured returns the exit code of a command line, and all that it prints.
func runCaptured(t *testing.T, args ...string) (int, string) {
	t.Helper()
	out, err := os.Create(filepath.Join(t.TempDir(), "out"))
	if err != nil {
		t.Fatal(err)
	}
	defer out.Close()
	defer func(stdout, stderr *os.File) { os.Stdout, os.Stderr = stdout, stderr }(os.Stdout, os.Stderr)
	os.Stdout, os.Stderr = out, out
	code := Main(args)
	text, err := os.ReadFile(out.Name())
	if err != nil {
		t.Fatal(err)
	}
	return code, string(text)
}

// The run ends as soon as both sites have failed.
func TestFuzzWritesTestsForWhatTheBaselineLacks(t *testing.T) {
	t.Setenv("AIVET_CACHE", "off")
	t.Chdir(testmod.Write(t, `
-- go.mod --
module example.com/m

go 1.16
-- p.go --
package p

func Old(b []byte) (byte, error) { return b[0], nil }
`))
	if code, out := runCaptured(t, "baseline", "-strict"); code != 0 {
		t.Fatalf("baseline: exit %d: %s", code, out)
	}
	if err := os.WriteFile("new.go", []byte("package p\n\nfunc New(s string) (string, error) { return s[1:], nil }\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	code, out := runCaptured(t, "fuzz", "-w", "-time=4m")
	for _, want := range []string{
		`new.go:3:46: s[1:]: slice bounds out of range [1:0]: p.New("") panics`,
		"reached 2 of 2 open sites, 2 failed; in the baseline: 1",
	} {
		if code != exitFindings || !strings.Contains(out, want) || strings.Contains(out, "p.Old") {
			t.Fatalf("exit %d, want %d and only %q in:\n%s", code, exitFindings, want, out)
		}
	}
	written, _ := filepath.Glob("*_test.go")
	output, err := exec.Command("go", "test", "-vet=off").CombinedOutput()
	if len(written) != 1 || err == nil || !strings.Contains(string(output), "new.go:3") {
		t.Errorf("it wrote %q, and go test says %v:\n%s", written, err, output)
	}
}
