package main

import (
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/go-aivet/aivet/internal/dev/testmod"
)

var update = flag.Bool("update", false, "write the output of the tutorial's commands into it")

const tutorial = "../../docs/tutorial.md"

// TestTutorial follows the tutorial on a copy of its packages: it runs each
// console block's commands, and applies each diff block as an edit.
func TestTutorial(t *testing.T) {
	examples := testmod.Write(t, "-- go.mod --\nmodule github.com/go-aivet/aivet/examples\n\ngo 1.26\n")
	for _, name := range []string{"netstring", "history"} {
		check(t, os.CopyFS(filepath.Join(examples, name), os.DirFS(filepath.Join("../../examples", name))))
	}
	dir := filepath.Join(examples, "netstring")
	text, err := os.ReadFile(tutorial)
	check(t, err)

	blocks := regexp.MustCompile("(?s)```(console|diff)\n(.*?)```")
	if !blocks.Match(text) {
		t.Fatal("the tutorial has no steps")
	}
	replayed := blocks.ReplaceAllStringFunc(string(text), func(block string) string {
		match := blocks.FindStringSubmatch(block)
		if match[1] == "diff" {
			applyEdit(t, filepath.Join(dir, filepath.Base(dir)+".go"), match[2])
			return block
		}
		return "```console\n" + runCommands(t, &dir, match[2]) + "```"
	})
	if *update {
		check(t, os.WriteFile(tutorial, []byte(replayed), 0o666))
	} else if diff := cmp.Diff(strings.Split(string(text), "\n"), strings.Split(replayed, "\n")); diff != "" {
		t.Errorf("(-tutorial +actual; -update rewrites it):\n%s", diff)
	}
}

// runCommands returns the commands of a console block, each followed by what it prints now. A cd changes dir.
func runCommands(t *testing.T, dir *string, block string) string {
	var session strings.Builder
	for line := range strings.Lines(block) {
		command, ok := strings.CutPrefix(line, "$ ")
		if !ok {
			continue
		}
		args := strings.Fields(command)
		if args[0] == "cd" {
			*dir = filepath.Join(*dir, args[1])
			session.WriteString(line)
			continue
		}
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir = *dir
		out, err := cmd.CombinedOutput()
		if len(out) == 0 {
			check(t, err)
		}
		session.WriteString(line + strings.ReplaceAll(string(out), *dir+string(filepath.Separator), ""))
	}
	return session.String()
}

func applyEdit(t *testing.T, file, diff string) {
	var before, after string
	for line := range strings.Lines(diff) {
		if line[0] != '+' {
			before += line[1:]
		}
		if line[0] != '-' {
			after += line[1:]
		}
	}
	src, err := os.ReadFile(file)
	check(t, err)
	if n := strings.Count(string(src), before); n != 1 {
		t.Fatalf("this edit fits in %d places:\n%s", n, diff)
	}
	check(t, os.WriteFile(file, []byte(strings.Replace(string(src), before, after, 1)), 0o666))
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
