package fixpoint

// This file turns what the stable entries recorded into verdicts.

import (
	"cmp"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
)

// records are the paper's E: what was seen before assertions were applied.
type records struct {
	tests []testRecord
	calls []callRecord
}

type testRecord struct {
	site chc.Site
	Verdict
}

// A source is what a test came from, which fixes the meaning of Verdict.Known.
type source struct {
	literal   *chc.Literal
	assertion *chc.Assertion
}

type callRecord struct {
	literal *chc.Literal
	pattern domains.State
	doomed  bool // it does not return, though other calls of the procedure do
}

func (r *records) add(other *records) {
	r.tests, r.calls = append(r.tests, other.tests...), append(r.calls, other.calls...)
}

func (r *records) reset() {
	for i := range r.tests {
		if known := r.tests[i].Known; known != nil {
			known.Release()
		}
	}
	for _, c := range r.calls {
		c.pattern.Release()
	}
	r.tests, r.calls = r.tests[:0], r.calls[:0]
}

// undecided reports whether a site may fail, here or in a callee that wants contexts.
func (r *records) undecided() bool {
	return len(r.calls) > 0 || slices.ContainsFunc(r.tests, func(t testRecord) bool { return t.MayFail })
}

func (v *Verdict) add(other *Verdict) {
	switch {
	case !other.MayFail:
	case !v.MayFail:
		if v.source = other.source; other.Known != nil {
			v.Known = other.Known.Clone()
		}
	case v.source == other.source && v.Known != nil && other.Known != nil:
		v.Known.Join(other.Known)
	default:
		v.Known = nil
	}
	v.MayPass, v.MayFail, v.Unproved = v.MayPass || other.MayPass, v.MayFail || other.MayFail, v.Unproved|other.Unproved
	v.Reason, v.limit = cmp.Or(v.Reason, other.Reason), cmp.Or(v.limit, other.limit)
}

// verdicts has one for each site that an execution may reach.
type verdicts map[chc.Site]*Verdict

func (vs verdicts) mayFail(site chc.Site) bool { return vs[site] != nil && vs[site].MayFail }

func (vs verdicts) add(site chc.Site, v *Verdict) {
	if vs[site] == nil {
		vs[site] = new(Verdict)
	}
	vs[site].add(v)
}

// addAll takes over the verdicts of other.
func (vs verdicts) addAll(other verdicts) {
	for site, v := range other {
		if vs[site] == nil {
			vs[site] = v
		} else {
			vs[site].add(v)
		}
	}
}

// improve adds what a second solution says of a site that may fail, and reports whether that proves more of it.
func (vs verdicts) improve(site chc.Site, second *Verdict) bool {
	first := vs[site]
	switch {
	case second == nil:
		delete(vs, site)
		return true
	case second.Reason != "":
		return false
	case !second.MayFail:
		vs[site] = second
		return true
	}
	first.MayPass = first.MayPass && second.MayPass
	provesMore := second.Unproved != first.Unproved && second.Unproved&^first.Unproved == 0
	if provesMore {
		first.Unproved, first.Known, first.source = second.Unproved, second.Known, second.source
	}
	return provesMore
}

// decide returns what p's contexts say of its sites.
func (s *solver) decide(p *procedure) verdicts {
	if p.Imported {
		return nil
	}
	found, limit := verdicts{}, s.steps+splitsBudget+budgetPerLiteral*len(p.Assertions)
	for _, e := range p.contexts {
		if e.reason != "" {
			eachSite(p.Proc, func(site chc.Site) { found[site] = &Verdict{MayPass: true, MayFail: true, Reason: e.reason} })
		}
		for i := range e.records.tests {
			t := &e.records.tests[i]
			for _, v := range s.splitOnPre(e, t, limit) {
				found.add(t.site, v)
			}
		}
	}
	return found
}

