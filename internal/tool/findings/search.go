package findings

// This file decides where to look for witnesses, and how hard.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/witness"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// Efforts, in the interpreter's steps for one entry.
const (
	plainEffort    = 700_000 // a guard that is off by a constant
	likelyEffort   = 300_000 // a strong clue, a failure that is certain, or an annotation
	possibleEffort = 40_000  // a weak clue
	routineEffort  = 100_000 // any other open site, when all are wanted
)

// search looks for witnesses in two rounds. The first decides the default
// diagnostics, so it must be the same whatever else is asked for.
func (f *finder) search(annots *annot.Set) (fault error) {
	// A fault here must cost witnesses only: in an editor, a panic would hide every diagnostic.
	defer func() {
		if r := recover(); r != nil {
			fault = fmt.Errorf("internal error in witness search: %v", r)
		}
	}()
	pkg := &witness.Package{
		Fset: f.pass.Fset, Files: f.files, Types: f.pass.Pkg, Info: f.info, Sizes: f.pass.TypesSizes,
		Annots: annots, Imports: f.subject.Imports, Open: map[*types.Func]bool{},
	}
	for _, fn := range f.subject.Verdicts.Funcs {
		pkg.Open[fn.Object] = fn.Open
	}
	var first, second round
	f.addFatalCalls(&first)
	for _, c := range f.subject.Clues {
		f.addClue(&first, c)
	}
	for _, s := range f.sites {
		_, promised := promise(s.Site)
		if s.Status.Open() && (promised || s.Status == verdict.AlwaysFails && s.Kind != verdict.Convert && !f.quiet(s.Func, s.Pos)) {
			first.add(siteTarget(s, likelyEffort), s.found)
		}
	}
	first.run(pkg, witness.Intended)

	for _, s := range f.sites {
		if s.Status.Open() && s.witness == nil && (f.options.Detail || f.reports(s)) {
			second.add(siteTarget(s, routineEffort), s.found)
		}
	}
	second.run(pkg, witness.Possible)
	return nil
}

// A round is a list of targets, each with what to do if it is found.
type round []errand

type errand struct {
	*witness.Target
	then func(*witness.Witness)
}

func (r *round) add(t *witness.Target, then func(*witness.Witness)) {
	*r = append(*r, errand{t, then})
}

func (r round) run(pkg *witness.Package, inputs witness.Inputs) {
	order := clue.SourceOrder(pkg.Fset)
	slices.SortStableFunc(r, func(a, b errand) int { return cmp.Or(order(a.Site, b.Site), order(a.Call, b.Call)) })
	targets := make([]*witness.Target, len(r))
	for i, e := range r {
		targets[i] = e.Target
	}
	pkg.Search(targets, inputs)
	for _, e := range r {
		if e.Found != nil {
			e.then(e.Found)
		}
	}
}

// found records a witness, unless the site has one.
func (s *Site) found(w *witness.Witness) {
	if s.witness != nil {
		return
	}
	s.witness = w
	if s.Status == verdict.Unknown {
		s.Status, s.Witness = verdict.CanFail, w.Call
	}
}

func siteTarget(s *Site, effort int) *witness.Target {
	t := &witness.Target{Site: anchor(s.Site), Effort: effort, Match: s.matches}
	for _, fact := range s.Known {
		if fact.Const.IsInt64() {
			t.Numbers = append(t.Numbers, fact.Const.Int64(), -fact.Const.Int64())
		}
	}
	return t
}

// matches reports whether a failure at the site's anchor is the site's own.
func (s *Site) matches(f *interp.Failure) bool {
	if s.Duty != nil {
		status := map[exact.Promise]annot.Status{0: annot.Check, exact.Trusted: annot.Trust, exact.Sampled: annot.Sample}
		return kindOf(f) == verdict.Call && (s.Duty.Builtin || s.Duty.Status == status[f.Promise&(exact.Trusted|exact.Sampled)])
	}
	// With a constant capacity, go/ssa makes an array and slices it.
	return kindOf(f) == s.Kind || s.Kind == verdict.Make && f.Op == exact.Slice
}

func kindOf(f *interp.Failure) verdict.Kind {
	switch f.Op {
	case exact.Slice:
		return verdict.Slice
	case exact.Div, exact.Rem:
		return verdict.Divide
	case exact.Shl, exact.Shr:
		return verdict.Shift
	case exact.MakeSlice:
		return verdict.Make
	case exact.Convert:
		return verdict.Convert
	case exact.Assert:
		if f.Promise&(exact.Duty|exact.OwnDuty) != 0 {
			return verdict.Call
		}
		return verdict.Assert
	}
	return verdict.Index
}

