package domains

// This file holds the reduced product's states, and their lattice operations.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

type product struct {
	factors
	spare []*state
}

func (f factors) has(some factors) bool { return f&some != 0 }

func (*product) sealed() {}

func (p *product) Top() State { return p.newState() }

func (p *product) Cheaper() Domain {
	if !p.has(zones | linears) {
		return nil
	}
	return &product{factors: p.factors &^ (zones | linears | costly)}
}

func (p *product) Quick() Domain { return &product{factors: p.factors &^ costly} }

func (p *product) newState() *state {
	if n := len(p.spare); n > 0 {
		s := p.spare[n-1]
		p.spare = p.spare[:n-1]
		s.owner, s.factors, s.bottom, s.widened, s.reduced, s.stride = p, p.factors, false, false, false, 0
		s.values, s.edges, s.relations = s.values[:0], s.edges[:0], s.relations[:0]
		s.clear()
		return s
	}
	return &state{owner: p, factors: p.factors}
}

type state struct {
	owner *product
	factors
	bottom  bool
	widened bool // the zone may not be closed
	reduced bool // the intervals and the zone have what the relations imply

	values    []value
	edges     []int32 // stride rows of stride entries
	stride    int
	relations []relation
	pending
}

func (*state) sealed() {}

func (s *state) IsBottom() bool { return s.bottom }

func (s *state) Release() {
	s.owner.spare = append(s.owner.spare, s)
	s.owner = nil
}

func (s *state) Clone() State { return s.clone() }

func (s *state) clone() *state {
	t := s.owner.newState()
	t.set(s)
	if t.widened {
		t.widened, t.reduced = false, false
		t.closeZone()
	}
	return t
}

func (s *state) set(t *state) {
	s.factors, s.bottom, s.widened, s.reduced, s.stride = t.factors, t.bottom, t.widened, t.reduced, t.stride
	s.values = append(s.values[:0], t.values...)
	s.edges = append(s.edges[:0], t.edges...)
	s.relations = append(s.relations[:0], t.relations...)
	if !s.isEmpty() || !t.isEmpty() {
		s.copyFrom(&t.pending)
	}
}

func (s *state) Declare(v num.Var, t num.Type) {
	s.pad(int(v) + 1)
	s.values[v] = anyValue(t)
}

// pad adds unused variables until there are n.
//
//ai:check ensures n <= len(s.values)
func (s *state) pad(n int) {
	for len(s.values) < n {
		s.values = append(s.values, value{congruence: anyResidue})
	}
	s.growZone(n)
}

func (s *state) Forget(v num.Var) {
	if !s.bottom && s.pendingVars().has(v) {
		s.forgetPending(v)
	} else {
		s.forgetConvex(v)
	}
}

func (s *state) forgetConvex(v num.Var) {
	if !s.bottom && s.relatedVars().has(v) {
		s.forgetRelated(v)
	} else {
		s.forgetUnrelated(v)
	}
}

func (s *state) forgetUnrelated(v num.Var) {
	s.forgetEdges(int(v))
	s.values[v] = value{congruence: anyResidue}
}

func (s *state) Project(vars []num.Var) State {
	var kept varSet
	var renamed [MaxVars]num.Var
	for i, v := range vars {
		kept |= 1 << v
		renamed[v] = num.Var(i)
	}
	if !s.bottom && !s.widened {
		s.reduce()
	}
	if s.entangledVars()&^kept != 0 || s.widened {
		s = s.clone()
		defer s.Release()
		for dead := s.entangledVars() &^ kept; dead != 0 && !s.bottom; dead = s.entangledVars() &^ kept {
			s.Forget(dead.first())
		}
	}
	t := s.owner.newState()
	t.factors, t.bottom, t.reduced = s.factors, s.bottom, s.reduced
	for _, v := range vars {
		t.values = append(t.values, s.values[v])
	}
	t.growZone(len(vars))
	for i, x := range vars {
		from, to := s.row(int(x)), t.row(i)
		for j, y := range vars {
			to[j] = from[y]
		}
	}
	for i := 0; i < len(s.relations) && !s.bottom; i++ {
		if r := &s.relations[i]; !s.zoneImplies(r) {
			if form, ok := r.form.Rename(renamed[:]); ok {
				t.relations = append(t.relations, relation{form, varsOf(&form), r.equal})
			}
		}
	}
	if !s.bottom && !s.isEmpty() {
		t.pending = s.renamed(t.pending, renamed[:])
	}
	return t
}

// entangledVars returns the variables that take work to forget.
func (s *state) entangledVars() varSet { return s.relatedVars() | s.pendingVars() }

func (s *state) zoneImplies(r *relation) bool {
	if s.zoneUpper(&r.form).Positive() {
		return false
	}
	opposite := r.form.Neg()
	return !r.equal || !s.zoneUpper(&opposite).Positive()
}

