package effects

// This file finds the code that can run, and the code that a return can follow.

import (
	"go/constant"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/linkage"
)

// Successors returns those of b's that a constant condition does not rule out.
func Successors(b *ssa.BasicBlock) []*ssa.BasicBlock {
	if branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If); ok {
		if c, ok := branch.Cond.(*ssa.Const); ok && c.Value != nil && constant.BoolVal(c.Value) {
			return b.Succs[:1]
		} else if ok {
			return b.Succs[1:]
		}
	}
	return b.Succs
}

// Stops reports whether control never gets past instr.
func (p *Package) Stops(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Store:
		_, isNil := instr.Addr.(*ssa.Const)
		return isNil
	case *ssa.Call:
		fn := linkage.Callee(&instr.Call)
		return fn != nil && p.Of(fn).NoReturn
	}
	return false
}

// returning reports, for each block, whether it can be on a path from the entry to a return.
func (p *Package) returning(fn *ssa.Function) []bool {
	passed, returns := make([]bool, len(fn.Blocks)), make([]bool, len(fn.Blocks))
	var forward, backward func(*ssa.BasicBlock)
	forward = func(b *ssa.BasicBlock) {
		if !passed[b.Index] && !slices.ContainsFunc(b.Instrs, p.Stops) {
			passed[b.Index] = true
			for _, next := range Successors(b) {
				forward(next)
			}
		}
	}
	backward = func(b *ssa.BasicBlock) {
		if passed[b.Index] && !returns[b.Index] {
			returns[b.Index] = true
			for _, pred := range b.Preds {
				backward(pred)
			}
		}
	}
	forward(fn.Blocks[0])
	for _, b := range fn.Blocks {
		if _, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return); ok {
			backward(b)
		}
	}
	return returns
}
