package fuzz

// This file runs the go command and the test binaries, in the scratch directory.

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/tool/gocmd"
)

// command returns one that keeps its temporary files in the scratch directory,
// and whose processes all end with ctx.
func (s *Session) command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env = os.Environ()
	for _, variable := range []string{"TMPDIR", "TMP", "GOTMPDIR"} {
		cmd.Env = append(cmd.Env, variable+"="+s.scratch)
	}
	cmd.Cancel, cmd.WaitDelay = func() error { return killGroup(cmd.Process) }, time.Second
	inOwnGroup(cmd)
	return cmd
}

// A tail keeps the end of a process's output, where a panic is. The code under test may print without end.
type tail struct{ bytes.Buffer }

const tailSize = 256 << 10

func (t *tail) Write(p []byte) (int, error) {
	t.Next(max(t.Len()-tailSize, 0))
	return t.Buffer.Write(p)
}

// run returns the output of cmd, and leaves none of its processes behind.
func run(cmd *exec.Cmd) (string, error) {
	out := new(tail)
	writer := struct{ io.Writer }{out} // without the buffer's ReadFrom
	cmd.Stdout, cmd.Stderr = writer, writer
	err := cmd.Run()
	if cmd.Process != nil {
		killGroup(cmd.Process) // it fails if all have ended
	}
	return out.String(), err
}

// compile builds the test binary of a package in a new directory, and returns its name.
func (s *Session) compile(ctx context.Context, pkg *packages.Package, files overlay, flags ...string) (string, error) {
	dir, err := os.MkdirTemp(s.scratch, "build")
	if err != nil {
		return "", err
	}
	overlayName, err := gocmd.WriteOverlay(dir, files)
	if err != nil {
		return "", err
	}
	binary := filepath.Join(dir, "test.exe")
	// Stack traces must have the files' real names. The linker's time goes mostly to debugging tables.
	args := []string{"test", "-c", "-o", binary, "-overlay", overlayName, "-vet=off", "-trimpath=false", "-ldflags=-s -w"}
	out, err := run(s.command(ctx, "go", slices.Concat(args, s.BuildFlags, flags, []string{pkg.PkgPath})...))
	if err != nil {
		return "", fmt.Errorf("building the targets of %s: %w\n%s", pkg.PkgPath, err, strings.TrimSpace(out))
	}
	return binary, nil
}

// coverageFlags instrument the main module as go test -fuzz does. That would take in the standard
// library and all dependencies too, and the fuzzer reads every counter after every input.
func (s *Session) coverageFlags(pkg *packages.Package) []string {
	return []string{"-gcflags=" + pkg.Module.Path + "/...=-d=libfuzzer", "-gcflags=" + s.build.SupportPath + "/...="}
}
