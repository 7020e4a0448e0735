package effects

// This file finds the local variables that go/ssa keeps in memory, though no pointer to them gets out.

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A Local is a variable that only its function, and the closures that capture it, can reach.
type Local struct {
	key      Key
	owner    *ssa.Function
	declared token.Pos

	escapes         bool
	writtenByOthers bool // than its owner
	reassigned      bool // after a closure may have captured it

	loads  []*ssa.UnOp // of all of it
	stores int
	stored ssa.Value // by one of the stores
}

// Final reports whether the variable keeps its value once it has been captured.
func (l *Local) Final() bool { return !l.reassigned }

// IsParameter reports whether the variable is a parameter that is never assigned.
func (l *Local) IsParameter() bool {
	_, ok := l.stored.(*ssa.Parameter)
	return ok && l.stores == 1 && l.stored.Parent() == l.owner && l.declared == l.stored.Pos()
}

// HoldsOnly returns the one closure that the variable is ever assigned, if nothing else refers to that closure, as in
//
//	var walk func(*Node)
//	walk = func(n *Node) { ... walk(n.Left) ... }
//
// The closure runs only after it has been read from the variable, so it always finds itself there.
func (l *Local) HoldsOnly() *ssa.Function {
	if closure, ok := l.stored.(*ssa.MakeClosure); ok && l.stores == 1 && len(*closure.Referrers()) == 1 {
		return closure.Fn.(*ssa.Function)
	}
	return nil
}

// In reports whether a call that writes s may change the variable, as fn sees it.
func (l *Local) In(s Set, fn *ssa.Function) bool {
	if fn == l.owner {
		return l.writtenByOthers && (s.All || s.has(l.key))
	}
	return l.reassigned && (s.All || s.has(l.key))
}

// Root returns the pointer or slice within whose target an address lies.
func Root(addr ssa.Value) ssa.Value {
	for {
		switch v := addr.(type) {
		case *ssa.FieldAddr:
			addr = v.X
		case *ssa.IndexAddr:
			if _, ok := gotypes.Core(v.X.Type()).(*types.Pointer); !ok {
				return v.X
			}
			addr = v.X
		default:
			return addr
		}
	}
}

// Local returns the variable that root points to, or nil if that is no Local.
func (p *Package) Local(root ssa.Value) *Local {
	if l := p.locals[root]; l != nil && !l.escapes {
		return l
	}
	return nil
}

func (p *Package) addLocal(alloc *ssa.Alloc) {
	if p.locals[alloc] == nil {
		p.follow(alloc, &Local{key: localBit | Key(len(p.locals)), owner: alloc.Parent(), declared: alloc.Pos()})
	}
}

// follow notes that root points to l, and looks at all that is done with it.
func (p *Package) follow(root ssa.Value, l *Local) {
	if other := p.locals[root]; other != nil {
		if other != l {
			other.escapes, l.escapes = true, true
		}
		return
	}
	p.locals[root] = l
	if phi, ok := root.(*ssa.Phi); ok { // a loop's variable, which is a new one on each round
		for _, edge := range phi.Edges {
			if _, ok := edge.(*ssa.Alloc); ok {
				p.follow(edge, l)
			} else if edge != phi {
				l.escapes = true
			}
		}
	}
	p.followAddress(root, root, l)
}

func (p *Package) followAddress(addr, root ssa.Value, l *Local) {
	for _, use := range *addr.Referrers() {
		switch use := use.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			p.followAddress(use.(ssa.Value), root, l)
		case *ssa.UnOp:
			if l.escapes = l.escapes || use.Op != token.MUL; addr == root {
				l.loads = append(l.loads, use)
			}
		case *ssa.Store:
			l.escapes = l.escapes || use.Val == addr
			if l.stores++; addr == root {
				l.stored = use.Val
			}
			l.writtenByOthers = l.writtenByOthers || use.Parent() != l.owner
			l.reassigned = l.reassigned || !beforeCapture(use, root)
		case *ssa.MakeClosure:
			fn := use.Fn.(*ssa.Function)
			l.escapes = l.escapes || addr != root || fn.Parent() == nil
			for i, bound := range use.Bindings {
				if bound == addr && !l.escapes {
					p.follow(fn.FreeVars[i], l)
				}
			}
		case *ssa.Phi:
			if l.escapes = l.escapes || addr != root; !l.escapes {
				p.follow(use, l)
			}
		default:
			l.escapes = true
		}
	}
}

// beforeCapture reports whether no closure can have captured the variable that root made when store runs.
func beforeCapture(store *ssa.Store, root ssa.Value) bool {
	alloc, ok := root.(*ssa.Alloc)
	const maxUses = 64
	if !ok || len(*alloc.Referrers()) > maxUses {
		return false
	}
	for _, use := range *alloc.Referrers() {
		switch use.(type) {
		case *ssa.MakeClosure, *ssa.Phi:
			if mayPrecede(use, store, alloc.Block()) {
				return false
			}
		}
	}
	return true
}

// MayPrecede reports whether a path may lead from one instruction to another, or back to itself.
func MayPrecede(a, b ssa.Instruction) bool { return mayPrecede(a, b, nil) }

// mayPrecede reports whether a path may lead from a to b without entering the block fresh.
func mayPrecede(a, b ssa.Instruction, fresh *ssa.BasicBlock) bool {
	const maxBlocks = 32
	if a.Block() == b.Block() {
		for _, instr := range a.Block().Instrs {
			if instr == b {
				break
			} else if instr == a {
				return true
			}
		}
	}
	seen := map[*ssa.BasicBlock]bool{}
	for queue := []*ssa.BasicBlock{b.Block()}; len(queue) > 0; queue = queue[1:] {
		if queue[0] == fresh {
			continue
		}
		for _, pred := range queue[0].Preds {
			if pred == a.Block() || len(seen) > maxBlocks {
				return true
			}
			if !seen[pred] {
				seen[pred], queue = true, append(queue, pred)
			}
		}
	}
	return false
}
