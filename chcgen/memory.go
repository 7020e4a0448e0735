package chcgen

// This file finds what a place holds at a point: it builds SSA form for the place, on demand.

import (
	"go/token"
	"go/types"
	"math"
	"sort"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/unit"
)

// maxHistoryWork bounds the writes that are compared with places. Past it, every load is unknown.
const maxHistoryWork = 400_000

// A memory holds the objects and places of one function, and what is written to them.
type memory struct {
	*translator
	*terms
	*flowGraph
	*order

	fn        *ssa.Function  // nil for a contract alone
	globals   *types.Package // the package whose variables its slots may name
	tracksCap bool           // capacities are followed through merges and calls
	valueOf   func(ssa.Value) *object

	places       map[placeKey]*place
	writes       []*write // in the order of their points; listed on first use
	listed       bool
	losses       []loss
	lastElements map[placeKey]*place // of sorted tables
	filled       map[fill]*term      // see extremeOf
	scans        []scan              // listed on first use
	scanned      bool
	work         int
}

// A write is an instruction that may change memory.
type write struct {
	at    point
	pos   token.Pos
	set   effects.Set
	store *ssa.Store
	read  *ssa.UnOp // if it is no write, but a scan
	local *effects.Local
	isNew bool // it is a store to a variable that the function made
}

// A history holds the writes that may change a place, and the values that it has been found to have.
type history struct {
	writes []*write
	after  []*object // parallel to writes
	merges map[*block]bool
	start  map[*block]*object
}

// A world reads places at one moment. It may return nil.
type world func(*place) *object

func (m *memory) worldAt(at point) world { return func(p *place) *object { return m.read(p, at) } }

func (m *memory) allWrites() []*write {
	if m.listed {
		return m.writes
	}
	m.listed = true
	m.findFrontiers()
	for _, b := range m.blocks {
		for i, instr := range b.instrs {
			set, local := m.effects.Writes(instr)
			if set.Empty() {
				continue
			}
			w := &write{at: point{b, i}, pos: instr.Pos(), set: set, local: local}
			if w.store, _ = instr.(*ssa.Store); w.store != nil {
				_, w.isNew = effects.Root(w.store.Addr).(*ssa.Alloc)
			} else if _, assigns := instr.(*ssa.MapUpdate); !assigns {
				m.noteWriter(w)
			}
			m.writes = append(m.writes, w)
		}
	}
	return m.writes
}

// mayChange reports whether w may change p, which is neither a struct nor an array.
func (m *memory) mayChange(w *write, p *place) bool {
	if base := p.root.base; base != nil && effects.IsContainer(base.typ) {
		switch owner := m.ownerOf(base); {
		case owner == nil && w.set.HasOwned():
			return true
		case owner != nil && owner != effects.Shared && (!owner.Lent || owner.In(w.set)):
			return owner.In(w.set)
		}
	}
	local := p.local()
	switch {
	case w.store == nil && local != nil:
		return local.In(w.set, m.fn)
	case w.store != nil && (w.local != local || w.isNew && m.isOld(p)):
		return false
	}
	if !p.wild && (!p.class.In(w.set) || w.store == nil && m.effects.Sealed(p.class)) {
		return false
	}
	if !p.isNew() || local != nil || w.at.block == nil || w.store != nil && effects.Root(w.store.Addr) == p.root.base.alloc {
		return true
	}
	return !m.isSecret(p.root.base, w.at)
}

// load returns the result of a load instruction.
func (m *memory) load(v *ssa.UnOp, at point) *object {
	p := m.pointee(m.valueOf(v.X))
	if p == nil {
		return nil
	}
	overtakers := m.overtakersOf(positionOfLoad(v), at)
	if len(overtakers) == 0 {
		return m.read(p, at)
	}
	return m.worldDespite(overtakers, at)(p)
}

