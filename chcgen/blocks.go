package chcgen

// This file describes a function's control flow, less what follows a call that never returns.

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
)

type block struct {
	ssa    *ssa.BasicBlock
	order  int
	instrs []ssa.Instruction

	preds   []*block // parallel to ssa.Preds, with nil where control cannot come
	succs   []*block
	edge    [2]int // for each successor, this block's place in its preds
	loopEnd int    // the order of the last block with an edge back to this one, or 0

	frontier []*block // of dominance; made on first use
	indexes  map[ssa.Instruction]int

	matters    bool // a step that must be kept, or a wanted return, can follow
	steps      []*step
	guards     []*step
	loopGuards []*step // the guards that test this block's phis
	results    []*term // the outputs, if it returns

	phis, defs []*term // the relevant ones
	node
}

// A point is an instruction's place, or with index -1 the start of its block.
type point struct {
	block *block
	index int
}

func (b *block) dominates(c *block) bool { return b == c || b.ssa.Dominates(c.ssa) }

func (p point) dominates(q point) bool {
	if p.block == q.block {
		return p.index <= q.index
	}
	return p.block.dominates(q.block)
}

func (p point) before(q point) bool {
	return p.block.order < q.block.order || p.block == q.block && p.index < q.index
}

// later returns the later of two points that dominate a third. A point with no block is the earliest.
func later(p, q point) point {
	if p.block == nil || q.block != nil && p.before(q) {
		return q
	}
	return p
}

func (b *block) end() point { return point{b, len(b.instrs)} }

func (b *block) last() ssa.Instruction { return b.instrs[len(b.instrs)-1] }

func (b *block) returns() bool {
	_, ok := b.last().(*ssa.Return)
	return ok
}

func (b *block) fails() bool { return len(b.succs) == 0 && !b.returns() }

func (f *function) idom(b *block) *block {
	if b.ssa.Idom() == nil {
		return nil
	}
	return f.byIndex[b.ssa.Idom().Index]
}

func (f *function) orderBlocks() {
	all := make([]block, len(f.fn.Blocks))
	f.byIndex, f.blocks = make([]*block, len(all)), make([]*block, 0, len(all))
	var visit func(*ssa.BasicBlock)
	visit = func(sb *ssa.BasicBlock) {
		b := &all[sb.Index]
		f.byIndex[sb.Index], b.ssa, b.instrs = b, sb, sb.Instrs
		if stop := slices.IndexFunc(sb.Instrs, f.effects.Stops); stop >= 0 {
			b.instrs = sb.Instrs[:stop+1]
		} else {
			succs := effects.Successors(sb)
			b.succs = make([]*block, len(succs))
			for i, next := range slices.Backward(succs) {
				if b.succs[i] = &all[next.Index]; f.byIndex[next.Index] == nil {
					visit(next)
				}
			}
		}
		f.blocks = append(f.blocks, b)
	}
	visit(f.fn.Blocks[0])
	slices.Reverse(f.blocks)
	for i, b := range f.blocks {
		b.order = i
	}
	for _, b := range f.blocks {
		b.preds = make([]*block, len(b.ssa.Preds))
		for i, sp := range b.ssa.Preds {
			pred := f.byIndex[sp.Index]
			if pred == nil || !slices.Contains(pred.succs, b) {
				continue
			}
			if b.preds[i] = pred; pred.order >= b.order {
				b.loopEnd = max(b.loopEnd, pred.order)
			}
			for j, succ := range pred.succs {
				if succ == b {
					pred.edge[j] = i
				}
			}
		}
	}
}

// pointOf returns the place of an instruction in a reachable block.
func (f *function) pointOf(instr ssa.Instruction) point {
	const maxScanned = 48
	b := f.byIndex[instr.Block().Index]
	if len(b.instrs) <= maxScanned {
		return point{b, slices.Index(b.instrs, instr)}
	}
	if b.indexes == nil {
		b.indexes = make(map[ssa.Instruction]int, len(b.instrs))
		for i, instr := range b.instrs {
			b.indexes[instr] = i
		}
	}
	return point{b, b.indexes[instr]}
}

func (f *function) findFrontiers() {
	for _, b := range f.blocks {
		for _, runner := range b.preds {
			for stop := f.idom(b); runner != nil && runner != stop && !runner.hasInFrontier(b); runner = f.idom(runner) {
				runner.frontier = append(runner.frontier, b)
			}
		}
	}
}

func (b *block) hasInFrontier(last *block) bool {
	return len(b.frontier) > 0 && b.frontier[len(b.frontier)-1] == last
}

// markWhatMatters reports whether anything does.
func (f *function) markWhatMatters() bool {
	var stack []*block
	for _, b := range f.blocks {
		if b.matters = f.wantsExits && b.returns() || slices.ContainsFunc(b.steps, (*step).mayBeSeed); b.matters {
			stack = append(stack, b)
		}
	}
	for len(stack) > 0 {
		b := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for _, pred := range b.preds {
			if pred != nil && !pred.matters {
				pred.matters, stack = true, append(stack, pred)
			}
		}
	}
	return f.blocks[0].matters
}
