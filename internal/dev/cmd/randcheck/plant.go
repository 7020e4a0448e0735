package main

// This file shows that the random programs can expose an unsound rule.

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/dev/plant"
)

func checkPlanted(out io.Writer, pattern string, funcs int, seed uint64) error {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return fmt.Errorf("-plant: %w", err)
	}
	chosen := slices.DeleteFunc(slices.Clone(faults), func(f fault) bool { return !wanted.MatchString(f.Name) })
	if len(chosen) == 0 {
		return fmt.Errorf("-plant: no rule's name matches %q", pattern)
	}
	var missed []error
	for _, f := range chosen {
		summary, err := catch(f, funcs, seed)
		if err != nil {
			missed = append(missed, fmt.Errorf("%s: %w", f.Name, err))
			continue
		}
		fmt.Fprintf(out, "caught: %s (%s)\n", f.Name, summary)
	}
	return errors.Join(missed...)
}

// catch runs this command with a fault in it, and returns the last line that it prints.
func catch(f fault, funcs int, seed uint64) (summary string, err error) {
	dir, err := os.MkdirTemp("", "planted")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(dir)
	exe, err := plant.Build(dir, "internal/dev/cmd/randcheck", f.Fault)
	if err != nil {
		return "", err
	}
	cmd := exec.Command(exe, "-failfast", "-units="+f.units, fmt.Sprint("-funcs=", funcs), fmt.Sprint("-seed=", seed))
	cmd.Env, cmd.Stderr = append(os.Environ(), "TMPDIR="+dir), os.Stderr
	output, err := cmd.Output()
	lines := strings.Split(strings.TrimSpace(string(output)), "\n")
	if summary = lines[len(lines)-1]; err == nil {
		return "", fmt.Errorf("not caught (%s)", summary)
	} else if cmd.ProcessState.ExitCode() != exitWrong {
		return "", err
	}
	return summary, nil
}
