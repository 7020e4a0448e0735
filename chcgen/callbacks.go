package chcgen

// This file stands in for the calls that the library makes of the code that it is given, with indexes below a limit:
// of a function literal by sort.Slice or rand.Shuffle, and of the methods Less and Swap by sort.Sort or heap.Pop.
//
// Such code gets two more parameters, which the call of the library passes, and it may assume
//
//	!inRange || 0 <= i && i < limit
//
// for each index i. Any other call leaves them unknown, and so gives it nothing to assume.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/spec/library"
	"github.com/go-aivet/aivet/internal/unit"
)

// A callback is a closure that only one call uses.
type callback struct {
	call    *ssa.Call
	closure *ssa.MakeClosure
	count   ssa.Value // the limit, or else...
	slice   ssa.Value // ...the slice of that length whose elements the call swaps
}

func callbackOf(fn *ssa.Function) (c callback, ok bool) {
	if fn.Parent() == nil || len(*fn.Referrers()) != 1 {
		return c, false
	}
	if c.closure, ok = (*fn.Referrers())[0].(*ssa.MakeClosure); !ok || len(*c.closure.Referrers()) != 1 {
		return c, false
	}
	if c.call, ok = (*c.closure.Referrers())[0].(*ssa.Call); !ok {
		return c, false
	}
	switch passes := tables.Described(&c.call.Call).Callback; {
	case passes == nil || c.call.Call.Args[passes.Arg] != c.closure:
	case passes.Limit == library.Count:
		c.count = c.call.Call.Args[passes.Of]
	case passes.Limit == library.SliceLen:
		if boxed, ok := c.call.Call.Args[passes.Of].(*ssa.MakeInterface); ok {
			if _, ok := gotypes.Core(boxed.X.Type()).(*types.Slice); ok {
				c.slice = boxed.X
			}
		}
	}
	return c, c.count != nil || c.slice != nil
}

// takesIndexes reports whether fn gets the two parameters that bound its indexes.
func (t *translator) takesIndexes(fn *ssa.Function) bool {
	_, isCallback := callbackOf(fn)
	obj, _ := fn.Object().(*types.Func)
	return isCallback || t.sorters.confined[obj] && obj.Name() != "Pop"
}

// limitParameters adds those parameters, and returns what they imply of the others.
func (f *function) limitParameters() *contractTerms {
	parameter := func(i int, name string, kind types.BasicKind) *term {
		slot := &unit.Slot{Root: unit.Param, Index: len(f.own.params) + i}
		return f.part(&object{typ: types.Typ[kind], at: f.entry, name: name, slot: slot}, unit.Value)
	}
	limit, indexes, inRange := parameter(0, "limit", types.Int), f.own.params, trueTerm
	if f.fn.Signature.Recv() != nil { // a closure has no other caller
		indexes, inRange = indexes[1:], parameter(1, "inRange", types.Bool)
	}
	var bounds []*term
	for _, param := range indexes {
		bounds = append(bounds, f.isBelow(f.part(param, unit.Value), limit))
	}
	ct := new(contractTerms)
	ct.requires[chc.Trust] = []*term{or(not(inRange), all(bounds))}
	f.claimAll(ct.requires[chc.Trust])
	return ct
}

func (f *function) isBelow(i, limit *term) *term {
	return and(f.compare(chc.Le, f.number(0), i), f.compare(chc.Lt, i, limit))
}

// appendCallbacks adds a step for each function of the package that the library calls during instr.
func (f *function) appendCallbacks(steps []*step, instr *ssa.Call, at point) []*step {
	add := func(r *routine, fill func(*step)) {
		if r.Proc != nil && r.closed && r.hasTests {
			steps = append(steps, &step{at: at, instr: instr, seed: true, call: &call{callee: r, spawn: true, fill: fill}})
		}
	}
	passes := tables.Described(&instr.Call).Callback
	if passes == nil {
		return steps
	}
	if closure, ok := instr.Call.Args[passes.Arg].(*ssa.MakeClosure); ok {
		if c, ok := callbackOf(closure.Fn.(*ssa.Function)); ok {
			add(f.routineOf(closure.Fn.(*ssa.Function)), func(s *step) { f.fillCallback(s, c) })
		}
	}
	methods := f.confinedMethods(instr)
	if len(methods) == 0 {
		return steps
	}
	sort := f.newSorting(instr, passes, at)
	if step := sort.lenStep(); step != nil {
		steps = append(steps, step)
	}
	for _, method := range methods {
		add(f.routineOf(method), func(s *step) { sort.fillMethod(s, method.Name()) })
	}
	return steps
}

// confinedMethods returns those of the methods that call runs whose callers are all known.
func (t *translator) confinedMethods(call *ssa.Call) (methods []*ssa.Function) {
	v := t.sorters.values[call]
	if v == nil {
		return nil
	}
	for _, name := range sortingMethods {
		method, _ := t.methodOf(v.Type(), name)
		if t.sorters.confined[method] && (name != "Pop" || tables.Described(&call.Call).Callback.Pops) {
			methods = append(methods, t.SSA.Prog.FuncValue(method))
		}
	}
	return methods
}