func (m *memory) overtakersOf(pos token.Pos, at point) []*write {
	if len(m.allWrites()) == 0 {
		return nil
	}
	return m.overtakers(pos, at)
}

// worldDespite reads at a point the places that some further writes leave alone.
func (m *memory) worldDespite(overtakers []*write, at point) world {
	var w world
	w = func(p *place) *object {
		if o := snapshot(p, w, at); o != nil {
			return o
		}
		for _, overtaker := range overtakers {
			if !p.frozen && m.mayChange(overtaker, p) {
				return opaque(p, at)
			}
		}
		return m.read(p, at)
	}
	return w
}

// snapshot returns the value of a struct or an array, whose parts are to be read in w, or else nil.
func snapshot(p *place, w world, at point) *object {
	switch gotypes.Core(p.typ).(type) {
	case *types.Struct, *types.Array:
		return &object{typ: p.typ, at: later(at, p.at), origin: p, world: w}
	}
	return nil
}

// opaque returns a value of p that is unrelated to any other.
func opaque(p *place, at point) *object {
	return &object{typ: p.typ, at: later(at, p.at), name: p.name, data: p.data}
}

// read returns what p holds just before a point.
func (m *memory) read(p *place, at point) *object {
	if o := snapshot(p, m.worldAt(at), at); o != nil {
		return o
	}
	switch {
	case p.frozen || at == m.entry && p.at == at:
		return m.initial(p)
	case !p.at.dominates(at):
		return opaque(p, at)
	}
	h := m.historyOf(p)
	if h == nil {
		return opaque(p, at)
	} else if len(h.writes) == 0 {
		return m.initial(p)
	}
	if o := m.lastWritten(p, at); o != nil {
		return o
	}
	o, b := h.start[at.block], at.block
	for o == nil {
		if b == p.at.block {
			o = m.initial(p)
		} else if join := b; h.merges[b] {
			o = m.merged(p.typ, p.name, b, func(i int) *object { return m.read(p, join.preds[i].end()) })
			h.start[b] = o
		} else if b = m.idom(b); b != nil {
			if o = m.lastWritten(p, point{b, math.MaxInt}); o == nil {
				o = h.start[b]
			}
		}
	}
	h.start[at.block] = o
	return o
}

// initial returns what p holds when it comes to be.
func (m *memory) initial(p *place) *object {
	if p.initial != nil {
		return p.initial
	}
	if p.extreme.kind != 0 {
		if p.initial = m.initialExtreme(p); p.initial != nil {
			return p.initial
		}
	}
	switch base := p.root.base; {
	case p.isNew() && p.at == base.at:
		p.initial = m.zero(p.typ)
	case base != nil && base.edge != nil && p.at == base.at:
		b := base.at.block
		p.initial = m.merged(p.typ, p.name, b, func(i int) *object {
			if q := m.rebased(p, base.edge(i)); q != nil {
				return m.read(q, b.preds[i].end())
			}
			return nil
		})
	default:
		if p.initial = opaque(p, p.at); p.at == m.entry && (base == nil || !base.onExit) {
			p.initial.slot = p.slot
		}
		if p.sorted {
			m.relateToNeighbour(p)
		}
	}
	return p.initial
}

// relateToNeighbour orders an element of a sorted table against the last one that was read.
func (m *memory) relateToNeighbour(p *place) {
	table := placeKey{base: p.base, parent: p.parent}
	q := m.lastElements[table]
	if m.lastElements == nil {
		m.lastElements = map[placeKey]*place{}
	}
	if m.lastElements[table] = p; q == nil || !q.at.dominates(p.at) && !p.at.dominates(q.at) {
		return
	}
	before, after := m.part(q.initial, unit.Value), m.part(p.initial, unit.Value)
	newer := after
	if !q.at.dominates(p.at) { // in t[i-1] and then t[i], the second index exists first
		newer = before
	}
	if newer != nil && newer.leaf != nil && newer.fact != nil {
		newer.fact = and(newer.fact, or(m.compare(chc.Gt, q.index, p.index), m.compare(chc.Le, before, after)))
	}
}

