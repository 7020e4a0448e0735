package chcgen

// This file translates calls.

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/library"
	"github.com/go-aivet/aivet/internal/unit"
)

type call struct {
	callee     *routine
	spawn      bool // it happens later, or elsewhere
	mayBeFatal bool // it may be worth keeping only to see that the callee fails

	fill func(*step) // unless it is nil, the library makes the call, and this finds its arguments

	args, outs []*term
	equal      []*term // parallel to outs: a term, if any, that the output equals
}

// appendCalls adds a step for each routine that says something of what instr calls.
func (f *function) appendCalls(steps []*step, instr ssa.Instruction, at point) []*step {
	add := func(r *routine, spawn bool) {
		if r == nil || r.Proc == nil {
			return
		}
		s := &step{at: at, instr: instr, call: &call{callee: r, spawn: spawn}}
		s.seed = r.closed && r.hasTests || r.demands() && instr.Pos().IsValid()
		if site, ok := instr.(*ssa.Call); ok && r.hasTests && len(r.In) > 0 {
			s.call.mayBeFatal = slices.ContainsFunc(site.Call.Args, isLiteral)
		}
		if s.seed || !spawn {
			steps = append(steps, s)
		}
	}
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		call, waits := instr.(*ssa.Call)
		if waits {
			steps = f.appendCallbacks(steps, call, at)
		}
		for _, r := range f.sharpened(f.routinesOf(instr.Common()), instr) {
			add(r, !waits)
		}
	case *ssa.MakeClosure:
		fn := instr.Fn.(*ssa.Function)
		if _, isCallback := callbackOf(fn); fn.Parent() != nil && escapes(instr) && !isCallback {
			add(f.routineOf(fn), true)
		}
	case *ssa.BinOp:
		for _, op := range f.operators {
			if op.Op == instr.Op && types.Identical(op.Type, instr.X.Type()) {
				add(op.routine, false)
			}
		}
	}
	return steps
}

func (r *routine) demands() bool {
	return slices.ContainsFunc(r.Demands[:], func(d unit.Demand) bool { return d.Text != "" })
}

// isLiteral reports whether the value or the length of v is likely to be written out.
func isLiteral(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Const:
		return true
	case *ssa.Slice:
		_, ok := v.X.(*ssa.Alloc)
		return ok
	case *ssa.Convert:
		return isLiteral(v.X)
	}
	return false
}

// routinesOf returns the contracts of what a call calls, and then its own routine.
func (t *translator) routinesOf(common *ssa.CallCommon) []*routine {
	if common.IsInvoke() {
		return t.routinesOfObject(common.Method.Origin())
	}
	fn := linkage.Callee(common)
	if fn == nil {
		return nil
	}
	if obj, ok := fn.Object().(*types.Func); ok {
		return t.routinesOfObject(obj)
	}
	if _, ok := t.links.Index(fn); ok {
		return []*routine{t.routineOf(fn)}
	}
	return nil
}

func (t *translator) routinesOfObject(obj *types.Func) []*routine {
	promises := t.promisesOf(obj)
	r := t.imports[obj]
	if obj.Pkg() == t.SSA.Pkg {
		if fn := t.SSA.Prog.FuncValue(obj); fn != nil {
			r = t.routineOf(fn)
		}
	} else if r == nil && !slices.ContainsFunc(promises, (*routine).supersedes) {
		r = t.imported(obj)
	}
	if r == nil || r.Proc == nil {
		return promises
	}
	return append(slices.Clip(promises), r)
}

// supersedes reports whether r says all that is worth knowing of its function's results.
func (r *routine) supersedes() bool {
	return r.Builtin && len(r.Proc.Assertions) > 0 && !library.Of(r.Object).Supplements
}

func (f *function) fillCall(s *step) {
	c := s.call
	if c.fill != nil {
		c.fill(s)
		return
	}
	r := roots{home: f.home(c.callee)}
	var closure *ssa.MakeClosure
	var args []ssa.Value
	switch instr := s.instr.(type) {
	case ssa.CallInstruction:
		common := instr.Common()
		if args = common.Args; common.IsInvoke() {
			r.params = append(r.params, f.value(common.Value))
		}
		closure, _ = common.Value.(*ssa.MakeClosure)
	case *ssa.MakeClosure:
		closure = instr
	case *ssa.BinOp:
		args = []ssa.Value{instr.X, instr.Y}
	}
	r.params = f.appendRoots(r.params, args, c.callee, unit.Param)
	if closure != nil {
		r.free = f.appendRoots(nil, closure.Bindings, c.callee, unit.Free)
	}
	w := f.worldAt(s.at)
	if c.spawn {
		w = f.lastingWorld(s.at)
	}
	for _, slot := range c.callee.In {
		c.args = append(c.args, settled(f.resolve(slot, &r, w, s.at), s.at))
	}
	c.mayBeFatal = c.mayBeFatal && slices.ContainsFunc(c.args, func(arg *term) bool { return arg != nil && arg.isConst() })
	if !c.spawn {
		f.fillOutputs(s, &r)
	}
}

