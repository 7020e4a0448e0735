package chctest

import (
	"fmt"
	"os/exec"
	"strings"
)

// An Answer is what z3 says of a script of package smt.
type Answer string

const (
	Safe    Answer = "sat"
	Unsafe  Answer = "unsat"
	Unknown Answer = "unknown"
)

// HasZ3 reports whether z3 is installed.
func HasZ3() bool {
	_, err := exec.LookPath("z3")
	return err == nil
}

// Z3 runs z3 on a script, for at most so many milliseconds.
func Z3(script string, milliseconds int) (Answer, error) {
	// Spacer does not always heed the soft limit.
	cmd := exec.Command("z3", "-in", fmt.Sprint("-t:", milliseconds), fmt.Sprint("-T:", 1+milliseconds/1000))
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.Output()
	switch answer := Answer(strings.TrimSpace(string(out))); {
	case answer == Safe || answer == Unsafe:
		return answer, nil
	case cmd.ProcessState == nil:
		return Unknown, err
	case strings.Contains(string(answer), `(error "line`) && !strings.Contains(string(answer), "canceled"):
		return Unknown, fmt.Errorf("z3 rejects the script: %s", answer)
	}
	return Unknown, nil
}
