//go:build unix

package fuzz

import (
	"os"
	"os/exec"
	"syscall"
)

// inOwnGroup also keeps a terminal's Ctrl-C from the process, which aivet ends itself.
func inOwnGroup(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

func killGroup(leader *os.Process) error { return syscall.Kill(-leader.Pid, syscall.SIGKILL) }
