// Package chcgen translates Go functions and their annotations to constrained
// Horn clauses. Go's semantics is modelled here; what is not modelled becomes
// a variable that nothing binds, and so may have any value.
//
// A function goes through four stages:
//
//  1. Its steps are listed: the checks, the calls of which something is known (steps.go),
//     and the places where the invariants of types are assumed and tested (regions.go).
//  2. Each step's operands become terms. A Go value is an object, whose integer
//     parts are worked out on demand (object.go, values.go); a load finds the
//     write that it sees (memory.go), and an element its bounds (extremes.go).
//  3. Slicing keeps the terms, branches and calls that can affect a check or a result (slice.go).
//  4. What is kept is written as literals (emit.go), in as few blocks as will do (layout.go).
package chcgen

import (
	"fmt"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// Translate returns the clauses of a package. A function that cannot be
// translated gets a Reason, and costs the others nothing but precision.
func Translate(src *unit.Source) *unit.Unit {
	t := newTranslator(src)
	t.listSites()
	t.listNilSites()
	t.findOperandFields()
	t.withCapacities = t.findCapacityUsers()
	t.listDeclared()
	t.proposeCandidates()
	t.translateSpecs()
	for _, fn := range t.links.Funcs {
		t.routineOf(fn)
	}
	t.findEscapes()
	t.settleUnseen()
	for _, fn := range t.links.Funcs {
		if obj, ok := fn.Object().(*types.Func); ok && obj.Exported() {
			t.unit.Effects[obj] = t.effects.Of(fn)
		}
	}
	return t.unit
}

// A translator holds what the functions of one package share.
type translator struct {
	*unit.Source
	unit    *unit.Unit
	links   *linkage.Package
	effects *effects.Package
	tables  *tables.Package
	sorters sorters
	word    chc.Type // int

	funcs      map[token.Pos]*verdict.Func
	anchors    map[anchor]chc.Site
	seen       []bool // for each site that syntax shows, whether it has an instruction
	points     map[token.Pos]probe
	contracts  map[*types.Func]*annot.Contract
	properties map[*types.Func]bool // the functions that conditions call
	operators  []operator

	withCapacities map[*ssa.Function]bool
	operandFields  map[effects.Key]bool // those that sites index, or index or divide with
	numbers        map[num.Int]*term    // the constants, which all functions share

	routines         map[*ssa.Function]*routine
	imports          map[*types.Func]*routine
	promises         map[*types.Func][]*routine // built-in and //ai:spec contracts
	builtins         map[*types.Func]*annot.Contract
	sharperContracts map[string]*routine // for particular calls of the library, by their text
	facts            map[*types.Func]*unit.Fact

	assignments map[*verdict.Func][]assignment // those that no conversion has claimed

	invariantIndex
	nilIndex

	ownSpecs      map[*types.Func][]*annot.Contract
	importedSpecs map[string][]unit.Spec // by the full name of their function
}

// A routine is a procedure, as its callers' translation sees it.
type routine struct {
	unit.Routine
	building *function // while it is being translated
	hasTests bool      // its own, or those of a callee that it watches
	closed   bool      // its sites are decided for the calls in the clauses, so each must be there
}

func newTranslator(src *unit.Source) *translator {
	t := &translator{
		Source: src,
		unit:   &unit.Unit{Program: new(chc.Program), Effects: map[*types.Func]effects.Summary{}},
		links:  linkage.Analyze(src.SSA, src.Files, src.Info, src.Assembly, src.Standard),
		word:   chc.Type{Bits: uint8(8 * src.Sizes.Sizeof(types.Typ[types.Int])), Signed: true},

		funcs: map[token.Pos]*verdict.Func{}, anchors: map[anchor]chc.Site{}, points: map[token.Pos]probe{},
		contracts: map[*types.Func]*annot.Contract{}, numbers: map[num.Int]*term{},
		routines: map[*ssa.Function]*routine{}, imports: map[*types.Func]*routine{}, promises: map[*types.Func][]*routine{},
		builtins: map[*types.Func]*annot.Contract{}, facts: map[*types.Func]*unit.Fact{},
		assignments: map[*verdict.Func][]assignment{}, operandFields: map[effects.Key]bool{},
		ownSpecs: map[*types.Func][]*annot.Contract{}, importedSpecs: map[string][]unit.Spec{},
		invariantIndex: newInvariantIndex(), nilIndex: newNilIndex(src.Verdicts),
	}
	for _, fn := range src.Verdicts.Funcs[1:] {
		t.funcs[fn.Pos] = fn
	}
	for _, c := range src.Annots.Contracts {
		t.contracts[c.Func] = c
	}
	t.properties = propertiesOf(src.Annots)
	t.effects = effects.Analyze(src.SSA.Pkg, t.links, t.externalEffects)
	t.tables = tables.Analyze(src.SSA, src.Info, t.links, t.effects)
	t.sorters, t.sharperContracts = t.findSorters(), map[string]*routine{}
	return t
}

// eachInstruction calls f with all the instructions of the package.
func (t *translator) eachInstruction(f func(ssa.Instruction)) {
	for _, fn := range t.links.Funcs {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				f(instr)
			}
		}
	}
}

