// Package instrument rewrites source text so that it tests annotations at run time.
//
// Everything is inserted on lines that exist, so line numbers stay as they are.
// A test is a boolean expression that is true or panics; its fixed parts live
// in tables of the support package, rt, since a table in the user's package
// would take part in its order of initialisation.
package instrument

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// Options say what to test.
type Options struct {
	Sample  uint64 // the period of samples; 0 means never
	Audit   bool
	Support string // the import path of the support package
	Std     bool   // parts of the standard library are instrumented, so the support must not import them

	// KeepInlining leaves promises out where their tests could make the program allocate more.
	KeepInlining bool

	// Preconditions tests every precondition that a user wrote, trusted
	// and proved ones too, and ends each such failure with PreconditionMark.
	Preconditions bool
}

// A Program collects the instrumented packages of one build. It is safe for concurrent use.
type Program struct {
	Options

	mu         sync.Mutex
	contracts  map[*types.Func][]*contract
	invariants map[*types.TypeName]*invariant
	units      map[string]*unit // by import path
}

// A contract is a user's or a built-in contract, and what was made of it where it was declared.
type contract struct {
	*annot.Contract
	spec   *types.Package // the package of an //ai:spec
	inBody bool           // it is tested in the function itself; otherwise at calls
	proved map[*annot.Line]bool
}

func NewProgram(options Options) *Program {
	return &Program{Options: options, contracts: map[*types.Func][]*contract{}, invariants: map[*types.TypeName]*invariant{}, units: map[string]*unit{}}
}

// An Input is an analysed package.
type Input struct {
	*analysis.Pass
	Annotations *annot.Set
	Verdicts    *verdict.Package

	// Source returns the content of one of the package's files.
	// It is nil if the package is not to be changed.
	Source func(name string) ([]byte, error)

	Wraps []Wrap // left out in a file that uses cgo
}

// A Wrap is text to put around a range of the source. It may use the support package, under the name Support.
type Wrap struct {
	From, To      token.Pos
	Before, After string
}

// Add instruments a package, whose dependencies must have been added.
func (p *Program) Add(in Input) error {
	u := newUnit(p, in)
	u.declareContracts()
	u.declareInvariants()
	if in.Source == nil {
		u.noteUntested()
	} else {
		for _, syntax := range in.Files {
			if err := u.rewrite(syntax); err != nil {
				return err
			}
		}
	}
	u.analysed = nil

	// One text must serve all variants of a package. The one with its tests has seen the most callers.
	p.mu.Lock()
	defer p.mu.Unlock()
	if other := p.units[u.path]; other == nil || cmp.Or(cmp.Compare(u.size, other.size), cmp.Compare(len(u.tests), len(other.tests))) > 0 {
		p.units[u.path] = u
	}
	return nil
}

// noteUntested says once what a package that cannot be changed goes without.
func (u *unit) noteUntested() {
	needsTest := func(l *annot.Line) bool {
		return u.policy(l.Status, u.proved[l] && (l.Form != annot.Pred || l.Pre == nil)).kind == Check
	}
	if slices.ContainsFunc(slices.Collect(u.Annotations.Lines()), needsTest) {
		u.notes = append(u.notes, fmt.Sprintf("%s is in the module cache: its own code runs without tests, "+
			"and its contracts are tested only at your calls (go mod vendor lifts this)", u.path))
	}
}

// A Result is what to add to a build.
type Result struct {
	Patches map[string]*Patch // by absolute name; empty if there is nothing to test
	Support map[string][]byte // the files of the support package, by base name
	Tests   []Test            // by ID
	Notes   []string          // what is not tested, and why
	LeftOut int               // promises that an audit could not compile in
}

// Finish returns the result, which does not depend on the order in which packages were added.
func (p *Program) Finish() *Result {
	r := &Result{Patches: map[string]*Patch{}}
	var units []*unit
	for _, path := range slices.Sorted(maps.Keys(p.units)) {
		u := p.units[path]
		units = append(units, u)
		maps.Copy(r.Patches, u.files)
		r.Tests = append(r.Tests, u.tests...)
		r.Notes = append(r.Notes, u.notes...)
		r.LeftOut += u.leftOut
	}
	slices.Sort(r.Notes)
	r.Notes = slices.Compact(r.Notes)
	r.Support = p.supportFiles(units)
	return r
}

// A unit is one variant of a package.
type unit struct {
	*analysed // dropped once the package is done

	path     string
	size     int    // in files
	key      string // tells its tables from other packages'
	files    map[string]*Patch
	tests    []Test
	samplers int
	names    int // made up so far
	notes    []string
	leftOut  int
}

