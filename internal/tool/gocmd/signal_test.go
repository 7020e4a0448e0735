//go:build unix

package gocmd_test

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/testmod"
)

func TestSignalReachesTheGoCommand(t *testing.T) {
	t.Parallel()
	scratch := t.TempDir()
	cmd := exec.Command("aivet", "run", "-exec", "sh wait.sh", ".")
	cmd.Env = append(os.Environ(), "TMPDIR="+scratch)
	cmd.Dir = testmod.Write(t, `
-- wait.sh --
echo ready
read line
-- main.go --
package main

var n int

func main() {
	//ai:check n == 0
	n = <-make(chan int)
}
`)
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	defer stdin.Close()
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if line, err := bufio.NewReader(stdout).ReadString('\n'); line != "ready\n" {
		t.Fatalf("read %q, %v", line, err)
	}
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	err = cmd.Wait()
	if status := cmd.ProcessState.Sys().(syscall.WaitStatus); status.Signal() != syscall.SIGTERM {
		t.Errorf("aivet ended with %v, not by the signal", err)
	}
	// Had the signal ended aivet at once, its files would remain.
	if left, _ := filepath.Glob(filepath.Join(scratch, "aivet-*")); left != nil {
		t.Errorf("left behind: %v", left)
	}
}
