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
	"errors"
	"log"
	"os"
	"reflect"
	"runtime/debug"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/gopls/internal/cmd"
	"golang.org/x/tools/gopls/internal/settings"
	"golang.org/x/tools/gopls/internal/tool"
	"golang.org/x/tools/gopls/internal/version"

	"github.com/go-aivet/aivet/passes/goplshost"
)

func main() {
	app, args := cmd.New(), os.Args[1:]
	analyzers, err := goplshost.Start(args, serves(app, args))
	if err := errors.Join(err, install(analyzers)); err != nil {
		log.New(os.Stderr, "aivet-gopls: ", 0).Fatal(err)
	}
	version.VersionOverride = goplsVersion()
	tool.Main(context.Background(), app, args)
}

// serves reports whether the arguments ask for a language server, which is what gopls is by default.
func serves(app *cmd.Application, args []string) bool {
	return !slices.ContainsFunc(app.Commands(), func(c tool.Application) bool {
		return c.Name() != "serve" && slices.Contains(args, c.Name())
	})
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