func (c *badCall) kind() verdict.Kind {
	switch {
	case c.fatal != nil:
		return c.fatal.Kind
	case c.site != nil:
		return c.site.Kind
	case c.witness != nil:
		return kindOf(&c.witness.Failure)
	}
	return verdict.Call
}

func (f *finder) addFatalCalls(r *round) {
	for _, fn := range f.subject.Verdicts.Funcs {
		for i, fatal := range fn.FatalCalls {
			c := &badCall{expr: fatal.Call, in: fn, fatal: &fn.FatalCalls[i]}
			f.calls = append(f.calls, c)
			t := &witness.Target{Call: c.expr.Lparen, Effort: likelyEffort, Match: func(f *interp.Failure) bool { return kindOf(f) == fatal.Kind }}
			if i := slices.IndexFunc(f.sites, func(s *Site) bool { return s.Pos == fatal.Site && s.Kind == fatal.Kind }); i >= 0 {
				c.site = f.sites[i]
				t.Site = anchor(c.site.Site)
			}
			if fatal.Kind != verdict.Convert && !f.quiet(fn, fn.Pos) {
				r.add(t, c.found)
			}
		}
	}
}

func (c *badCall) found(w *witness.Witness) {
	if c.witness = w; c.site != nil {
		c.site.found(w)
	}
}

// addClue adds a target for the failure that a clue foretells.
func (f *finder) addClue(r *round, c *clue.Clue) {
	t := &witness.Target{Match: func(f *interp.Failure) bool { return kindOf(f) != verdict.Assert && kindOf(f) != verdict.Convert }}
	var site *Site
	if c.Site.IsValid() {
		i := slices.IndexFunc(f.byAnchor[c.Site], func(s *Site) bool { _, promised := promise(s.Site); return !promised && s.Kind != verdict.Convert })
		if i < 0 {
			return
		}
		site = f.byAnchor[c.Site][i]
		t = siteTarget(site, 0)
	}
	matches := t.Match
	t.Match = func(f *interp.Failure) bool { return matches(f) && (f.Op == exact.Assert || f.Side == c.Side) }
	if t.Call, t.Effort = c.Call, possibleEffort; c.Strong {
		t.Effort = likelyEffort
	}
	if t.Plain = c.Short > 0 && !c.Call.IsValid(); t.Plain {
		t.Effort = plainEffort
	}

	if !c.Call.IsValid() {
		if !f.quiet(site.Func, site.Pos) {
			r.add(t, func(w *witness.Witness) {
				if bearsOut(w, c) && (site.clue == nil || c.Strong && !site.clue.Strong) {
					site.witness, site.clue, site.Status = nil, c, site.Site.Status
					site.found(w)
				}
			})
		}
		return
	}
	if in := f.enclosing(c.Call); !f.quiet(in, c.Call) {
		r.add(t, func(w *witness.Witness) {
			expr, _ := f.operation(c.Call)
			call, ok := expr.(*ast.CallExpr)
			// A stated precondition has a site of its own.
			stated := slices.ContainsFunc(f.byAnchor[c.Call], func(s *Site) bool { return s.Duty != nil && f.reports(s) })
			if ok && bearsOut(w, c) && !stated && !slices.ContainsFunc(f.calls, func(other *badCall) bool { return other.expr == call }) {
				bad := &badCall{expr: call, in: in, site: site, clue: c}
				f.calls = append(f.calls, bad)
				bad.found(w)
			}
		})
	}
}

// bearsOut reports whether a witness shows the slip that a clue hints at.
// Nearly all code fails on numbers that overflow, which says nothing about a test that is merely nearby.
func bearsOut(w *witness.Witness, c *clue.Clue) bool { return !w.Extreme || c.Cause != clue.Related }

// enclosing returns the innermost function around pos.
func (f *finder) enclosing(pos token.Pos) *verdict.Func {
	funcs := f.subject.Verdicts.Funcs
	i, _ := slices.BinarySearchFunc(funcs, pos, func(fn *verdict.Func, pos token.Pos) int { return int(fn.Pos - pos) })
	for fn := funcs[max(i-1, 0)]; fn != nil; fn = fn.Parent {
		if fn.Syntax != nil && fn.Syntax.Pos() <= pos && pos < fn.Syntax.End() {
			return fn
		}
	}
	return funcs[0]
}
