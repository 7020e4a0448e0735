package effects

// This file finds what each method makes of a nil receiver.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/sites"
)

// A ReceiverUse says how a method treats its receiver, if that is a pointer.
type ReceiverUse uint8

const (
	MayDereference ReceiverUse = iota // without a test, so its callers must not pass nil
	Dereferences                      // likewise, and it never returns if they do
	Ignores                           // it does no more than pass it on
	Tests                             // it compares it with nil, or has a method do so
)

// NeedsNonNil reports whether callers answer for the receiver's being nil.
func (u ReceiverUse) NeedsNonNil() bool { return u == MayDereference || u == Dereferences }

// HasPointerReceiver reports whether sig is that of a method such as (*T).M.
func HasPointerReceiver(sig *types.Signature) bool {
	if sig.Recv() == nil {
		return false
	}
	_, ok := types.Unalias(sig.Recv().Type()).(*types.Pointer)
	return ok
}

// ReceiverOf returns the method whose pointer receiver v is, or nil. A closure may have captured it.
func (p *Package) ReceiverOf(v ssa.Value) *ssa.Function {
	if load, ok := v.(*ssa.UnOp); ok && load.Op == token.MUL {
		if l := p.Local(load.X); l != nil && l.IsParameter() {
			v = l.stored
		}
	}
	if param, ok := v.(*ssa.Parameter); ok && param.Parent().Params[0] == param && HasPointerReceiver(param.Parent().Signature) {
		return param.Parent()
	}
	return nil
}

// Receiver returns the pointer that call passes as a method's receiver, and what the method makes of it.
func (p *Package) Receiver(call *ssa.CallCommon) (ssa.Value, ReceiverUse) {
	if fn := linkage.Callee(call); fn != nil && HasPointerReceiver(fn.Signature) {
		return call.Args[0], p.Of(fn).Receiver
	}
	return nil, Ignores
}

func (p *Package) receiverUse(method *ssa.Function) ReceiverUse {
	if !HasPointerReceiver(method.Signature) || p.links.Opaque(method) {
		return MayDereference
	}
	use := Ignores
	for _, instr := range p.usesOfReceiver(method) {
		found := p.useBy(instr, method)
		if found == Dereferences && !p.precedesEveryReturn(instr, method) {
			found = MayDereference
		}
		switch {
		case found == Tests:
			return Tests
		case found == Dereferences || use == Ignores:
			use = found
		}
	}
	return use
}

func (p *Package) usesOfReceiver(method *ssa.Function) []ssa.Instruction {
	uses := slices.Clip(*method.Params[0].Referrers())
	for i := 0; i < len(uses); i++ {
		if spill, ok := uses[i].(*ssa.Store); ok && spill.Val == method.Params[0] {
			if l := p.Local(spill.Addr); l != nil && l.IsParameter() {
				for _, load := range l.loads {
					uses = append(uses, *load.Referrers()...)
				}
			}
		}
	}
	return uses
}

func (p *Package) useBy(instr ssa.Instruction, method *ssa.Function) ReceiverUse {
	switch instr := instr.(type) {
	case *ssa.BinOp:
		_, left := instr.X.(*ssa.Const)
		if _, right := instr.Y.(*ssa.Const); left || right {
			return Tests
		}
	case ssa.CallInstruction:
		receiver, use := p.Receiver(instr.Common())
		if receiver == nil || p.ReceiverOf(receiver) != method {
			return Ignores
		}
		if _, waits := instr.(*ssa.Call); use == Dereferences && !waits {
			return MayDereference
		}
		return use
	}
	if operand, kind := sites.Operand(instr); kind == sites.Nil && p.ReceiverOf(operand) == method {
		if sites.MayBeSkipped(instr) {
			return MayDereference
		}
		return Dereferences
	}
	return Ignores
}

func (p *Package) precedesEveryReturn(instr ssa.Instruction, fn *ssa.Function) bool {
	if instr.Parent() != fn || p.MayRecover(fn) {
		return false
	}
	return instr.Block().Index == 0 || !slices.ContainsFunc(fn.Blocks, func(b *ssa.BasicBlock) bool {
		_, returns := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		return returns && b != fn.Recover && !instr.Block().Dominates(b)
	})
}