// rebased returns the place that lies in *base as p does in its own root, or nil.
func (m *memory) rebased(p *place, base *object) *place {
	switch {
	case p.parent == nil:
		return m.pointee(base)
	case p.index == nil:
		return m.fieldPlace(m.rebased(p.parent, base), p.field)
	}
	return nil
}

// historyOf returns nil if the function has too many places and writes.
func (m *memory) historyOf(p *place) *history {
	if p.history != nil {
		return p.history
	}
	writes := m.allWrites()
	if m.work > maxHistoryWork {
		return nil
	}
	if p.extreme.kind.isOfReads() {
		writes = m.withReads(p, writes)
	}
	writes = writes[sort.Search(len(writes), func(i int) bool { return p.at.before(writes[i].at) }):]
	m.work += len(writes)
	h := new(history)
	p.history = h
	var pending []*block
	for _, w := range writes {
		if b := w.at.block; b.matters && (w.read != nil || m.mayChange(w, p)) && p.at.block.dominates(b) {
			if h.writes = append(h.writes, w); len(pending) == 0 || pending[len(pending)-1] != b {
				pending = append(pending, b)
			}
		}
	}
	if len(h.writes) == 0 {
		return h
	}
	h.after, h.merges, h.start = make([]*object, len(h.writes)), map[*block]bool{}, map[*block]*object{}
	for len(pending) > 0 {
		b := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		m.work += len(b.frontier)
		for _, join := range b.frontier {
			if !h.merges[join] && join != p.at.block && p.at.block.dominates(join) {
				h.merges[join], pending = true, append(pending, join)
			}
		}
	}
	return h
}

// lastWritten returns what the last write before a point, in its block, left in p, or nil if there is none.
func (m *memory) lastWritten(p *place, at point) *object {
	h := p.history
	i := sort.Search(len(h.writes), func(i int) bool { return !h.writes[i].at.before(at) })
	for i--; i >= 0 && h.writes[i].at.block == at.block; i-- {
		if h.after[i] == nil {
			h.after[i] = m.written(p, h.writes[i])
		}
		if h.after[i] != nil {
			return h.after[i]
		}
	}
	return nil
}

// written returns what w leaves in p, or nil if it turns out to leave p alone.
func (m *memory) written(p *place, w *write) *object {
	if m.work++; m.work > maxHistoryWork {
		return opaque(p, w.at)
	} else if p.extreme.kind != 0 {
		return m.writtenExtreme(p, w)
	}
	if update, ok := w.at.block.instrs[w.at.index].(*ssa.MapUpdate); ok && p.key != nil {
		if m.valueOf(update.Map) == p.base && m.valueOf(update.Key) == p.key {
			return m.valueOf(update.Value)
		}
	}
	if w.store != nil && !m.mayBeStatic(p) {
		if q := m.pointee(m.valueOf(w.store.Addr)); q != nil && !q.wild && !p.wild && m.distinct(p, q) {
			return nil
		} else if o := m.project(p, q, w.store.Val); o != nil {
			return o
		}
	}
	return m.forgotten(p, w)
}

// mayBeStatic reports whether the store that initialises p may in truth come before the program
// starts, so that a method which an earlier initialiser calls may have changed p since.
func (m *memory) mayBeStatic(p *place) bool {
	return m.fn == m.links.Funcs[0] && p.root.global != nil && m.tables.Of(p.root.global) == nil
}

// project returns the part of v that a store to q puts in p, or nil if p is not known to be within q.
func (m *memory) project(p, q *place, v ssa.Value) *object {
	if p == q {
		return m.valueOf(v)
	}
	if p.parent == nil || p.index != nil {
		return nil
	}
	return m.field(m.project(p.parent, q, v), p.field)
}