// sourceOf returns the function in whose text fn's code stands.
func (t *translator) sourceOf(fn *ssa.Function) *verdict.Func {
	for linkage.IsLoopBody(fn) {
		fn = fn.Parent()
	}
	if source, ok := t.funcs[fn.Pos()]; ok {
		return source
	}
	return t.Verdicts.Funcs[0]
}

// routineOf returns the routine of one of the package's functions, which it translates on first use.
func (t *translator) routineOf(fn *ssa.Function) *routine {
	if r := t.routines[fn]; r != nil {
		if r.building != nil {
			r.building.freeze()
		}
		return r
	}
	r := &routine{hasTests: true}
	r.Proc, r.Func, r.Signature = &chc.Proc{Name: fn.RelString(t.SSA.Pkg)}, t.sourceOf(fn), fn.Signature
	r.Object, _ = fn.Object().(*types.Func)
	for _, free := range fn.FreeVars {
		r.Free = append(r.Free, types.NewVar(free.Pos(), t.SSA.Pkg, free.Name(), pointerElem(free.Type())))
	}
	r.closed, r.LoopBody = !t.isOpen(fn), linkage.IsLoopBody(fn)
	r.Open = !r.closed || !t.links.Called(fn) || fn.Parent() != nil && escapes(fn)
	t.routines[fn] = r
	f := t.newFunction(r, fn)
	t.guarded(f, f.translate)
	return r
}

// guarded runs the translation of f, and adds its routine to the unit.
func (t *translator) guarded(f *function, translate func()) {
	r := f.routine
	defer func() {
		if fault := recover(); fault != nil {
			f.abandon(fmt.Sprintf("internal error: %v", fault))
		}
		r.building = nil
		if r.Proc != nil {
			r.Proc.Open = r.Proc.Open || !r.closed
			t.unit.Program.Procs = append(t.unit.Program.Procs, r.Proc)
		}
		t.unit.Routines = append(t.unit.Routines, &r.Routine)
	}()
	r.building = f
	translate()
}

// abandon leaves f with no body, so its sites are unknown and its callees may get any arguments.
func (f *function) abandon(reason string) {
	r := f.routine
	r.closed = false
	if r.Proc != nil {
		*r.Proc = chc.Proc{Name: r.Proc.Name}
		f.declareInterface()
	}
	if r.Func != nil {
		r.Func.Reason = reason
	}
	f.giveUpInvariants()
	if i, ok := f.links.Index(f.fn); ok {
		for _, callee := range f.links.Callees(i) {
			f.open(f.routineOf(f.links.Funcs[callee]))
		}
		for _, inner := range append(f.sortedBy(f.fn), f.fn.AnonFuncs...) {
			f.open(f.routineOf(inner))
		}
	}
}

// open lets r be called with any arguments.
func (t *translator) open(r *routine) {
	if r.closed = false; r.Proc != nil && !r.Proc.Imported {
		r.Proc.Open = true
	}
}

// isOpen reports whether fn may be entered by a call that no step stands for.
func (t *translator) isOpen(fn *ssa.Function) bool {
	if obj, ok := fn.Object().(*types.Func); ok {
		// Its own code is not to be analysed under a contract that is the callers' duty alone.
		return t.links.Open(obj) && !t.sorters.confined[obj] || t.links.Opaque(fn) || t.properties[obj] || len(t.promisesOf(obj)) > 0
	}
	return fn.Parent() == nil || len(fn.FreeVars) == 0 && escapes(fn)
}

// escapes reports whether a function literal, or a closure, is used other than by calling it.
func escapes(v ssa.Value) bool {
	for _, use := range *v.Referrers() {
		switch use := use.(type) {
		case *ssa.MakeClosure:
			if use.Fn != v || escapes(use) {
				return true
			}
		case ssa.CallInstruction:
			for _, arg := range use.Common().Args {
				if arg == v {
					return true
				}
			}
		default:
			return true
		}
	}
	return false
}
