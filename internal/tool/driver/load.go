package driver

import (
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/cache"
)

// A Program is an import graph that is ready to be analysed.
type Program struct {
	Fset *token.FileSet

	// Options are what the analyzers get. They may change between analyses.
	Options options.Options

	// Fresh, if set, picks dependencies that are analysed even if they are in the cache.
	Fresh func(*packages.Package) bool

	cfg       Config
	env       goEnv
	replaced  replacements  // by the user's -overlay flag
	restoring chan struct{} // limits how many packages are loaded from the cache at once
	nodes     []*node       // each after its imports
	byTypes   sync.Map      // *types.Package → *node, for the packages that are done
}

// A node is a package in the import graph.
type node struct {
	meta    *packages.Package
	imports map[string]*node // by the path that the source uses
	root    bool

	done bool // it stays false if the package or a dependency failed

	// What importers need. If the package came from the cache, they must call load first.
	types *types.Package
	facts map[factKey]analysis.Fact
	load  func() error

	source cache.Hash // of its own files

	// These are set only if there is a cache.
	key     cache.Hash // of all that its facts depend on
	summary *summary
}

// Load lists the packages that the patterns match, and their dependencies.
// It reads no function bodies: errors in those come from [Program.Analyze].
func Load(cfg Config, patterns ...string) (*Program, error) {
	prog := &Program{Fset: token.NewFileSet(), Options: cfg.Options, cfg: cfg, restoring: make(chan struct{}, runtime.GOMAXPROCS(0))}
	var err error
	if prog.env, err = cfg.goEnv(); err != nil {
		return nil, err
	}
	if prog.replaced, err = cfg.userOverlay(prog.env); err != nil {
		return nil, err
	}
	if cfg.Overlay, err = prog.replaced.under(cfg.Overlay); err != nil {
		return nil, err
	}

	// Among other patterns, go/packages would pass over a wildcard that matches nothing.
	for _, pattern := range patterns {
		if len(patterns) > 1 && strings.Contains(pattern, "...") {
			if _, err := cfg.list(packages.NeedName, pattern); err != nil {
				return nil, err
			}
		}
	}
	roots, err := cfg.list(packages.NeedName|packages.NeedFiles|packages.NeedCompiledGoFiles|packages.NeedImports|
		packages.NeedDeps|packages.NeedTypesSizes|packages.NeedModule|packages.NeedForTest, patterns...)
	if err != nil {
		return nil, err
	}
	roots = withoutDuplicates(roots)

	nodes := make(map[*packages.Package]*node)
	for meta := range packages.Postorder(roots) {
		n := &node{meta: meta, imports: make(map[string]*node)}
		for path, imported := range meta.Imports {
			n.imports[path] = nodes[imported]
		}
		nodes[meta] = n
		prog.nodes = append(prog.nodes, n)
	}
	for _, meta := range roots {
		nodes[meta].root = true
	}
	return prog, nil
}

func (cfg Config) list(mode packages.LoadMode, patterns ...string) ([]*packages.Package, error) {
	flags := append(slices.Clip(cfg.BuildFlags), "-cover=false") // or the files listed would be the cover tool's output
	pkgs, err := packages.Load(&packages.Config{
		Mode: mode, Dir: cfg.Dir, Env: cfg.Env, BuildFlags: flags, Tests: cfg.Tests, Overlay: cfg.Overlay,
	}, patterns...)
	if err != nil {
		return nil, goCommandError(err)
	}
	if len(pkgs) == 0 {
		return nil, fmt.Errorf("%s matched no packages", strings.Join(patterns, " "))
	}
	return pkgs, nil
}

// Roots describes the packages that the patterns matched, without syntax or types.
func (p *Program) Roots() []*packages.Package {
	var roots []*packages.Package
	for _, n := range p.nodes {
		if n.root {
			roots = append(roots, n.meta)
		}
	}
	return roots
}

// withoutDuplicates drops the generated mains of tests, and each package whose
// files are all in its test variant, so that no file is reported twice.
func withoutDuplicates(roots []*packages.Package) []*packages.Package {
	drop := make(map[string]bool)
	for _, pkg := range roots {
		if pkg.ForTest != "" {
			drop[pkg.ForTest+".test"] = true
			drop[pkg.PkgPath] = true
		}
	}
	var kept []*packages.Package
	for _, pkg := range roots {
		if !drop[pkg.ID] {
			kept = append(kept, pkg)
		}
	}
	return kept
}

// goCommandError digs the go command's own words out of an error of go/packages.
func goCommandError(err error) error {
	text := err.Error()
	if _, stderr, ok := strings.Cut(text, "stderr: "); ok {
		text = stderr
	}
	return errors.New(oneLine(text))
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