// appendRoots appends the objects of those values that callee's slots start from, and nil for the rest.
func (f *function) appendRoots(objects []*object, values []ssa.Value, callee *routine, root unit.Root) []*object {
	for _, v := range values {
		startsHere := func(s unit.Slot) bool { return s.Root == root && s.Index == len(objects) }
		var o *object
		if slices.ContainsFunc(callee.In, startsHere) || slices.ContainsFunc(callee.Out, startsHere) {
			o = f.value(v)
		}
		objects = append(objects, o)
	}
	return objects
}

// lastingWorld reads only the places that keep their value from a point on.
func (f *function) lastingWorld(at point) world {
	return func(p *place) *object {
		if local := p.local(); p.frozen || local != nil && local.Final() {
			return f.read(p, at)
		}
		return nil
	}
}

func (f *function) fillOutputs(s *step, r *roots) {
	c, result := s.call, f.value(s.instr.(ssa.Value))
	r.results = []*object{result}
	if tuple, ok := result.typ.(*types.Tuple); ok {
		r.results = nil
		for i := range tuple.Len() {
			r.results = append(r.results, f.field(result, i))
		}
	}
	after := point{s.at.block, s.at.index + 1}
	c.equal = make([]*term, len(c.callee.Out))
	for i, slot := range c.callee.Out {
		var last *place
		out := f.resolve(slot, r, f.worldNoting(&last, after), s.at)
		if slot.Root == unit.Param && last != nil {
			f.writtenByCallees = append(f.writtenByCallees, last)
		}
		if out != nil && (out.leaf == nil || out.at != s.at || slices.Contains(c.outs, out)) {
			if out.at != after {
				c.equal[i] = out
			}
			out = newLeaf(f.outputType(c.callee, i), s.at)
		}
		if out != nil {
			out.sources, out.split = append(out.sources, s), out.split || c.callee.splits(i)
		}
		c.outs = append(c.outs, out)
	}
}

// worldNoting reads at a point, and keeps the last place that it has read.
func (f *function) worldNoting(last **place, at point) world {
	var w world
	w = func(p *place) *object {
		if o := snapshot(p, w, at); o != nil {
			return o
		}
		*last = p
		return f.read(p, at)
	}
	return w
}

func (f *function) outputType(r *routine, i int) chc.Type {
	if r.building != nil {
		return r.building.outputs[i].typ
	}
	return r.Proc.Vars[r.Proc.NumIn+i].Type
}

func (r *routine) splits(i int) bool { return r.building == nil && r.Proc.Vars[r.Proc.NumIn+i].Split }

// sourceOfCall records where a call stands, and makes a site for each of its callee's demands.
func (f *function) sourceOfCall(s *step, l *chc.Literal) {
	instr, ok := s.instr.(ssa.CallInstruction)
	if !ok {
		return
	}
	callee, expr := s.call.callee, f.callAt(instr.Common().Pos())
	if expr == nil {
		return
	}
	f.unit.Calls = append(f.unit.Calls, &unit.Call{Expr: expr, Callee: &callee.Routine})
	l.Pos = len(f.unit.Calls)
	for status, demand := range callee.Demands {
		if demand.Text == "" {
			continue
		}
		l.Duties[status] = f.addSite(&verdict.Site{
			Kind: verdict.Call, Pos: expr.Pos(), Anchor: expr.Lparen, Node: expr, Func: f.routine.Func, Duty: dutyOf(callee, status),
		})
		t := f.translator
		f.unit.Checks[l.Duties[status]].Describe = func() ([]string, []unit.Name) {
			args := t.argumentTexts(expr, callee.Signature)
			names, _ := callee.Names(t.SSA.Pkg, args)
			for i := range names {
				names[i].Expr = fit(names[i].Expr, "", " == 0")
			}
			return substitute(demand, args), names
		}
	}
}
