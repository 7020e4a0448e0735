package chcgen

// This file says what each instruction does to the values in memory that have invariants.

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/unit"
)

// An address is a pointer, and then some fields. Two that are equal point to the same memory.
type address struct {
	root     ssa.Value
	captured bool // root is not the pointer, but the variable that always holds it
	path     unit.Path
}

// A subject is a value in memory, as one family of invariants sees it.
type subject struct {
	address
	family *family
}

func (t *translator) addressOf(v ssa.Value) address {
	switch v := v.(type) {
	case *ssa.FieldAddr:
		a := t.addressOf(v.X)
		a.path = a.path.Then(unit.FieldStep(v.Field))
		return a
	case *ssa.UnOp:
		if l := t.effects.Local(v.X); v.Op == token.MUL && l != nil && l.IsParameter() {
			return address{root: v.X, captured: true}
		}
	}
	return address{root: v}
}

func (a address) then(path unit.Path) address {
	a.path += path
	return a
}

func (a address) holds(b address) bool {
	return a.root == b.root && a.captured == b.captured && strings.HasPrefix(string(b.path), string(a.path))
}

// objectAt returns what lies at an address just before a point.
func (f *function) objectAt(a address, at point) *object {
	pointer := f.value(a.root)
	if a.captured {
		pointer = f.read(f.pointee(pointer), at)
	}
	p := f.pointee(pointer)
	for _, char := range a.path {
		p = f.fieldPlace(p, unit.Step(char).Index())
	}
	if p == nil {
		return nil
	}
	return f.read(p, at)
}

// isDefinedAt reports whether control cannot get to a point without passing the definition of a's root.
func (f *function) isDefinedAt(a address, at point) bool {
	def, ok := a.root.(ssa.Instruction)
	return !ok || f.pointOf(def).dominates(at)
}

// A change is what an instruction does to a subject.
type change struct {
	subject
	breaks members // those that it may leave false
	renews bool    // it leaves nothing of the old value
}

// changesBy returns the changes of the instruction at a point, apart from those of calls that answer for theirs.
func (f *function) changesBy(at point) []change {
	list := f.changesToElements(at)
	switch instr := at.block.instrs[at.index].(type) {
	case *ssa.Alloc:
		if !f.isPlainVariable(instr) {
			list = f.appendRenewals(list, address{root: instr}, pointerElem(instr.Type()), true)
		}
	case *ssa.Store:
		if f.Annots.HasInvariants() && !f.isPlainVariable(instr.Addr) {
			_, isZero := instr.Val.(*ssa.Const)
			list = f.appendRenewals(list, f.addressOf(instr.Addr), instr.Val.Type(), isZero && isAggregate(instr.Val.Type()))
		}
		for field := range enclosingFields(instr.Addr) {
			for _, fam := range f.familiesOf(pointerElem(field.X.Type())) {
				if set := fam.reading(field.Field); set != 0 {
					list = append(list, change{subject: subject{f.addressOf(field.X), fam}, breaks: set})
				}
			}
		}
	case *ssa.Call:
		list = append(list, f.changesByHelper(instr)...)
	}
	return list
}

// appendRenewals appends the changes of overwriting all that lies at an address.
// A candidate holds of the zero value, so only declared invariants need them.
func (f *function) appendRenewals(list []change, a address, typ types.Type, withZero bool) []change {
	for _, c := range f.componentsOf(typ) {
		if c.family.zeroless != 0 && !c.inArray {
			renewal := change{subject: subject{a.then(c.path), c.family}, renews: true}
			if withZero {
				renewal.breaks = c.family.zeroless
			}
			list = append(list, renewal)
		}
	}
	return list
}

// isPlainVariable reports whether addr is that of a local number, which may break its type's invariant.
func (f *function) isPlainVariable(addr ssa.Value) bool {
	return f.effects.Local(addr) != nil && !isAggregate(pointerElem(addr.Type())) && !isSeenAfterRecovery(addr)
}

func isAggregate(t types.Type) bool {
	switch gotypes.Core(t).(type) {
	case *types.Struct, *types.Array:
		return true
	}
	return false
}

// enclosingFields yields the fields that an address lies in, the innermost first.
func enclosingFields(addr ssa.Value) func(yield func(*ssa.FieldAddr) bool) {
	return func(yield func(*ssa.FieldAddr) bool) {
		for {
			switch v := addr.(type) {
			case *ssa.FieldAddr:
				if addr = v.X; !yield(v) {
					return
				}
			case *ssa.IndexAddr:
				if addr = v.X; pointerElem(addr.Type()) == nil {
					return
				}
			default:
				return
			}
		}
	}
}

