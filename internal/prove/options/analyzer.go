package options

import (
	"flag"
	"reflect"

	"golang.org/x/tools/go/analysis"
)

// Analyzer hands the options to the analyzers that require it. Under go vet, gopls and
// golangci-lint they come from flags. aivet's own driver supplies the result instead.
var Analyzer = &analysis.Analyzer{
	Name:       "aioptions",
	Doc:        "provide the options of aivet's analyzers",
	Run:        func(*analysis.Pass) (any, error) { return hosted, nil },
	ResultType: reflect.TypeFor[Options](),
}

// hosted is a global because go/analysis has no other place for a flag's value.
var hosted Options

// RegisterHosted defines on fs the flags that set the result of [Analyzer].
func RegisterHosted(fs *flag.FlagSet) {
	hosted.Register(fs)
	fs.BoolVar(&hosted.Baseline, "baseline", true, BaselineUsage)
}

// Hosted returns what those flags have set.
func Hosted() Options { return hosted }

// BaselineUsage describes the flag -baseline.
const BaselineUsage = "leave out the diagnostics that aivet.baseline accepts"

// Of returns the options of a pass whose analyzer requires [Analyzer].
func Of(pass *analysis.Pass) Options { return pass.ResultOf[Analyzer].(Options) }
