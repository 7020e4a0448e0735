// Package cli is aivet's command line: flags, subcommands, messages and exit codes.
package cli

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/vet"
)

// Exit codes, as the multichecker has them.
const (
	exitFailed   = 1
	exitUsage    = 2
	exitFindings = 3
)

// A command is one way to run aivet.
type command struct {
	name    string // empty for the default
	args    string
	summary string

	// setup defines the command's flags, and returns the function that takes the other arguments.
	setup func(fs *flag.FlagSet) func(args []string) error
}

func commands() []command {
	return []command{
		{"", "[flags] packages", "print diagnostics", setupCheck},
		{"report", "[-json | -sarif | -html FILE] [flags] packages", "list every site with its status", setupReport},
		{"explain", "[-chc | -smt] [flags] package.Name", "show what is known about a function or a type", setupExplain},
		{"infer", "[-w] [flags] packages", "propose contracts that would prove the open sites", setupInfer},
		{"fuzz", "[-time=D] [-w] [flags] packages", "run Go's fuzzer on the code, aimed at the open sites", setupFuzz},
		{"baseline", "[flags] packages", "accept today's diagnostics, so that only new ones are reported", setupBaseline},
		goCommand("test", "packages"),
		goCommand("run", "package [arguments]"),
		goCommand("build", "packages"),
		{"version", "", "print aivet's version", setupVersion},
		{"help", "[command | analyzer]", "describe a command or an analyzer", setupHelp},
	}
}

// An exitCode ends a command that has already said what it had to say.
type exitCode int

func (c exitCode) Error() string { return fmt.Sprint("exit status ", int(c)) }

// A usageError is a mistake in the command line.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// Main runs aivet with the given arguments, and returns its exit code.
func Main(args []string) int {
	tuneCollector()
	cmd, named := commands()[0], false
	if len(args) == 0 {
		printOverview(os.Stderr)
		return exitUsage
	}
	for _, c := range commands()[1:] {
		if c.name == args[0] {
			cmd, named = c, true
		}
	}
	switch {
	case named:
		return exit(cmd.run(args[1:]))
	case vet.IsRequest(args):
		return exit(vet.Serve(args))
	case args[0] == "-version" || args[0] == "--version":
		return Main(append([]string{"version"}, args[1:]...))
	}
	if err := mistypedCommand(args[0]); err != nil {
		return exit(err)
	}
	return exit(cmd.run(args))
}

func (c command) run(args []string) error {
	fs := newFlagSet()
	run := c.setup(fs)
	switch err := fs.Parse(c.ownFlagsFirst(fs, args)); {
	case errors.Is(err, flag.ErrHelp):
		c.printHelp(os.Stdout)
		return nil
	case err != nil:
		return c.flagError(fs, err)
	}
	return run(fs.Args())
}

// exit prints an error, a line for each cause, and returns the code for it.
func exit(err error) int {
	if err == nil {
		return 0
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return int(code)
	}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		fmt.Fprintln(os.Stderr, "aivet:", line)
	}
	if _, ok := errors.AsType[usageError](err); ok {
		return exitUsage
	}
	return exitFailed
}
