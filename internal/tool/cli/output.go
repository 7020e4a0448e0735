package cli

// This file prints the diagnostics of any command that has some.

import (
	"bufio"
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/report"
)

// An output holds the flags that choose the format of diagnostics.
type output struct {
	json, sarif bool
	context     int
}

func newOutput(fs *flag.FlagSet) *output {
	o := new(output)
	fs.BoolVar(&o.json, "json", false, "print diagnostics as JSON, and exit 0 if there are some")
	fs.BoolVar(&o.sarif, "sarif", false, "print diagnostics as SARIF 2.1.0, and exit 0 if there are some")
	fs.IntVar(&o.context, "c", -1, "show each diagnostic's line, and `n` lines around it")
	return o
}

// validate is to be called before any long work.
func (o *output) validate() error {
	if o.json && o.sarif {
		return usagef("choose one of -json and -sarif")
	}
	return nil
}

// print writes the diagnostics. It returns failure, which says what could not be analysed, or else the exit code.
func (o *output) print(prog *driver.Program, list report.Diagnostics, failure error) error {
	var err error
	switch {
	case o.json:
		err = cmp.Or(list.WriteJSON(os.Stdout), sayInternalErrors(prog, list))
	case o.sarif:
		err = cmp.Or(writeSARIF(prog, list), sayInternalErrors(prog, list))
	case isTerminal(os.Stderr) && o.context < 0:
		err = list.WriteTerminal(os.Stderr, prog.ReadFile, os.Getenv("NO_COLOR") == "")
	default:
		err = list.WriteText(os.Stderr, prog.ReadFile, o.context)
	}
	if err = cmp.Or(failure, err); err == nil && len(list) > 0 && !o.json && !o.sarif {
		return exitCode(exitFindings)
	}
	return err
}

// sayInternalErrors is for the commands whose output is not the list itself, or is not for people.
func sayInternalErrors(prog *driver.Program, list report.Diagnostics) error {
	return list.Internal().WriteText(os.Stderr, prog.ReadFile, -1)
}

func writeSARIF(prog *driver.Program, list report.Diagnostics) error {
	out := bufio.NewWriter(os.Stdout)
	log := report.SARIF{Root: sourceRoot(), Version: version(), Read: prog.ReadFile, Limit: report.MaxSARIFResults}
	omitted, err := log.Write(out, list)
	if omitted != "" {
		fmt.Fprintln(os.Stderr, "aivet:", omitted)
	}
	return cmp.Or(err, out.Flush())
}

// sourceRoot returns the top of the git work tree, from which code scanning
// resolves paths, or else the current directory.
func sourceRoot() string {
	here, _ := os.Getwd() // the go command has just worked in it
	for dir := here; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, ".git")); err == nil {
			return dir
		}
	}
	return here
}