// analysed holds a package's syntax and verdicts, indexed for rewriting.
type analysed struct {
	Input
	prog *Program

	funcs    map[ast.Node]*verdict.Func
	sites    map[ast.Node][]*verdict.Site
	points   map[ast.Node][]*annot.Point // by Parent or Loop
	proved   map[*annot.Line]bool
	metCalls map[duty]int // the calls that are proved to meet a precondition

	uses     map[*types.Func]int
	builtins map[*types.Func]*annot.Contract
	imports  map[*types.Package]bool // direct or not
	calls    map[*types.Func][]*types.Func
}

type duty struct {
	callee *types.Func
	status annot.Status
}

func newUnit(p *Program, in Input) *unit {
	a := &analysed{
		Input: in, prog: p,
		funcs: map[ast.Node]*verdict.Func{}, sites: map[ast.Node][]*verdict.Site{}, points: map[ast.Node][]*annot.Point{},
		proved: map[*annot.Line]bool{}, metCalls: map[duty]int{}, builtins: map[*types.Func]*annot.Contract{},
	}
	for _, fn := range in.Verdicts.Funcs {
		a.funcs[fn.Syntax] = fn
	}
	for _, site := range in.Verdicts.Sites {
		a.sites[site.Node] = append(a.sites[site.Node], site)
		switch {
		case site.Kind == verdict.Assert:
			a.proved[site.Line] = !site.Status.Open()
		case site.Duty != nil && !site.Duty.Escape && !site.Status.Open():
			a.metCalls[duty{site.Duty.Callee.Origin(), site.Duty.Status}]++
		}
	}
	for _, point := range in.Annotations.Points {
		host := point.Parent
		if point.Loop != nil {
			host = point.Loop
		}
		a.points[host] = append(a.points[host], point)
	}
	path := in.Pkg.Path()
	return &unit{analysed: a, path: path, size: len(in.Files), key: tableKey(path), files: map[string]*Patch{}}
}

// declareContracts makes the package's contracts known to its callers.
func (u *unit) declareContracts() {
	hasBody := map[*types.Func]bool{}
	for _, fn := range u.Verdicts.Funcs {
		if decl, ok := fn.Syntax.(*ast.FuncDecl); ok {
			hasBody[fn.Object] = decl.Body != nil
		}
	}
	u.prog.mu.Lock()
	defer u.prog.mu.Unlock()
	for _, c := range u.Annotations.Contracts {
		declared := &contract{Contract: c, inBody: hasBody[c.Func] && u.Source != nil}
		if hasBody[c.Func] {
			declared.proved = u.proved
		}
		u.prog.contracts[c.Func] = append(u.prog.contracts[c.Func], declared)
	}
	for _, c := range u.Annotations.Specs {
		u.prog.contracts[c.Func] = append(u.prog.contracts[c.Func], &contract{Contract: c, spec: u.Pkg})
	}
}

// contractsOf returns the users' contracts of fn that hold in this package.
func (u *unit) contractsOf(fn *types.Func) []*contract {
	u.prog.mu.Lock()
	all := slices.Clone(u.prog.contracts[fn.Origin()])
	u.prog.mu.Unlock()
	all = slices.DeleteFunc(all, func(c *contract) bool { return c.spec != nil && !u.dependsOn(c.spec) })
	slices.SortStableFunc(all, func(a, b *contract) int {
		if a.spec == nil || b.spec == nil {
			return 0
		}
		return cmp.Compare(a.spec.Path(), b.spec.Path())
	})
	return all
}

func (u *unit) dependsOn(pkg *types.Package) bool {
	if u.imports == nil {
		u.imports = map[*types.Package]bool{}
		for todo := []*types.Package{u.Pkg}; len(todo) > 0; todo = todo[1:] {
			if !u.imports[todo[0]] {
				u.imports[todo[0]] = true
				todo = append(todo, todo[0].Imports()...)
			}
		}
	}
	return u.imports[pkg]
}

// fresh returns a name that nothing else in the package has.
func (u *unit) fresh() string {
	u.names++
	return fmt.Sprint(support, u.names)
}

func (u *unit) note(pos token.Pos, format string, args ...any) {
	p := u.Fset.Position(pos)
	u.notes = append(u.notes, fmt.Sprintf("%s:%d: ", p.Filename, p.Line)+fmt.Sprintf(format, args...))
}
