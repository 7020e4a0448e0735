package chcgen

// This file describes a function's control flow, less what follows a call that never returns.

import (
	"cmp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
)

// A flowGraph holds the blocks of a function that control can reach.
type flowGraph struct {
	blocks  []*block // in reverse postorder
	byIndex []*block // parallel to the ssa.Function's, with nil for the unreachable
	entry   point
}

// newFlowGraph returns the graph of fn, in which a block ends at the first instruction that stops.
// A contract alone, whose fn is nil, has one empty block.
func newFlowGraph(fn *ssa.Function, stops func(ssa.Instruction) bool) *flowGraph {
	g := new(flowGraph)
	if fn == nil || len(fn.Blocks) == 0 {
		g.blocks = []*block{{}}
	} else {
		g.orderBlocks(fn, stops)
	}
	g.entry = point{g.blocks[0], -1}
	return g
}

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
	lateSteps  []*step // found while slicing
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

func (p point) compare(q point) int { return cmp.Or(p.block.order-q.block.order, p.index-q.index) }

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

func (g *flowGraph) idom(b *block) *block {
	if b.ssa.Idom() == nil {
		return nil
	}
	return g.byIndex[b.ssa.Idom().Index]
}

func (g *flowGraph) orderBlocks(fn *ssa.Function, stops func(ssa.Instruction) bool) {
	all := make([]block, len(fn.Blocks))
	g.byIndex, g.blocks = make([]*block, len(all)), make([]*block, 0, len(all))
	var visit func(*ssa.BasicBlock)
	visit = func(sb *ssa.BasicBlock) {
		b := &all[sb.Index]
		g.byIndex[sb.Index], b.ssa, b.instrs = b, sb, sb.Instrs
		if stop := slices.IndexFunc(sb.Instrs, stops); stop >= 0 {
			b.instrs = sb.Instrs[:stop+1]
		} else {
			succs := effects.Successors(sb)
			b.succs = make([]*block, len(succs))
			for i, next := range slices.Backward(succs) {
				if b.succs[i] = &all[next.Index]; g.byIndex[next.Index] == nil {
					visit(next)
				}
			}
		}
		g.blocks = append(g.blocks, b)
	}
	visit(fn.Blocks[0])
	slices.Reverse(g.blocks)
	for i, b := range g.blocks {
		b.order = i
	}
	for _, b := range g.blocks {
		b.preds = make([]*block, len(b.ssa.Preds))
		for i, sp := range b.ssa.Preds {
			pred := g.byIndex[sp.Index]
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
func (g *flowGraph) pointOf(instr ssa.Instruction) point {
	const maxScanned = 48
	b := g.byIndex[instr.Block().Index]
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

func (g *flowGraph) findFrontiers() {
	for _, b := range g.blocks {
		for _, runner := range b.preds {
			for stop := g.idom(b); runner != nil && runner != stop && !runner.hasInFrontier(b); runner = g.idom(runner) {
				runner.frontier = append(runner.frontier, b)
			}
		}
	}
}

func (b *block) hasInFrontier(last *block) bool {
	return len(b.frontier) > 0 && b.frontier[len(b.frontier)-1] == last
}

// innermostLoops returns, for each block, the order of the head of the nearest loop that seems to hold it, or 0.
func (g *flowGraph) innermostLoops() []int {
	loops := make([]int, len(g.blocks))
	var heads []*block
	for i, b := range g.blocks {
		for len(heads) > 0 && heads[len(heads)-1].loopEnd < i {
			heads = heads[:len(heads)-1]
		}
		if b.loopEnd > 0 {
			heads = append(heads, b)
		}
		if len(heads) > 0 {
			loops[i] = heads[len(heads)-1].order
		}
	}
	return loops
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
