// Package findings turns verdicts into what users see: the final status and
// message of each site, and the diagnostics that the flags select.
package findings

import (
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/witness"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/passes/aiflow"
	"github.com/go-aivet/aivet/passes/aispec"
)

// A Result holds the findings of one package.
type Result struct {
	// Sites has one element for each site of aiflow's result, in the same order.
	Sites []*Site

	// Diagnostics is sorted by position. Each Category is a [verdict.Kind], or [Internal].
	// Malformed annotations are not here: aispec reports them.
	Diagnostics []Diagnostic

	// Claims lists every failing input that a site or a diagnostic shows, so that they can be put to the test.
	Claims []Claim

	// NearMisses holds texts that brought a run to an open site: good seeds for a fuzzer.
	NearMisses []string
}

// A Claim says that a Go call fails at a position.
type Claim struct {
	Call string // as a message shows it
	Test witness.Test
	Kind verdict.Kind

	// Site is what fails. If that is in another package, Site is nil and Via is the call that leads there.
	Site *verdict.Site
	Via  *ast.CallExpr
}

// A Site is a verdict, completed by witness search.
type Site struct {
	*verdict.Site

	// Status is the final one: it is can-fail where there is a witness.
	Status verdict.Status

	// Witness is a Go call, valid in the site's package, that fails here, after its set-up if it has one.
	// Only a can-fail site has one.
	Witness string

	// Test is the text of a Go test file that makes the witness's call.
	Test string

	source   *source
	witness  *witness.Witness // an always-fails site may have one too
	clues    []*clue.Clue
	searched bool // with all possible inputs
	ownFault bool // the witness is no caller's mistake
}

// A finder works out the findings of one package.
type finder struct {
	*policy
	options    options.Options
	subject    *refute.Subject
	sites      []*Site
	byAnchor   map[token.Pos][]*Site
	calls      []*badCall
	nearMisses []string
}

func run(pass *analysis.Pass) (any, error) {
	annots := pass.ResultOf[aispec.Analyzer].(*annot.Set)
	f := &finder{
		policy:   newPolicy(pass),
		options:  options.Of(pass),
		subject:  pass.ResultOf[aiflow.Analyzer].(*refute.Subject),
		byAnchor: map[token.Pos][]*Site{},
	}
	sites := make([]Site, len(f.subject.Verdicts.Sites))
	for i, s := range f.subject.Verdicts.Sites {
		sites[i] = Site{Site: s, Status: s.Status}
		f.sites = append(f.sites, &sites[i])
		if s.Status.Open() {
			sites[i].source = f.source
			f.byAnchor[anchor(s)] = append(f.byAnchor[anchor(s)], &sites[i])
		}
	}
	fault := f.search(annots)
	return &Result{Sites: f.sites, Diagnostics: f.publish(f.selected(), fault), Claims: f.claims(), NearMisses: f.nearMisses}, nil
}

// anchor returns the position at which the interpreter reports a failure of s.
func anchor(s *verdict.Site) token.Pos {
	if s.Line != nil && s.Line.Pos.IsValid() { // that of an imported invariant is not
		return s.Line.Pos
	}
	return s.Anchor
}

// selected returns what the policy would report.
func (f *finder) selected() (found []finding) {
	blamed := map[*Site]bool{} // on a call
	for _, c := range f.calls {
		if c.fatal == nil && c.site != nil && c.site.ownFault || !f.reportsCall(c.in, c.kind()) {
			continue
		}
		blamed[c.site] = true
		x := finding{Diagnostic: f.callDiagnostic(c), site: c.site, call: c.expr, in: c.in}
		if c.witness != nil {
			x.test = c.witness.Test.File()
		}
		found = append(found, x)
	}
	for _, s := range f.sites {
		if !s.Status.Open() || !f.reports(s) {
			continue
		}
		if strict(s.Func) { // a list of what is left to prove needs every site
			found = append(found, finding{Diagnostic: f.siteDiagnostic(s), site: s, in: s.Func})
		} else if _, promised := promise(s.Site); promised || !blamed[s] {
			found = append(found, finding{Diagnostic: f.siteDiagnostic(s), site: s, in: s.Func, cause: f.causeOf(s)})
		}
	}
	return found
}

func (f *finder) claims() (claims []Claim) {
	add := func(w *witness.Witness, kind verdict.Kind, site *verdict.Site, via *ast.CallExpr) {
		claims = append(claims, Claim{Call: w.Line(), Test: w.Test, Kind: kind, Site: site, Via: via})
	}
	for _, s := range f.sites {
		if s.witness != nil {
			add(s.witness, s.Kind, s.Site, nil)
		}
	}
	for _, c := range f.calls {
		switch {
		case c.witness == nil:
		case c.site == nil:
			add(c.witness, c.kind(), nil, c.expr)
		case c.witness != c.site.witness:
			add(c.witness, c.kind(), c.site.Site, nil)
		}
	}
	return claims
}