// sortedBy returns the methods for whose calls the steps of fn stand.
func (t *translator) sortedBy(fn *ssa.Function) (methods []*ssa.Function) {
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			if call, ok := instr.(*ssa.Call); ok {
				methods = append(methods, t.confinedMethods(call)...)
			}
		}
	}
	return methods
}

// fillCallback passes a closure its limit, and what neither it nor its caller changes.
func (f *function) fillCallback(s *step, c callback) {
	fn := c.closure.Fn.(*ssa.Function)
	writes := []*write{{set: f.effects.Of(fn).Writes}, {set: f.effects.Call(&c.call.Call).Writes}}
	limit := f.value(c.count)
	if c.slice != nil {
		limit = scalar(types.Typ[types.Int], f.length(f.value(c.slice), unit.Len, s.at), s.at)
	}
	r := roots{home: f.SSA.Pkg, params: append(make([]*object, len(fn.Params)), limit)}
	r.free = f.appendRoots(nil, c.closure.Bindings, s.call.callee, unit.Free)
	f.fillArguments(s, &r, f.worldDespite(writes, s.at))
}

func (f *function) fillArguments(s *step, r *roots, w world) {
	for _, slot := range s.call.callee.In {
		s.call.args = append(s.call.args, f.resolve(slot, r, w, s.at))
	}
}

// A sorting is one call of package sort or heap on a value's methods.
type sorting struct {
	*function
	call   *ssa.Call
	passes *library.Callback
	at     point
	sorted ssa.Value
	length *term // what Len returns

	atLen, afterLen world
}

func (f *function) newSorting(call *ssa.Call, passes *library.Callback, at point) *sorting {
	s := &sorting{function: f, call: call, passes: passes, at: at, sorted: f.sorters.values[call], length: newLeaf(f.word, at)}
	var before []*write
	if passes.Pushes {
		before = s.writesOf("Push")
	}
	after, values := s.writesOf("Len", "Less", "Swap"), map[*place]*object{}
	s.atLen = func(p *place) *object {
		if o := snapshot(p, s.atLen, at); o != nil {
			return o
		} else if values[p] == nil {
			values[p] = f.worldDespite(before, at)(p)
		}
		return values[p]
	}
	s.afterLen = func(p *place) *object {
		if o := snapshot(p, s.afterLen, at); o != nil {
			return o
		} else if !p.frozen && slices.ContainsFunc(after, func(w *write) bool { return f.mayChange(w, p) }) {
			return opaque(p, at)
		}
		return s.atLen(p)
	}
	return s
}

func (s *sorting) writesOf(names ...string) (writes []*write) {
	for _, name := range names {
		set := effects.Unknown.Writes
		if method, _ := s.methodOf(s.sorted.Type(), name); method != nil && s.SSA.Prog.FuncValue(method) != nil {
			set = s.effects.Of(s.SSA.Prog.FuncValue(method)).Writes
		}
		writes = append(writes, &write{set: set})
	}
	return writes
}

// lenStep returns the call of Len, or nil if nothing is known of its result.
func (s *sorting) lenStep() *step {
	method, _ := s.methodOf(s.sorted.Type(), "Len")
	if !s.isPlainMethod(method) {
		return nil
	}
	r := s.routineOf(s.SSA.Prog.FuncValue(method))
	if r.Proc == nil || len(r.Out) == 0 || r.Out[0] != (unit.Slot{Root: unit.Result}) {
		return nil
	}
	return &step{at: s.at, instr: s.call, call: &call{callee: r, fill: func(st *step) {
		s.fillArguments(st, &roots{home: s.SSA.Pkg, params: []*object{s.receiver("Len", s.atLen)}}, s.atLen)
		st.call.outs, st.call.equal = make([]*term, len(r.Out)), make([]*term, len(r.Out))
		st.call.outs[0], s.length.sources = s.length, append(s.length.sources, st)
	}}}
}

// fillMethod passes Less, Swap or Pop its receiver, and the bounds of any indexes.
func (s *sorting) fillMethod(st *step, name string) {
	inRange := trueTerm
	if s.passes.Given >= 0 { // heap.Fix(h, i) starts at i
		inRange = s.isBelow(s.integer(s.call.Call.Args[s.passes.Given]), s.length)
	} else if s.passes.Pops && name == "Swap" { // heap.Pop swaps the first and the last, even of none
		inRange = s.isBelow(s.number(0), s.length)
	}
	limits := []*object{scalar(types.Typ[types.Int], s.length, s.at), scalar(types.Typ[types.Bool], inRange, s.at)}
	params := append([]*object{s.receiver(name, s.afterLen), nil, nil}, limits...)
	s.fillArguments(st, &roots{home: s.SSA.Pkg, params: params}, s.afterLen)
}

// receiver returns what a method of the sorted value gets as its receiver, or nil.
func (s *sorting) receiver(name string, w world) *object {
	method, path := s.methodOf(s.sorted.Type(), name)
	o := s.value(s.sorted)
	deref := func() {
		if p := s.pointee(o); p != nil {
			o = w(p)
		}
	}
	for _, i := range path {
		deref()
		o = s.field(o, i)
	}
	switch wantsPointer := pointerElem(method.Signature().Recv().Type()) != nil; {
	case !wantsPointer:
		deref()
	case o != nil && pointerElem(o.typ) == nil:
		return nil // the address of an embedded field
	}
	return o
}
