package exact

// This file says where annotations are tested, by Assert instructions.

import (
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// promises holds what a function must keep when it returns.
type promises struct {
	own     *annot.Contract
	applied map[*annot.Line]Operand // whether the Pre of each pred in own held on entry
	olds    map[*annot.Node]Operand // the value of each old(e) in own

	// boundary is set if the function can be called from outside, and has values whose types have invariants.
	boundary bool

	// All of a function's returns share the code that tests these, which starts at exit.
	exit    int32
	results []Operand
}

func (t *translator) assert(holds Operand, pos token.Pos, what Promise, status annot.Status) {
	switch status {
	case annot.Sample:
		what |= Sampled
	case annot.Trust:
		what |= Trusted
	}
	saved := t.pos
	t.pos = pos
	t.emit(unary(Assert, holds).with(int(what), 0))
	t.pos = saved
}

func (t *translator) assertPoint(p *annot.Point, values []Operand) {
	t.assert(t.condition(p.Post, scope{}.bind(p.Vars, values)), p.Pos, Holds, p.Status)
}

// require tests the preconditions of c, which may be nil.
func (t *translator) require(c *annot.Contract, args []Operand, what Promise) {
	if c == nil {
		return
	}
	t.inLibraryContract = c.Builtin
	defer func() { t.inLibraryContract = false }()
	vars := scope{}.bind(c.Params, args)
	for _, status := range []annot.Status{annot.Check, annot.Trust, annot.Sample} {
		var alternatives []Operand
		for _, line := range c.Lines {
			switch {
			case line.Status != status:
			case line.Form == annot.Requires:
				t.assert(t.condition(line.Pre, vars), t.pos, what, status)
			case line.Form == annot.Pred:
				alternatives = append(alternatives, t.condition(line.Pre, vars))
			}
		}
		if len(alternatives) > 0 {
			met := Zero
			for _, alt := range alternatives {
				met = t.temp(Instr{Op: Or, Num: Unsigned | 1, X: met, Y: alt})
			}
			t.assert(met, t.pos, what, status)
		}
	}
}

// enter emits what comes before the function's body.
func (t *translator) enter() {
	obj, ok := t.fn.Object().(*types.Func)
	if !ok || t.fn.Synthetic != "" {
		return
	}
	t.pos = t.fn.Pos()
	if obj.Exported() && t.annots.HasInvariants() {
		for i, param := range t.fn.Params {
			t.boundary = t.testInvariant(Operand(i), param.Type(), OwnDuty) || t.boundary
		}
		for result := range obj.Signature().Results().Variables() {
			pointee, _ := deref(result.Type())
			t.boundary = t.boundary || t.annots.InvariantOf(pointee) != nil
		}
	}
	if c := t.contract(obj); c != nil {
		if t.require(c, t.params(), OwnDuty); !c.Builtin {
			t.own = c
			t.saveOlds()
		}
	}
}

// testInvariant tests the invariant of x, or of what it points to, and reports whether there is one.
func (t *translator) testInvariant(x Operand, typ types.Type, what Promise) bool {
	typ, isPointer := deref(typ)
	invariant := t.annots.InvariantOf(typ)
	if invariant == nil {
		return false
	}
	for i, line := range invariant.Lines {
		if what == Holds && !line.Pos.IsValid() {
			continue // another package's, which has no site here
		}
		holds := func() Operand {
			self := x
			if isPointer {
				self = t.temp(unary(Load, x))
			}
			return t.evaluate(invariant.Conds[i], scope{invariant.Self: self})
		}
		if isPointer {
			t.assert(t.shortCircuit(t.temp(unary(Equal, x)), annot.Or, holds), line.Pos, what|AtBoundary, line.Status)
		} else {
			t.assert(holds(), line.Pos, what|AtBoundary, line.Status)
		}
	}
	return true
}

// saveOlds evaluates what the function's postconditions need of its entry state.
func (t *translator) saveOlds() {
	t.applied, t.olds = map[*annot.Line]Operand{}, map[*annot.Node]Operand{}
	vars := scope{}.bind(t.own.Params, t.params())
	for _, line := range t.own.Lines {
		if line.Form == annot.Pred {
			t.applied[line] = t.condition(line.Pre, vars)
		}
		for cond := range line.Conds() {
			for n := range cond.Tree.Preorder() {
				if n.Op == annot.Old {
					t.olds[n] = t.evaluate(n.Args[0], vars)
				}
			}
		}
	}
}

// leave emits a return.
func (t *translator) leave(results []Operand) {
	if t.own == nil && !t.boundary {
		t.effect(Return, Zero, Zero, results...)
		return
	}
	first := t.exit == 0
	if first {
		t.exit = t.next() + 1
		for range results {
			t.results = append(t.results, t.register())
		}
	}
	var moves []Operand
	for i, result := range results {
		moves = append(moves, t.results[i], result)
	}
	t.emit(Instr{Op: Moves, X: Zero, Y: Zero, A: t.exit, Args: moves})
	if !first {
		return
	}
	if t.own != nil {
		t.ensure()
	}
	if t.boundary {
		t.restoreInvariants()
	}
	t.effect(Return, Zero, Zero, t.results...)
}

// ensure tests the function's postconditions.
func (t *translator) ensure() {
	vars := scope{}.bind(t.own.Params, t.params()).bind(t.own.Results, t.results)
	for _, line := range t.own.Lines {
		if line.Post == nil || line.Form == annot.Requires {
			continue
		}
		applies := t.applied[line]
		if line.Form == annot.Ensures {
			applies = t.condition(line.Pre, vars)
		}
		holds := t.shortCircuit(t.temp(unary(Not, applies)), annot.Or, func() Operand { return t.condition(line.Post, vars) })
		t.assert(holds, line.Pos, Holds, line.Status)
	}
}

// restoreInvariants tests the invariants of what the function hands back: its results, and what its parameters point to.
func (t *translator) restoreInvariants() {
	for i, param := range t.fn.Params {
		if _, isPointer := deref(param.Type()); isPointer {
			t.testInvariant(Operand(i), param.Type(), Holds)
		}
	}
	for i, result := range t.results {
		t.testInvariant(result, t.fn.Signature.Results().At(i).Type(), Holds)
	}
}
