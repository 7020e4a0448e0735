package aiflow

// This file decides the sites that stand for several places: the lines of a type's invariant, and postconditions.

import (
	"slices"

	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

// moreLeeway lets each helper break an invariant if its having to keep it is what fails. It reports whether any is new.
func moreLeeway(src *unit.Source, u *unit.Unit, solved *fixpoint.Result) (more bool) {
	for _, o := range u.Obligations {
		if v := solved.Verdicts[o.Check]; v == nil || !v.MayFail {
			continue
		}
		for _, place := range o.Places {
			if place.Leeway > src.Leeway[place.Helper] {
				src.Leeway[place.Helper], more = place.Leeway, true
			}
		}
	}
	return more
}

func (j *judge) decideObligations() {
	var sites []*verdict.Site
	for _, o := range j.unit.Obligations {
		outcome := &verdict.Site{Func: o.Places[0].Func, Status: verdict.Unknown}
		decideSite(outcome, j.unit.Checks[o.Check], j.solved.Verdicts[o.Check])
		for _, place := range o.Places {
			place.Status, place.Needs, place.Known, place.Lost = outcome.Status, outcome.Needs, outcome.Known, outcome.Lost
			if len(place.Site.Obligations) == 0 {
				sites = append(sites, place.Site)
			}
			place.Site.Obligations = merge(place.Site.Obligations, place.Obligation)
		}
	}
	for _, site := range sites {
		slices.SortStableFunc(site.Obligations, func(a, b *verdict.Obligation) int { return int(a.Pos - b.Pos) })
		if site.Invariant != nil {
			decideInvariant(site)
		} else if !site.Status.Open() { // a postcondition, which was proved in other ways
			site.Obligations = nil
		}
	}
}

// merge adds o to a list that has one obligation for each place and value. Several paths may lead to one.
func merge(list []*verdict.Obligation, o *verdict.Obligation) []*verdict.Obligation {
	i := slices.IndexFunc(list, func(old *verdict.Obligation) bool { return old.Pos == o.Pos && old.Value == o.Value })
	if i < 0 {
		return append(list, o)
	}
	old := list[i]
	mixed := old.Status != o.Status && old.Status != verdict.Unreachable && o.Status != verdict.Unreachable
	if !old.Status.Open() && o.Status != verdict.Unreachable {
		list[i] = o
	}
	if mixed && list[i].Status.Open() {
		list[i].Status = verdict.Unknown
	}
	return list
}

// decideInvariant leaves a site proved only if all its obligations are.
func decideInvariant(site *verdict.Site) {
	alwaysFails := true
	for _, o := range site.Obligations {
		alwaysFails = alwaysFails && (o.Status == verdict.AlwaysFails || o.Status == verdict.Unreachable)
		if !o.Status.Open() {
			continue
		}
		if !site.Status.Open() {
			site.Status, site.Known = verdict.Unknown, o.Known
		}
		for _, need := range o.Needs {
			if !slices.Contains(site.Needs, need) {
				site.Needs = append(site.Needs, need)
			}
		}
	}
	if site.Status.Open() && alwaysFails {
		site.Status = verdict.AlwaysFails
	}
}

// describeTypes lists the candidates that turned out to be invariants.
func (j *judge) describeTypes() {
	pkg := j.src.Verdicts
	for _, c := range j.unit.Candidates {
		for _, name := range c.Types {
			if c.Withdrawn {
				break
			}
			i := slices.IndexFunc(pkg.Types, func(t *verdict.Named) bool { return t.Name == name })
			if i < 0 {
				i, pkg.Types = len(pkg.Types), append(pkg.Types, &verdict.Named{Name: name})
			}
			pkg.Types[i].Inferred = append(pkg.Types[i].Inferred, c.Text)
		}
	}
}
