package chcgen

// This file decides a procedure's inputs and outputs, and finds their values in callers and at returns.

import (
	"go/types"
	"slices"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/unit"
)

// Limits on what is inferred. A contract may name twice as many.
const (
	maxInputs  = 10
	maxOutputs = 6
	maxPath    = 6
)

// roots are the objects that slots start from. A missing one is unknown.
type roots struct {
	params, results, free []*object
	home                  *types.Package // of the globals
}

// home returns the package whose variables r's slots may name.
func (t *translator) home(r *routine) *types.Package {
	if r.Object != nil {
		return r.Object.Pkg()
	}
	return t.SSA.Pkg
}

func extend(s *unit.Slot, step unit.Step) *unit.Slot {
	if s == nil || utf8.RuneCountInString(string(s.Path)) >= maxPath || step.Index() >= unit.MaxStep {
		return nil
	}
	longer := *s
	longer.Path = s.Path.Then(step)
	return &longer
}

func (f *function) makeRoots(params, results []*types.Var) {
	root := func(v types.Type, name string, root unit.Root, i int) *object {
		return &object{typ: v, at: f.entry, name: name, slot: &unit.Slot{Root: root, Index: i}, onExit: root == unit.Result}
	}
	f.own.home, f.objects = f.home(f.routine), map[ssa.Value]*object{}
	for i, v := range params {
		f.own.params = append(f.own.params, root(v.Type(), v.Name(), unit.Param, i))
	}
	for i, v := range results {
		f.own.results = append(f.own.results, root(v.Type(), v.Name(), unit.Result, i))
	}
	if f.fn == nil {
		return
	}
	for i, param := range f.fn.Params {
		f.objects[param], f.own.params[i].source = f.own.params[i], param
	}
	for i, free := range f.fn.FreeVars {
		o := root(free.Type(), free.Name(), unit.Free, i)
		o.parts[unit.NonNil] = trueTerm
		o.local, f.objects[free], f.own.free = f.effects.Local(free), o, append(f.own.free, o)
	}
}

// resolve returns the term that a slot names, reading memory in w, or nil if it is unknown.
func (f *function) resolve(s unit.Slot, r *roots, w world, at point) *term {
	var o *object
	if s.Root == unit.Global {
		// Only source has another package's unexported variables, so they would make drivers disagree.
		if v, ok := r.home.Scope().Lookup(s.Global).(*types.Var); ok && (v.Exported() || r.home == f.SSA.Pkg) {
			o = &object{typ: types.NewPointer(v.Type()), target: f.globalPlace(v)}
		}
	} else if list := [...][]*object{r.params, r.results, r.free}[s.Root]; s.Index < len(list) {
		o = list[s.Index]
	}
	for i, char := range s.Path {
		step := unit.Step(char)
		switch _, isSummary := step.Summary(); {
		case isSummary && o != nil:
			o.summarised = true
			return f.extremeOf(o, extremeAt(step, s.Path[i+utf8.RuneLen(char):]), w, at)
		case step == unit.Deref:
			p := f.pointee(o)
			if p == nil {
				return nil
			}
			o = w(p)
		case step.IsField():
			o = f.field(o, step.Index())
		default:
			o = f.element(o, f.number(int64(step.Index())), w, at)
		}
	}
	return f.part(o, s.Part)
}

// exitWorld reads places as they are on return. Its values are outputs, once they are claimed.
func (f *function) exitWorld() world {
	values := map[*place]*object{}
	var w world
	w = func(p *place) *object {
		if o := snapshot(p, w, f.entry); o != nil {
			return o
		}
		if values[p] == nil {
			values[p] = opaque(p, f.entry)
			if base := p.root.base; base == nil || base.onExit || base.slot != nil && !base.slot.ReadsMemory() {
				values[p].slot = p.slot
			}
			values[p].onExit = true
		}
		return values[p]
	}
	return w
}

// mayClaim reports whether t, which may be nil, can still become an input or an output.
func (f *function) mayClaim(t *term) bool {
	if t == nil || t.leaf == nil || t.slot == nil || f.frozen {
		return false
	}
	isExported := f.routine.Object != nil && f.routine.Object.Exported()
	return t.part != unit.Dynamic || !isExported
}

func (f *function) claimInput(t *term, limit int) {
	if f.mayClaim(t) && !t.onExit && !t.input && len(f.inputs) < limit {
		t.input, f.inputs, f.routine.In = true, append(f.inputs, t), append(f.routine.In, *t.slot)
	}
}

func (f *function) claimOutput(t *term) { f.claimOutputWithin(t, maxOutputs) }

func (f *function) claimOutputWithin(t *term, limit int) {
	if f.mayClaim(t) && t.onExit && !t.output && len(f.outputs) < limit {
		t.output, f.outputs, f.routine.Out = true, append(f.outputs, t), append(f.routine.Out, *t.slot)
	}
}

// freeze settles the inputs and outputs of a function that turns out to be recursive.
func (f *function) freeze() {
	for _, param := range f.own.params {
		f.claimInput(f.part(param, unit.Value), maxInputs)
		f.claimInput(f.part(param, unit.Len), maxInputs)
	}
	f.frozen = true
}

// declareInterface starts the procedure's variables with its inputs and outputs.
func (f *function) declareInterface() {
	proc := f.routine.Proc
	proc.NumIn, proc.NumOut, proc.Vars = len(f.inputs), len(f.outputs), make([]chc.Decl, 0, len(f.inputs)+len(f.outputs))
	for _, t := range slices.Concat(f.inputs, f.outputs) {
		t.bound = nil
		f.variableOf(t)
	}
}
