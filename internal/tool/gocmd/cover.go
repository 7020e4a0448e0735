package gocmd

// This file makes -cover work. The cover tool reads the files on disk, whatever the overlay says,
// and the compiler gets its output. So aivet stands between the go command and its tools, as
//
//	go test -cover -toolexec 'aivet build -tool-for=aivet DIR'
//
// and adds its tests to that output. Counters and profile are those of plain go test.

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/instrument"
)

// ToolFlag, as the first argument of aivet build, says that the rest are for [RunTool].
const ToolFlag = "-tool-for=aivet"

// A coverPlan is what RunTool needs to know of a build.
type coverPlan struct {
	Patches    map[string]*instrument.Patch
	Support    map[string][]byte
	SupportDir string
}

const planFile, stubFile = "cover.json", "stub.go"

// prepareCover stores the plan in dir, and returns the value for -toolexec, which ends with the user's own.
func (j *job) prepareCover(b *Build, dir string) (string, error) {
	self, err := os.Executable()
	if err != nil {
		return "", err
	}
	plan, err := json.Marshal(coverPlan{b.Patches, b.Support, b.SupportDir})
	if err != nil {
		return "", err
	}
	return strings.Join([]string{quote(self), "build", ToolFlag, quote(dir), j.value("toolexec")}, " "), errors.Join(
		os.WriteFile(filepath.Join(dir, planFile), plan, 0o666),
		os.WriteFile(filepath.Join(dir, stubFile), []byte("package rt\n"), 0o666))
}

// quote follows the go command, which knows no escapes.
func quote(word string) string {
	if strings.Contains(word, "'") {
		return `"` + word + `"`
	}
	return "'" + word + "'"
}

// RunTool takes the directory of a plan and the command line of a tool. It runs the tool, and returns its exit code.
func RunTool(args []string) (int, error) {
	if len(args) < 2 {
		return 0, errors.New(ToolFlag + " is for aivet's own use")
	}
	dir, command := args[0], args[1:]
	list := slices.Index(command, "-outfilelist") + 1 // the cover tool's last flag, which the input files follow
	if list == 0 || list == len(command) {
		return runTool(command)
	}
	var plan coverPlan
	data, err := os.ReadFile(filepath.Join(dir, planFile))
	if err == nil {
		err = json.Unmarshal(data, &plan)
	}
	if err != nil {
		return 0, err
	}
	inputs := slices.Clone(command[list+1:])
	for i, name := range inputs {
		// -coverpkg=all takes in the support package, which is not on disk, and is not the user's.
		if filepath.Dir(name) == plan.SupportDir {
			command[list+1+i] = filepath.Join(dir, stubFile)
		}
	}
	if code, err := runTool(command); code != 0 || err != nil {
		return code, err
	}
	return 0, plan.patch(inputs, command[list])
}

func runTool(command []string) (int, error) {
	signals, stop := catchSignals()
	defer stop()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	result, err := runPassing(cmd, signals)
	return result.code, err
}

// patch rewrites the cover tool's outputs. The list names a file of counters, and then one for each input.
func (plan *coverPlan) patch(inputs []string, list string) error {
	names, err := os.ReadFile(list)
	if err != nil {
		return err
	}
	outputs := strings.Split(strings.TrimSpace(string(names)), "\n")[1:]
	if len(outputs) != len(inputs) {
		return fmt.Errorf("the cover tool wrote %d files for %d", len(outputs), len(inputs))
	}
	for i, input := range inputs {
		text, err := os.ReadFile(outputs[i])
		switch patch := plan.Patches[input]; {
		case err != nil:
		case patch != nil:
			text, err = patch.ApplyAfterCover(text)
		case filepath.Dir(input) == plan.SupportDir:
			text = plan.Support[filepath.Base(input)]
		default:
			continue
		}
		if err == nil {
			err = os.WriteFile(outputs[i], text, 0o666)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", input, err)
		}
	}
	return nil
}