func (s *state) Extend(other State, vars []num.Var) {
	t := other.(*state)
	s.bottom = s.bottom || t.bottom
	for i := 0; i < len(vars) && !s.bottom; i++ {
		v := &t.values[i]
		s.meetInterval(vars[i], v.Interval)
		s.meetResidue(vars[i], v.congruence)
		if v.nonzero {
			s.assumeNonZero(num.Variable(vars[i]))
		}
	}
	for i := 0; i < len(vars) && !s.bottom; i++ {
		for j, e := range t.row(i) {
			switch {
			case e == noEdge:
			case vars[i] != vars[j]:
				s.addEdge(vars[i], vars[j], num.I(int64(e)))
			case e < 0:
				s.bottom = true
			}
		}
	}
	for i := 0; i < len(t.relations) && !s.bottom; i++ {
		if form, ok := t.relations[i].form.Rename(vars); ok {
			s.constrain(form, t.relations[i].equal)
		}
	}
	if !s.bottom && !t.isEmpty() {
		facts := t.renamed(pending{}, vars)
		s.addPending(&facts)
	}
	s.propagate()
}

func (s *state) Join(other State) { s.join(other.(*state), false, nil) }

func (s *state) Widen(other State, thresholds [][]num.Interval) {
	s.join(other.(*state), true, thresholds)
}

func (s *state) join(t *state, widen bool, thresholds [][]num.Interval) {
	s.pad(len(t.values))
	t.pad(len(s.values))
	if len(t.relations) > 0 && !t.widened && !s.bottom && !t.bottom {
		sharpenEdges(s, t)
	}
	if len(s.relations) > 0 && !s.widened && !widen && !s.bottom && !t.bottom {
		sharpenEdges(t, s)
	}
	if t.bottom {
		return
	}
	if s.bottom {
		s.set(t)
		return
	}
	var kept pending
	if !s.isEmpty() || !t.isEmpty() {
		kept = commonPending(s, t, widen)
	}
	if s.has(costly) && !widen {
		before := s.clone()
		defer before.Release()
		defer s.keepLosses(before, t)
	}
	s.joinConvex(t, widen, thresholds)
	s.replacePending(&kept)
}

func (s *state) joinConvex(t *state, widen bool, thresholds [][]num.Interval) {
	var buffer [5 * maxRelations]relation
	common := buffer[:0]
	if s.has(linears) {
		common = commonRelations(common, s, t, widen)
	}
	var mine, theirs shortBounds
	mine.load(s)
	theirs.load(t)
	for i := range s.values {
		v := &s.values[i]
		old := v.Interval
		if v.join(&t.values[i], s.factors); widen {
			var stops []num.Interval
			if i < len(thresholds) {
				stops = thresholds[i]
			}
			v.Interval = widenInterval(old, v.Interval, v.typ.Range(), stops)
			v.reduce(s.factors)
		}
	}
	if s.has(zones) {
		s.joinZone(t, &mine, &theirs, widen)
	}
	s.relations = s.relations[:0]
	for i := range common {
		s.keep(common[i])
	}
	s.widened, s.reduced = widen || s.widened || t.widened, false
}

func (s *state) Leq(other State) bool {
	t := other.(*state)
	if s.bottom || t.bottom {
		return s.bottom
	}
	s.pad(len(t.values))
	t.pad(len(s.values))
	for i := range s.values {
		if !s.values[i].leq(&t.values[i]) && !s.relationsConfine(num.Var(i), &t.values[i]) {
			return false
		}
	}
	for x := range s.values {
		mine := s.row(x)
		for y, e := range t.row(x) {
			if e < mine[y] {
				diff := num.Difference(num.Var(x), num.Var(y)).Plus(num.I(-int64(e)))
				if s.upper(&diff, deep, num.Int{}).Positive() {
					return false
				}
			}
		}
	}
	for i := range t.relations {
		if r := &t.relations[i]; !slices.Contains(s.relations, *r) && !s.implies(r, deep) {
			return false
		}
	}
	return t.isEmpty() || s.impliesPending(&t.pending)
}

// relationsConfine reports whether the relations keep x within w, though its own interval does not.
func (s *state) relationsConfine(x num.Var, w *value) bool {
	if len(s.relations) == 0 {
		return false
	}
	v := s.values[x]
	v.Interval = s.Range(num.Variable(x), w.Interval)
	return v.leq(w)
}

func (s *state) implies(r *relation, depth int) bool {
	forms, n := r.halves()
	for i := range n {
		if s.upper(&forms[i], depth, num.Int{}).Positive() {
			return r.equal && s.spans(r.form)
		}
	}
	return true
}

// spans reports whether l == 0 is a sum of the equalities of s.
func (s *state) spans(l num.Linear) bool {
	var rows [maxEqualities]num.Linear
	rest, _, ok := s.equalities(rows[:0]).residual(l, num.Linear{})
	return ok && rest == num.Linear{}
}
