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
	"github.com/go-aivet/aivet/internal/tool/cache"
)

// Analyze runs the analyzers on each root, and those with facts on each dependency
// that is not in the cache. It hands each root to visit, one at a time and in no fixed
// order, and then forgets it.
//
// A package that does not compile is skipped, and so are its importers.
// The error has one line for each such cause.
// A later call must give the same analyzers.
func (p *Program) Analyze(analyzers []*analysis.Analyzer, visit func(*Package)) error {
	return p.walk(analyzers, func(*node) bool { return false }, visit)
}

// walk is Analyze, except that it skips a root whose summary is in the cache if recall has all else that is wanted of it.
func (p *Program) walk(analyzers []*analysis.Analyzer, recall func(*node) bool, visit func(*Package)) error {
	if err := analysis.Validate(analyzers); err != nil {
		return err
	}
	if p.cfg.Cache != nil {
		registerFacts(Schedule(analyzers, false))
		defer p.cfg.Cache.Trim()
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
			pkg, err := p.analyzeNode(n, analyzers, recall)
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
			stale = stale || !imported.done
		}
		if stale {
			p.byTypes.Delete(n.types)
			n.done, n.types, n.load = false, nil, nil
		}
	}
	p.cfg.Overlay = maps.Clone(overlay)
}

// Reanalyze analyses a root again, with the content of some of its files
// replaced, against the dependencies as [Program.Analyze] left them.
// The analyzers must be those given there, and the edit must add no import.
// It changes nothing in p, and is safe for concurrent use.
func (p *Program) Reanalyze(pkg *Package, analyzers []*analysis.Analyzer, overlay map[string][]byte) (*Package, error) {
	src, err := p.read(pkg.node.meta, overlay)
	if err != nil {
		return nil, err
	}
	return p.run(&node{meta: pkg.node.meta, imports: pkg.node.imports, root: true}, analyzers, src)
}

// analyzeNode returns neither a package nor an error where there is nothing to
// do, or the fault lies in a dependency.
func (p *Program) analyzeNode(n *node, analyzers []*analysis.Analyzer, recall func(*node) bool) (*Package, error) {
	if n.done {
		return nil, nil
	}
	if err := listError(n.meta); err != nil {
		return nil, err
	}
	if n.meta.PkgPath == "unsafe" {
		n.done, n.types, n.summary = true, types.Unsafe, new(summary)
		return nil, nil
	}
	for _, imported := range n.imports {
		if !imported.done {
			return nil, nil
		}
	}
	src, err := p.read(n.meta, nil)
	if err != nil {
		return nil, err
	}
	n.source = src.hash(n.meta)
	if p.cfg.Cache != nil && p.findInCache(n, analyzers, recall) {
		return nil, nil
	}

	pkg, err := p.run(n, analyzers, src)
	if err != nil {
		return nil, err
	}
	if p.cfg.Cache != nil {
		if n.summary, err = summarize(n, pkg.Package, src); err != nil {
			return nil, err
		}
		cache.Put(p.cfg.Cache, n.key, n.summary)
	}
	p.setTypes(n, pkg.Types)
	if n.done = true; len(pkg.Syntax) == 0 {
		return nil, nil // a directory of tests alone
	}
	return pkg, nil
}

// findInCache gives n its key, and reports whether the cache has made its analysis needless.
func (p *Program) findInCache(n *node, analyzers []*analysis.Analyzer, recall func(*node) bool) bool {
	opts := p.Options
	if opts.ExplainPkg != n.meta.PkgPath {
		opts.Explain, opts.ExplainPkg = "", ""
	}
	parts := []string{n.source.String(), p.env.GOOS, p.env.GOARCH, fmt.Sprintf("%#v", opts), fmt.Sprint(Schedule(analyzers, false))}
	for _, imported := range n.sortedImports() {
		parts = append(parts, imported.summary.Direct.String())
	}
	n.key = cache.Sum(parts...)

	if p.Fresh != nil && p.Fresh(n.meta) {
		return false
	}
	stored, ok := cache.Get[*summary](p.cfg.Cache, n.key)
	if !ok || n.root && !recall(n) {
		return false
	}
	n.done, n.summary, n.load = true, stored, sync.OnceValue(func() error { return p.restore(n) })
	return true
}

func (p *Program) setTypes(n *node, pkg *types.Package) {
	n.types = pkg
	p.byTypes.Store(pkg, n)
}

func (p *Program) run(n *node, analyzers []*analysis.Analyzer, src sources) (*Package, error) {
	if err := p.loadImports(n); err != nil {
		return nil, err
	}
	checked, err := p.typeCheck(n, src, true)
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
		pass := p.newPass(a, pkg, src)
		if slices.Contains(analyzers, a) {
			pass.Report = func(d analysis.Diagnostic) { pkg.Diagnostics = append(pkg.Diagnostics, Diagnostic{d, a}) }
		}
		if pkg.results[a], err = runSafely(pass); err != nil {
			return nil, fmt.Errorf("%s: %s: %w", pkg.PkgPath, a.Name, err)
		}
		if got := reflect.TypeOf(pkg.results[a]); got != a.ResultType {
			return nil, fmt.Errorf("%s: %s returned %v, not %v", pkg.PkgPath, a.Name, got, a.ResultType)
		}
	}
	slices.SortStableFunc(pkg.Diagnostics, func(a, b Diagnostic) int { return cmp.Compare(a.Pos, b.Pos) })
	return pkg, nil
}

// runSafely makes a crash cost one package and its importers, and not the run.
func runSafely(pass *analysis.Pass) (result any, err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error: %v", fault)
		}
	}()
	return pass.Analyzer.Run(pass)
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

func (p *Program) newPass(a *analysis.Analyzer, pkg *Package, src sources) *analysis.Pass {
	inputs := make(map[*analysis.Analyzer]any)
	for _, required := range a.Requires {
		inputs[required] = pkg.results[required]
	}
	readFile := func(name string) ([]byte, error) {
		if content, ok := src[name]; ok {
			return content, nil
		}
		return p.ReadFile(name)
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
		ReadFile:     readFile,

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
