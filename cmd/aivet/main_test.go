package main

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/go-aivet/aivet/internal/tool/cache"
)

// TestMain keeps what the tests' own children cache out of the user's cache.
func TestMain(m *testing.M) { testscript.Main(privateCache{m}, map[string]func(){"aivet": main}) }

type privateCache struct{ *testing.M }

func (m privateCache) Run() int {
	dir, err := os.MkdirTemp("", "aivet-cache")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	os.Setenv(cache.Variable, dir)
	return m.M.Run()
}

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
		env.Setenv(cache.Variable, os.Getenv(cache.Variable))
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
