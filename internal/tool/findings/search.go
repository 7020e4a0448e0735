package findings

// This file decides where to look for witnesses, and how hard.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/witness"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/probe"
)

// Efforts, in the interpreter's steps from the nearest entry.
const (
	certainEffort = 300_000 // a failure that the prover found or a guard invites, or an annotation
	openEffort    = 16_000  // an open site with no clue
	callEffort    = 8_000   // a call of a function that has an unstated precondition
	routineEffort = 100_000 // any open site, when all witnesses are wanted
)

var clueEfforts = map[clue.Cause]int{
	clue.WeakGuard: 100_000, clue.LateGuard: 100_000, clue.Wrap: 24_000, clue.Stale: 24_000, clue.Runaway: 16_000,
	clue.FailedResult: 12_000, clue.NilTested: 12_000, clue.NilSource: 6_000, clue.Decoded: 12_000,
}

// search looks for witnesses in rounds, so that what is asked for later cannot change
// what is found earlier: the default diagnostics, then those of the flags, then a report's.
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
	built := f.subject.SSA.Value()
	pkg.SSA = func() *ssa.Package {
		if built == nil {
			built = probe.Build(pkg.Fset, pkg.Types, pkg.Files, pkg.Info, annots.Points)
		}
		return built
	}
	for _, fn := range f.subject.Verdicts.Funcs {
		pkg.Open[fn.Object] = fn.Open
	}
	for _, c := range f.subject.Clues {
		for _, s := range f.byAnchor[c.Site] {
			if s.Kind.IsNil() == c.Cause.AboutNil() {
				s.clues = append(s.clues, c)
			}
		}
	}
	var first round
	f.addFatalCalls(&first)
	relayed := f.addRelayingCalls(&first)
	for _, s := range f.sites {
		if s.Status.Open() && !relayed[s] { // or else the calls that lead to it are the targets
			f.addSite(&first, s)
		}
	}
	first.run(pkg, witness.Intended)
	f.nearMisses = pkg.NearMisses()

	f.illustrate(pkg, f.reports)
	if f.options.Detail {
		f.illustrate(pkg, isListed)
	}
	return nil
}

// illustrate looks for any witness, a caller's mistake too, at the wanted sites that have none.
func (f *finder) illustrate(pkg *witness.Package, wanted func(*Site) bool) {
	var r round
	for _, s := range f.sites {
		if s.Status.Open() && s.witness == nil && !s.searched && wanted(s) {
			s.searched = true
			r.add(s.target(routineEffort), s.found)
		}
	}
	r.run(pkg, witness.Possible)
}

// A round is a list of targets, each with what to do if it is found.
type round []task

type task struct {
	*witness.Target
	then func(*witness.Witness)
}

func (r *round) add(t *witness.Target, then func(*witness.Witness)) {
	// NoPos stands for every check in other packages, so only a call can tell one from another.
	if t.Call.IsValid() || t.Sites[0].IsValid() {
		*r = append(*r, task{t, then})
	}
}

func (r round) run(pkg *witness.Package, inputs witness.Inputs) {
	order := clue.SourceOrder(pkg.Fset)
	slices.SortStableFunc(r, func(a, b task) int { return cmp.Or(order(a.Call, b.Call), order(a.Sites[0], b.Sites[0])) })
	targets := make([]*witness.Target, len(r))
	for i, task := range r {
		targets[i] = task.Target
	}
	pkg.Search(targets, inputs)
	for _, task := range r {
		if task.Found != nil {
			task.then(task.Found)
		}
	}
}

// addSite adds a target for the default diagnostic of an open site, if it can have one.
func (f *finder) addSite(r *round, s *Site) {
	if _, promised := promise(s.Site); promised {
		r.add(s.target(certainEffort), s.found)
		return
	}
	if s.Kind == verdict.Convert || f.quiet(s.Func, s.Pos) {
		return
	}
	if s.Status == verdict.AlwaysFails {
		r.add(s.target(certainEffort), s.found)
		return
	}
	t := s.target(openEffort)
	if s.Kind.IsNil() {
		t.Effort = 0
	}
	for _, c := range s.clues {
		t.Effort = max(t.Effort, clueEfforts[c.Cause])
		if c.Invites {
			t.Effort, t.Manifest = certainEffort, true
		}
	}
	t.AnyNumbers = slices.ContainsFunc(s.clues, func(c *clue.Clue) bool { return c.Cause == clue.Wrap })
	t.Accept = func(failure *interp.Failure, from *witness.Provenance) bool {
		return f.isOwnFault(s, failure, from)
	}
	r.add(t, func(w *witness.Witness) {
		s.witness, s.Status, s.ownFault = nil, s.Site.Status, true // this witness is better than that of a call
		s.found(w)
	})
}

// found records a witness, unless the site has one.
func (s *Site) found(w *witness.Witness) {
	if s.witness != nil {
		return
	}
	s.witness, s.Test = w, w.Test.File()
	if s.Status == verdict.Unknown {
		s.Status, s.Witness = verdict.CanFail, w.Line()
	}
}

// target returns a target for any input that a caller can give.
func (s *Site) target(effort int) *witness.Target {
	t := &witness.Target{Sites: []token.Pos{anchor(s.Site)}, Effort: effort, Match: s.matches, AnyNumbers: true}
	if _, isCall := s.Node.(*ast.CallExpr); isCall && s.Kind == verdict.Nil {
		t.Receiver = true
	}
	for _, fact := range s.Known {
		if fact.Const.IsInt64() {
			t.Numbers = append(t.Numbers, fact.Const.Int64(), -fact.Const.Int64())
		}
	}
	return t
}

// matches reports whether a failure at the site's anchor is the site's own.
func (s *Site) matches(f *interp.Failure) bool {
	if s.Duty != nil && s.Kind == verdict.Call {
		status := map[exact.Promise]annot.Status{0: annot.Check, exact.Trusted: annot.Trust, exact.Sampled: annot.Sample}
		return kindOf(f) == verdict.Call && (s.Duty.Builtin || s.Duty.Status == status[f.Promise&(exact.Trusted|exact.Sampled)])
	}
	// With a constant capacity, go/ssa makes an array and slices it.
	return kindOf(f) == s.Kind || s.Kind == verdict.Make && f.Op == exact.Slice
}

func kindOf(f *interp.Failure) verdict.Kind {
	switch f.Side {
	case exact.Nil:
		return verdict.Nil
	case exact.NilMap:
		return verdict.NilMap
	case exact.WrongType:
		return verdict.Type
	}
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