// isHidden reports whether s lies in a new variable of which no other code can know at a point, even after a panic.
func (f *function) isHidden(s subject, at point) bool {
	alloc, ok := s.root.(*ssa.Alloc)
	return ok && !s.captured && !isSeenAfterRecovery(alloc) && f.isSecret(f.value(alloc), at)
}

// isSeenAfterRecovery reports whether v is a named result that a recovered panic would return.
func isSeenAfterRecovery(v ssa.Value) bool {
	alloc, ok := v.(*ssa.Alloc)
	return ok && alloc.Parent().Recover != nil &&
		slices.ContainsFunc(*alloc.Referrers(), func(use ssa.Instruction) bool { return use.Block() == alloc.Parent().Recover })
}

// exposes reports whether the instruction at a point may let s be seen by code that assumes its invariants.
// A check that may panic does not count: see regions.guardCheck.
func (f *function) exposes(at point, s subject) bool {
	instr := at.block.instrs[at.index]
	if load, ok := instr.(*ssa.UnOp); ok && load.Op == token.MUL && isAggregate(load.Type()) && f.contains(load.Type(), s.family) {
		copied := subject{address: address{root: effects.Root(load.X)}}
		return copied.root == s.root || !f.isHidden(s, at) && !f.isHidden(copied, at)
	}
	if call, ok := instr.(*ssa.Call); ok && copiesElements(call) && f.contains(elementType(call.Call.Args[0].Type()), s.family) {
		return !f.isHidden(s, at)
	}
	if s.family.isDeclared() {
		return f.leavesKnownCode(instr, s) && !f.isHidden(s, at)
	}
	return !f.isUneventful(instr, s) && !f.isHidden(s, at)
}

func builtinName(call *ssa.CallCommon) string {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		return builtin.Name()
	}
	return ""
}

func copiesElements(call *ssa.Call) bool {
	name := builtinName(&call.Call)
	return name == "append" || name == "copy"
}

// isUneventful reports whether instr runs no other code, and cannot panic but by failing a check of its own.
// Any panic may be recovered, after which s is used again.
func (f *function) isUneventful(instr ssa.Instruction, s subject) bool {
	if pointer, _ := sites.Operand(instr); pointer != nil && !sites.NeverNil(pointer) {
		if a := f.addressOf(pointer); !a.holds(s.address) && !isShownNonNil(pointer, instr) {
			return false
		}
	}
	switch instr := instr.(type) {
	case *ssa.FieldAddr, *ssa.IndexAddr, *ssa.Field, *ssa.Index, *ssa.Slice, *ssa.Store, *ssa.Extract, *ssa.Phi, *ssa.Jump, *ssa.If,
		*ssa.Alloc, *ssa.Convert, *ssa.ChangeType, *ssa.ChangeInterface, *ssa.MakeInterface, *ssa.MakeClosure, *ssa.MakeMap:
		return true
	case *ssa.UnOp:
		return instr.Op != token.ARROW
	case *ssa.BinOp: // == panics on some dynamic types
		_, isConst := instr.Y.(*ssa.Const)
		isInterface := types.IsInterface(instr.X.Type()) && !(isConst && !gotypes.IsTypeParam(instr.X.Type()))
		return !isInterface && !isAggregate(instr.X.Type())
	case *ssa.Call:
		switch builtinName(&instr.Call) {
		case "len", "cap", "copy", "min", "max":
			return true
		case "append": // only a length of elements that take no memory can overflow
			return elementType(instr.Type()) != nil && !mayBeEmpty(elementType(instr.Type()))
		}
	}
	return false
}

// leavesKnownCode reports whether a declared invariant of s must hold at instr.
func (f *function) leavesKnownCode(instr ssa.Instruction, s subject) bool {
	switch instr := instr.(type) {
	case *ssa.Return:
		return !f.mayLeaveBroken(s)
	case *ssa.Go, *ssa.Send, *ssa.Select, *ssa.RunDefers:
		return true
	case *ssa.UnOp:
		return instr.Op == token.ARROW
	case *ssa.Call:
		if _, isProbe := f.points[instr.Pos()]; isProbe || builtinName(&instr.Call) != "" {
			return builtinName(&instr.Call) == "close"
		}
		callee := linkage.Callee(&instr.Call)
		if f.mayEnterBroken(callee, instr, s) {
			return false
		}
		return f.effects.Call(&instr.Call).Writes.All || f.mayRead(&instr.Call, s.family)
	}
	return false
}
