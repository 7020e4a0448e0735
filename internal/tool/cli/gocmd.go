package cli

import (
	"flag"
	"os"
	"slices"

	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/gocmd"
)

// goCommand describes test, run or build.
func goCommand(verb, args string) command {
	setup := func(fs *flag.FlagSet) func([]string) error {
		var options gocmd.Options
		options.Analysis.Register(fs)
		fs.Uint64Var(&options.Sample, "sample", 100, "test each sample on its first execution and then one in `n` (default 100; 0 means never)")
		fs.BoolVar(&options.Audit, "audit", false, "test trusts and all that the analysis proved, too")
		return func(args []string) error {
			if len(args) > 0 && args[0] == gocmd.ToolFlag {
				return exitWith(gocmd.RunTool(args[1:]))
			}
			if isTerminal(os.Stderr) {
				options.Progress = newProgress(os.Stderr).update
			}
			options.Cache = cache.FromEnv()
			return exitWith(gocmd.Run(verb, args, options))
		}
	}
	return command{verb, "[flags] [go flags] " + args, "go " + verb + ", with run-time tests of what was not proved", setup}
}

func exitWith(code int, err error) error {
	if err == nil && code != 0 {
		return exitCode(code)
	}
	return err
}

// ownFlagsFirst keeps the go command's flags from the parser of aivet's.
func (c command) ownFlagsFirst(fs *flag.FlagSet, args []string) []string {
	if c.name != "test" && c.name != "run" && c.name != "build" {
		return args
	}
	own, rest := gocmd.SplitFlags(c.name, fs, args)
	return slices.Concat(own, []string{"--"}, rest)
}
