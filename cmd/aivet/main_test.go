package main

import (
	"errors"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"aivet": main}) }

func TestScripts(t *testing.T) { runScripts(t, testscript.Params{Dir: "testdata/script"}) }

// runScripts gives the scripts the real go command, and aivet's path in $AIVET.
func runScripts(t *testing.T, params testscript.Params) {
	tool, err := exec.LookPath("aivet")
	if err != nil {
		t.Fatal(err)
	}
	params.Cmds = map[string]func(*testscript.TestScript, bool, []string){"exits": exits}
	params.Setup = func(env *testscript.Env) error {
		env.Setenv("AIVET", tool)
		return nil
	}
	if err := gotooltest.Setup(&params); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, params)
}

// exits is the script command "exits CODE PROGRAM ARGS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
