package infer

import (
	"maps"
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

// A doubt says what kind of call may break a function's precondition.
type doubt int

const (
	inTests doubt = iota + 1 // only tests, and none is known to
	inCode
)

// doubtedCallees returns, by name, the functions whose precondition is not proved at some call.
func (o *outcome) doubtedCallees() map[string]doubt {
	doubts := make(map[string]doubt)
	for _, sites := range o.sites {
		for _, site := range sites {
			if site.Duty == nil || !site.Status.Open() {
				continue
			}
			name, level := site.Duty.Callee.Origin().FullName(), inCode
			if site.Status == verdict.Unknown && isTest(o.pkg.Fset.File(site.Pos).Name()) {
				level = inTests
			}
			doubts[name] = max(doubts[name], level)
		}
	}
	return doubts
}

// checkCallers analyses all the roots with the drafts written in, and drops
// what does not hold there, until all that is left does.
//
// A precondition must be proved at every call. Tests take their inputs from
// tables, which defeats that, so they need not prove one that is necessary.
func checkCallers(prog *driver.Program, sources map[string][]byte, drafts []*draft) error {
	for {
		files := renderAll(drafts)
		if len(files) == 0 {
			return nil
		}
		overlay := maps.Clone(sources)
		maps.Copy(overlay, files)
		prog.Edit(overlay)

		doubts, dropped := make(map[string]doubt), false
		err := prog.Analyze(analyzers, func(pkg *driver.Package) {
			o := newOutcome(pkg)
			for name, level := range o.doubtedCallees() {
				doubts[name] = max(doubts[name], level)
			}
			if i := slices.IndexFunc(drafts, func(d *draft) bool { return d.pkg.ID == pkg.ID }); i >= 0 {
				dropped = drafts[i].dropUnproved(o) || dropped
			}
			for _, d := range drafts {
				dropped = d.dropInvariants(o.mayBreak) || dropped
			}
		})
		if err != nil {
			return err
		}
		for _, d := range drafts {
			dropped = d.dropPreconditions(func(f *function) bool {
				return doubts[f.name] == inCode || doubts[f.name] == inTests && !f.necessary
			}) || dropped
		}
		if !dropped {
			return nil
		}
	}
}

// dropUnproved drops the postconditions and invariants that leant on a precondition that has gone.
func (d *draft) dropUnproved(o *outcome) bool {
	dropped := d.dropInvariants(func(t *structure) bool { return !o.provesInvariants(t) })
	for _, f := range d.funcs {
		before := len(f.ensures)
		f.ensures = slices.DeleteFunc(f.ensures, func(cond string) bool { return !o.proves(f, ensuresPrefix+cond) })
		dropped = dropped || len(f.ensures) < before
	}
	return dropped
}

func (d *draft) dropInvariants(unfit func(*structure) bool) (dropped bool) {
	for _, t := range d.types {
		if len(t.invariants) > 0 && unfit(t) {
			t.abandon()
			dropped = true
		}
	}
	return dropped
}
