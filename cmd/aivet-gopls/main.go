// Aivet-gopls is gopls with aivet's analyzers added. Point an editor at it in
// place of gopls. It takes aivet's flags from the environment:
//
//	AIVET_FLAGS="-strict -convert"
//
// Gopls has no public way to add an analyzer. This module's path lies under
// that of gopls only so that it may import the list that gopls runs.
package main

import (
	"context"
	"crypto/sha256"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"reflect"
	"runtime/debug"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/gopls/internal/cmd"
	"golang.org/x/tools/gopls/internal/settings"
	"golang.org/x/tools/gopls/internal/tool"
	"golang.org/x/tools/gopls/internal/version"

	"github.com/go-aivet/aivet/passes"
	"github.com/go-aivet/aivet/passes/aiflow"
)

func main() {
	if err := errors.Join(configure(strings.Fields(os.Getenv("AIVET_FLAGS"))), install(passes.All)); err != nil {
		log.New(os.Stderr, "aivet-gopls: ", 0).Fatal(err)
	}
	version.VersionOverride = goplsVersion()
	tool.Main(context.Background(), cmd.New(), os.Args[1:])
}

// configure applies aivet's flags.
func configure(args []string) error {
	if len(args) == 0 {
		return nil
	}
	flags := &aiflow.Analyzer.Flags
	flags.Init("aivet", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	if err := flags.Parse(args); err != nil {
		return fmt.Errorf("AIVET_FLAGS: %w", err)
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("AIVET_FLAGS: %s is not a flag", flags.Arg(0))
	}
	return separateCache(args)
}

// separateCache gives each choice of flags its own disk cache.
// Gopls does not know of them, and would serve the results of another choice.
func separateCache(args []string) error {
	base := os.Getenv("GOPLSCACHE")
	if base == "" {
		var err error
		if base, err = os.UserCacheDir(); err != nil {
			base = os.TempDir()
		}
	}
	sum := sha256.Sum256([]byte(strings.Join(args, " ")))
	return os.Setenv("GOPLSCACHE", filepath.Join(base, fmt.Sprintf("aivet-gopls-%x", sum[:6])))
}

// install adds analyzers to those of gopls, enabled and with the severity of a warning.
func install(analyzers []*analysis.Analyzer) error {
	for _, a := range analyzers {
		entry := new(settings.Analyzer) // it has no constructor
		field := reflect.ValueOf(entry).Elem().FieldByName("analyzer")
		if !field.IsValid() || field.Type() != reflect.TypeOf(a) {
			return errors.New("this version of gopls keeps its analyzers in an unknown way")
		}
		*(**analysis.Analyzer)(field.Addr().UnsafePointer()) = a
		settings.AllAnalyzers = append(settings.AllAnalyzers, entry)
	}
	return nil
}

// goplsVersion is what editors are told, since they choose features by it.
func goplsVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, dep := range info.Deps {
			if dep.Path == "golang.org/x/tools/gopls" {
				return dep.Version
			}
		}
	}
	return ""
}
