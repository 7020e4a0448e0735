package randprog_test

import (
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/randprog"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

func TestSeedFixesProgram(t *testing.T) {
	if diff := cmp.Diff(randprog.Generate(7, 50), randprog.Generate(7, 50)); diff != "" {
		t.Error(diff)
	}
}

func TestProgramsCompile(t *testing.T) {
	dir := t.TempDir()
	for seed := range uint64(7) {
		if err := randprog.Write(dir, randprog.Generate(seed, 400)); err != nil {
			t.Fatal(err)
		}
	}
	for _, arch := range []string{"amd64", "386"} {
		if _, err := driver.Run(driver.Config{Dir: dir, Env: append(os.Environ(), "GOARCH="+arch)}, nil, "./..."); err != nil {
			t.Errorf("%s: %v", arch, err)
		}
	}
}
