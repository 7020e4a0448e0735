package gocmd

// This file makes aivet take signals and end as the go command does.

import (
	"errors"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"
)

// catchSignals holds back the signals that would end this process, until stop is called.
func catchSignals() (signals <-chan os.Signal, stop func()) {
	caught := make(chan os.Signal, 8)
	for _, s := range []os.Signal{os.Interrupt, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT} {
		if !signal.Ignored(s) { // as under nohup, which the go command should inherit
			signal.Notify(caught, s)
		}
	}
	return caught, func() { signal.Stop(caught) }
}

// A status is how a process ended.
type status struct {
	code   int
	signal syscall.Signal // the one that killed it, or 0
}

// runPassing runs cmd, and sends it the signals that arrive.
func runPassing(cmd *exec.Cmd, signals <-chan os.Signal) (status, error) {
	if err := cmd.Start(); err != nil {
		return status{}, err
	}
	done := make(chan error)
	go func() { done <- cmd.Wait() }()
	for {
		select {
		case s := <-signals:
			cmd.Process.Signal(s) // it fails only if the process is gone, or the system has no such signal
		case err := <-done:
			exit, ok := errors.AsType[*exec.ExitError](err)
			if !ok {
				return status{}, err
			}
			if wait, ok := exit.Sys().(syscall.WaitStatus); ok && wait.Signaled() {
				return status{128 + int(wait.Signal()), wait.Signal()}, nil
			}
			return status{code: exit.ExitCode()}, nil
		}
	}
}

// pass returns the exit code, unless this process can end by the same signal.
func (s status) pass() int {
	if s.signal == syscall.SIGINT || s.signal == syscall.SIGTERM || s.signal == syscall.SIGHUP || s.signal == syscall.SIGKILL {
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(s.signal) == nil {
			time.Sleep(time.Second) // another thread may be the one to take it
		}
	}
	return s.code
}
