//go:build !unix

package fuzz

import (
	"os"
	"os/exec"
)

func inOwnGroup(*exec.Cmd) {}

// killGroup ends only the leader. The fuzzer's workers end when they lose their pipe to it.
func killGroup(leader *os.Process) error { return leader.Kill() }
