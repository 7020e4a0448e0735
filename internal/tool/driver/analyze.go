package driver

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/prove/options"
)

// Analyze runs the analyzers on each root, and those with facts on each dependency.
// It hands each root to visit, one at a time and in no fixed order, and then forgets it.
//
// A package that does not compile is skipped, and so are its importers.
// The error has one line for each such cause.
// A later call must give the same analyzers.
func (p *Program) Analyze(analyzers []*analysis.Analyzer, visit func(*Package)) error {
	if err := analysis.Validate(analyzers); err != nil {
		return err
	}
	p.Edit(p.cfg.Overlay)
	done := make(map[*node]chan struct{})
	for _, n := range p.nodes {
		done[n] = make(chan struct{})
	}
	var (
		wg       sync.WaitGroup
		slots    = make(chan struct{}, runtime.GOMAXPROCS(0))
		mu       sync.Mutex // guards what follows, and the callbacks
		causes   []string
		finished int
	)
	for _, n := range p.nodes {
		wg.Go(func() {
			for _, imported := range n.imports {
				<-done[imported]
			}
			slots <- struct{}{}
			defer func() { <-slots }()
			pkg, err := p.analyzeNode(n, analyzers)
			close(done[n])

			mu.Lock()
			defer mu.Unlock()
			if err != nil {
				causes = append(causes, oneLine(err.Error()))
			} else if pkg != nil && n.root {
				visit(pkg)
			}
			if finished++; p.cfg.Progress != nil {
				p.cfg.Progress(finished, len(p.nodes))
			}
		})
	}
	wg.Wait()

	slices.Sort(causes)
	var errs []error
	for _, cause := range slices.Compact(causes) {
		errs = append(errs, errors.New(cause))
	}
	return errors.Join(errs...)
}

// Edit replaces the overlay with one that changes no import. The next
// [Program.Analyze] skips the dependencies that neither it nor a root affects.
func (p *Program) Edit(overlay map[string][]byte) {
	changed := func(name string) bool { return !bytes.Equal(overlay[name], p.cfg.Overlay[name]) }
	for _, n := range p.nodes {
		stale := n.root || slices.ContainsFunc(n.meta.CompiledGoFiles, changed)
		for _, imported := range n.imports {
			stale = stale || imported.types == nil
		}
		if stale {
			p.byTypes.Delete(n.types)
			n.types = nil
		}
	}
	p.cfg.Overlay = maps.Clone(overlay)
}

// Reanalyze analyses a root again, with the content of some of its files
// replaced, against the dependencies as [Program.Analyze] left them.
// The analyzers must be those given there, and the edit must add no import.
// It changes nothing in p, and is safe for concurrent use.
func (p *Program) Reanalyze(pkg *Package, analyzers []*analysis.Analyzer, overlay map[string][]byte) (*Package, error) {
	return p.run(&node{meta: pkg.node.meta, imports: pkg.node.imports, root: true}, analyzers, overlay)
}

// analyzeNode returns neither a package nor an error where there is nothing to
// do, or the fault lies in a dependency.
func (p *Program) analyzeNode(n *node, analyzers []*analysis.Analyzer) (*Package, error) {
	if n.types != nil {
		return nil, nil
	}
	if err := listError(n.meta); err != nil {
		return nil, err
	}
	if n.meta.PkgPath == "unsafe" {
		n.types = types.Unsafe
		return nil, nil
	}
	for _, imported := range n.imports {
		if imported.types == nil {
			return nil, nil
		}
	}
	pkg, err := p.run(n, analyzers, nil)
	if err != nil {
		return nil, err
	}
	n.types = pkg.Types
	p.byTypes.Store(n.types, n)
	if len(pkg.Syntax) == 0 {
		return nil, nil // a directory of tests alone
	}
	return pkg, nil
}

func (p *Program) run(n *node, analyzers []*analysis.Analyzer, overlay map[string][]byte) (*Package, error) {
	checked, err := p.typeCheck(n, overlay)
	if err != nil {
		return nil, err
	}
	n.facts = make(map[factKey]analysis.Fact)
	pkg := &Package{Package: checked, results: make(map[*analysis.Analyzer]any), node: n}
	if len(pkg.Syntax) == 0 {
		return pkg, nil
	}
	for _, a := range Schedule(analyzers, n.root) {
		if a == options.Analyzer {
			pkg.results[a] = p.Options
			continue
		}
		pass := p.newPass(a, pkg, overlay)
		if slices.Contains(analyzers, a) {
			pass.Report = func(d analysis.Diagnostic) { pkg.Diagnostics = append(pkg.Diagnostics, Diagnostic{d, a}) }
		}
		if pkg.results[a], err = a.Run(pass); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", pkg.PkgPath, a.Name, err)
		}
		if got := reflect.TypeOf(pkg.results[a]); got != a.ResultType {
			return nil, fmt.Errorf("%s: %s returned %v, not %v", pkg.PkgPath, a.Name, got, a.ResultType)
		}
	}
	slices.SortStableFunc(pkg.Diagnostics, func(a, b Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	return pkg, nil
}

// Schedule lists the analyzers to run on a package, each after those it requires.
// A dependency gets only the ones that have facts, and their requirements.
func Schedule(analyzers []*analysis.Analyzer, root bool) []*analysis.Analyzer {
	var order []*analysis.Analyzer
	var visit func(a *analysis.Analyzer, needed bool)
	visit = func(a *analysis.Analyzer, needed bool) {
		needed = needed || len(a.FactTypes) > 0
		for _, required := range a.Requires {
			visit(required, needed)
		}
		if needed && !slices.Contains(order, a) {
			order = append(order, a)
		}
	}
	for _, a := range analyzers {
		visit(a, root)
	}
	return order
}

func (p *Program) newPass(a *analysis.Analyzer, pkg *Package, overlay map[string][]byte) *analysis.Pass {
	inputs := make(map[*analysis.Analyzer]any)
	for _, required := range a.Requires {
		inputs[required] = pkg.results[required]
	}
	view := &factView{prog: p, node: pkg.node, self: pkg.Types, analyzer: a}
	return &analysis.Pass{
		Analyzer:     a,
		Fset:         p.Fset,
		Files:        pkg.Syntax,
		OtherFiles:   pkg.OtherFiles,
		IgnoredFiles: pkg.IgnoredFiles,
		Pkg:          pkg.Types,
		TypesInfo:    pkg.TypesInfo,
		TypesSizes:   pkg.TypesSizes,
		Module:       module(pkg.Module),
		ResultOf:     inputs,
		Report:       func(analysis.Diagnostic) {},
		ReadFile:     func(name string) ([]byte, error) { return p.readFile(name, overlay) },

		ImportObjectFact:  view.importObjectFact,
		ExportObjectFact:  view.exportObjectFact,
		ImportPackageFact: view.importPackageFact,
		ExportPackageFact: view.exportPackageFact,
		AllObjectFacts:    view.allObjectFacts,
		AllPackageFacts:   view.allPackageFacts,
	}
}

// module gives no more than go vet does, so that no analyzer can tell the two apart.
func module(m *packages.Module) *analysis.Module {
	if m == nil {
		return nil
	}
	return &analysis.Module{Path: m.Path, Version: m.Version, GoVersion: m.GoVersion}
}
