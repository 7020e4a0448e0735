// Package goplshost is aivet's half of aivet-gopls. That program's module must take
// its path from gopls, and so cannot import aivet's internal packages itself.
package goplshost

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/editor"
	"github.com/go-aivet/aivet/internal/tool/host"
)

// Start prepares this process to run gopls with the given arguments, and returns the analyzers to add.
// Serves says whether gopls is to be a language server, and not to run a command such as "check".
//
// It reads aivet's flags from AIVET_FLAGS, sets GOPLSCACHE, and may replace os.Stdin and os.Stdout.
func Start(args []string, serves bool) ([]*analysis.Analyzer, error) {
	flags := flag.NewFlagSet("aivet", flag.ContinueOnError)
	if err := configure(flags, strings.Fields(os.Getenv("AIVET_FLAGS"))); err != nil {
		return nil, fmt.Errorf("AIVET_FLAGS: %w", err)
	}
	if !serves {
		return host.Analyzers(host.Stamp(modulesOf(args)).String()[:16]), nil
	}

	// A server outlives many baselines, so they are applied to what leaves its cache.
	opts := options.Hosted()
	if err := flags.Set("baseline", "false"); err != nil {
		return nil, err
	}
	analyzers := host.Analyzers("server")
	editor.Annotate(analyzers)
	isListen := func(arg string) bool {
		name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
		return name == "listen"
	}
	if slices.ContainsFunc(args, isListen) { // a daemon, for which each editor's own process is the proxy
		return analyzers, nil
	}
	return analyzers, interpose(opts)
}

// configure applies aivet's flags, and gives each choice of them its own disk cache.
// Gopls does not know of them, and would serve the results of another choice.
func configure(flags *flag.FlagSet, args []string) error {
	options.RegisterHosted(flags)
	flags.SetOutput(io.Discard)
	if err := flags.Parse(args); err != nil || len(args) == 0 {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("%s is not a flag", flags.Arg(0))
	}
	base := os.Getenv("GOPLSCACHE")
	if base == "" {
		var err error
		if base, err = os.UserCacheDir(); err != nil {
			base = os.TempDir()
		}
	}
	return os.Setenv("GOPLSCACHE", filepath.Join(base, "aivet-gopls-"+cache.Sum(args...).String()[:12]))
}

// modulesOf returns the modules of the current directory, and of the files on a command line.
func modulesOf(args []string) (modules []host.Module) {
	dirs := []string{"."}
	for _, arg := range args {
		if strings.HasSuffix(arg, ".go") && !slices.Contains(dirs, filepath.Dir(arg)) {
			dirs = append(dirs, filepath.Dir(arg))
		}
	}
	for _, dir := range dirs {
		modules = append(modules, host.MainModules(dir)...)
	}
	return slices.Compact(modules)
}

// interpose puts a proxy between the standard streams and the rest of this process.
func interpose(opts options.Options) error {
	serverIn, toServer, err := os.Pipe()
	if err != nil {
		return err
	}
	fromServer, serverOut, err := os.Pipe()
	if err != nil {
		return err
	}
	proxy, fromClient := editor.NewProxy(os.Stdout, toServer, opts), os.Stdin
	os.Stdin, os.Stdout = serverIn, serverOut
	relay := func(err error) {
		if err != nil {
			log.Print("aivet-gopls: ", err)
		}
		toServer.Close() // which ends gopls
	}
	go func() { relay(proxy.FromClient(fromClient)) }()
	go func() { relay(proxy.FromServer(fromServer)) }()
	return nil
}
