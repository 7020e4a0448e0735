package chctest

import (
	"fmt"
	"os/exec"
	"regexp"
	"strings"
)

// An Answer is what z3 says of a script of package smt.
type Answer string

const (
	Safe    Answer = "sat"
	Unsafe  Answer = "unsat"
	Unknown Answer = "unknown"
)

var ranOut = regexp.MustCompile("canceled|resource limit")

// HasZ3 reports whether z3 is installed.
func HasZ3() bool {
	_, err := exec.LookPath("z3")
	return err == nil
}

// Z3 runs z3 on a script, within a limit on its resource count, which unlike time is repeatable.
func Z3(script string, effort int) (Answer, error) {
	const backstop = "-T:20" // seconds: some of z3's work goes uncounted
	cmd := exec.Command("z3", "-in", fmt.Sprint("rlimit=", effort), backstop)
	cmd.Stdin = strings.NewReader(script)
	out, err := cmd.Output()
	switch answer := Answer(strings.TrimSpace(string(out))); {
	case answer == Safe || answer == Unsafe:
		return answer, nil
	case cmd.ProcessState == nil:
		return Unknown, err
	case strings.Contains(string(answer), `(error "line`) && !ranOut.MatchString(string(answer)):
		return Unknown, fmt.Errorf("z3 rejects the script: %s", answer)
	}
	return Unknown, nil
}
