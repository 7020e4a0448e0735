// Package driver loads packages and runs analyzers over them in one process.
//
// It works as go vet does, a package at a time in dependency order, and keeps
// only the types and facts of a package that is done. Memory so follows the
// largest package rather than the whole program, and one package can be
// analysed again after an edit without touching its dependencies.
//
// With a cache, a package is analysed only if its source has changed, or the
// declarations or facts of what it imports.
package driver

import (
	"cmp"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/passes/aiflow"
)

// A Config says how to find packages. Its zero value is ready to use.
type Config struct {
	Dir        string
	Env        []string // nil means that of this process
	BuildFlags []string

	// Tests includes test files. As under go vet, a package's test variant
	// then stands for it among the roots.
	Tests bool

	// Options are those that [Program.Options] starts with.
	Options options.Options

	// Overlay replaces the content of files, by absolute name.
	Overlay map[string][]byte

	// Cache, if set, keeps the facts of each package, and the digests of [Collect].
	Cache *cache.Cache

	// Progress, if set, is called after each package, dependencies included.
	// Calls do not overlap.
	Progress func(done, total int)
}

// A Package is a type-checked package and what the analyzers made of it.
// The packages in its Imports have neither syntax nor types.
type Package struct {
	*packages.Package
	Diagnostics []Diagnostic // sorted by position

	results map[*analysis.Analyzer]any
	node    *node
}

// A Diagnostic is a message of one of the analyzers that the caller listed.
type Diagnostic struct {
	analysis.Diagnostic
	Analyzer *analysis.Analyzer
}

// Result returns the result of an analyzer that ran on pkg, if only as a requirement.
func Result[T any](pkg *Package, a *analysis.Analyzer) T { return pkg.results[a].(T) }

// Verdicts returns what the aiflow analyzer, which must have run, decided about pkg.
func (pkg *Package) Verdicts() *verdict.Package {
	return Result[*refute.Subject](pkg, aiflow.Analyzer).Verdicts
}

// Run analyses the packages that the patterns match, and returns them sorted by ID.
// If some do not compile, it returns the others along with the error.
//
// The packages hold their syntax: for many, [Program.Analyze] needs far less memory.
func Run(cfg Config, analyzers []*analysis.Analyzer, patterns ...string) ([]*Package, error) {
	prog, err := Load(cfg, patterns...)
	if err != nil {
		return nil, err
	}
	var pkgs []*Package
	err = prog.Analyze(analyzers, func(pkg *Package) { pkgs = append(pkgs, pkg) })
	slices.SortFunc(pkgs, func(a, b *Package) int { return cmp.Compare(a.ID, b.ID) })
	return pkgs, err
}

// ComparePositions orders positions by file name, line and column.
func ComparePositions(a, b token.Position) int {
	return cmp.Or(cmp.Compare(a.Filename, b.Filename), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column))
}