// splitOnPre returns t's verdict, or better ones from solving for just the calls that meet its precondition.
// It does not try once the solver's steps are past limit.
func (s *solver) splitOnPre(e *entry, t *testRecord, limit int) []*Verdict {
	a := t.source.assertion
	if a == nil || a.Pre == nil || !t.MayFail || !e.proc.doubted[t.site] || len(e.proc.Blocks) == 0 {
		return []*Verdict{&t.Verdict}
	}
	if s.steps > limit {
		unsplit := t.Verdict
		unsplit.limit = errBudget.Error()
		return []*Verdict{&unsplit}
	}
	// A copy that requires the precondition, so that each of its cases is solved apart.
	split := *e.proc.Proc
	split.Assertions = []chc.Assertion{*a}
	for i := range e.proc.Assertions {
		if other := &e.proc.Assertions[i]; other.Status == chc.Trust && other != a {
			split.Assertions = append(split.Assertions, *other)
		}
	}
	split.Requires[chc.Trust] = a.Pre
	if trusted := e.proc.Requires[chc.Trust]; trusted != nil {
		split.Requires[chc.Trust] = &chc.Expr{Op: chc.And, Type: chc.Bool, X: a.Pre, Y: trusted}
	}
	narrowed := s.attempt(&procedure{Proc: &split, group: e.proc.group, code: s.compile(e.proc), open: true, doubted: e.proc.doubted}, e.Call)
	if narrowed.reason != "" {
		return []*Verdict{&t.Verdict}
	}
	cases := []*Verdict{{}}
	for i := range narrowed.records.tests {
		if other := &narrowed.records.tests[i]; other.source.assertion == &split.Assertions[0] {
			other.source.assertion = a
			cases = append(cases, &other.Verdict)
		}
	}
	return cases
}

func eachSite(p *chc.Proc, f func(chc.Site)) {
	visit := func(site chc.Site) {
		if site != chc.NoSite {
			f(site)
		}
	}
	for _, a := range p.Assertions {
		visit(a.Site)
	}
	for _, b := range p.Blocks {
		b.Literals(func(l *chc.Literal) {
			if l.Kind == chc.Test {
				visit(l.Site)
			}
			for i := 0; l.Callee != nil && i < len(l.Duties); i++ {
				visit(l.Duties[i])
			}
		})
	}
}

func (s *solver) table(p *procedure) *Table {
	t := &Table{Reason: p.general.reason, Cheap: p.cheap[s.first] && p.general.cost <= cheapCost}
	if t.Reason != "" {
		return t
	}
	t.General = &p.general.Entry
	if !p.Imported && len(p.settled) > 0 {
		t.FatalCalls = s.fatalCalls(p.general, 0)
	}
	return t
}

// mayHaveFatalCalls reports whether p returns for some arguments only.
func (s *solver) mayHaveFatalCalls(p *procedure) bool {
	return p.general != nil && len(p.Blocks) > 0 && len(p.general.Success) > 0 && (!p.general.vacuous || p.cheap[s.first])
}

// fatalCalls finds, for each call in e that cannot return, a site that is the cause.
func (s *solver) fatalCalls(e *entry, depth int) (fatal []FatalCall) {
	for _, c := range e.records.calls {
		if !c.doomed || slices.ContainsFunc(fatal, func(f FatalCall) bool { return f.Call == c.literal }) {
			continue
		}
		if cause, ok := s.cause(s.procs[c.literal.Callee], c.pattern, depth); ok {
			cause.Call = c.literal
			fatal = append(fatal, cause)
		}
	}
	return fatal
}

func (s *solver) cause(p *procedure, call domains.State, depth int) (FatalCall, bool) {
	const maxDepth = 4
	s.blaming = true
	e := s.attempt(p, call)
	s.blaming = false
	outcomes := verdicts{}
	for i := range e.records.tests {
		t := &e.records.tests[i]
		outcomes.add(t.site, &t.Verdict)
	}
	for _, t := range e.records.tests {
		if v := outcomes[t.site]; v.MayFail && !v.MayPass && t.source.literal != nil && t.stops() && !p.general.records.alwaysFails(t.site) {
			return FatalCall{Proc: p.Proc, Site: t.site, Unproved: v.Unproved}, true
		}
	}
	if depth < maxDepth {
		if inner := s.fatalCalls(e, depth+1); len(inner) > 0 {
			return inner[0], true
		}
	}
	return FatalCall{}, false
}

// stops reports whether the program stops if the test fails.
func (t *testRecord) stops() bool {
	l := t.source.literal
	if l.Kind == chc.Test {
		return l.Status == chc.Check
	}
	return l.Duties[chc.Check] == t.site
}

func (r *records) alwaysFails(site chc.Site) bool {
	return slices.ContainsFunc(r.tests, func(t testRecord) bool { return t.site == site && t.MayFail && !t.MayPass })
}
