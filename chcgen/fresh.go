package chcgen

// This file finds for how long a new variable is known to its function alone.

import (
	"go/token"

	"golang.org/x/tools/go/ssa"
)

// A secrecy says, for each block where other code may know a variable's address, from which instruction on.
type secrecy map[*block]int

// isSecret reports whether the new variable that o points to can be reached only through o, up to and at a point.
func (m *memory) isSecret(o *object, at point) bool {
	if o.secrecy == nil {
		o.secrecy = secrecy{}
		var shared []*block
		m.eachEscape(o.alloc, func(at point) {
			if from, ok := o.secrecy[at.block]; !ok || at.index < from {
				o.secrecy[at.block], shared = at.index, append(shared, at.block)
			}
		})
		for i := 0; i < len(shared); i++ {
			for _, next := range shared[i].succs {
				// Its own block makes another variable.
				if from, ok := o.secrecy[next]; next != o.at.block && (!ok || from >= 0) {
					o.secrecy[next], shared = -1, append(shared, next)
				}
			}
		}
		m.work += len(shared)
	}
	from, shared := o.secrecy[at.block]
	return !shared || at.index < from
}

// eachEscape calls found with each point where an address is used other than to load or store.
func (m *memory) eachEscape(addr ssa.Value, found func(point)) {
	for _, use := range *addr.Referrers() {
		b := m.byIndex[use.Block().Index]
		if b == nil {
			continue
		}
		switch use := use.(type) {
		case *ssa.FieldAddr, *ssa.IndexAddr:
			m.eachEscape(use.(ssa.Value), found)
		case *ssa.UnOp:
			if use.Op != token.MUL {
				found(m.pointOf(use))
			}
		case *ssa.Store:
			if use.Val == addr {
				found(m.pointOf(use))
			}
		case *ssa.Phi:
			for i, pred := range b.preds {
				if pred != nil && use.Edges[i] == addr {
					found(pred.end())
				}
			}
		default:
			found(m.pointOf(use))
		}
	}
}
