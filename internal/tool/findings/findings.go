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
}

// A Claim says that a Go call fails at a position.
type Claim struct {
	Call string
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

	// Witness is a Go call, valid in the site's package, that fails here.
	// Only a can-fail site has one.
	Witness string

	// Test is the text of a Go test file that makes the witness's call.
	Test string

	source  *source
	witness *witness.Witness // an always-fails site may have one too
	clue    *clue.Clue       // the evidence in the site's own function, if the witness bears it out
}

// A finder works out the findings of one package.
type finder struct {
	*policy
	options  options.Options
	subject  *refute.Subject
	sites    []*Site
	byAnchor map[token.Pos][]*Site
	calls    []*badCall
}

// A badCall is a call whose arguments can make a site in the callee fail.
type badCall struct {
	expr    *ast.CallExpr
	in      *verdict.Func
	site    *Site              // nil if it is in another package
	fatal   *verdict.FatalCall // if it always does
	clue    *clue.Clue         // otherwise
	witness *witness.Witness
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
	return &Result{Sites: f.sites, Diagnostics: f.publish(f.selected(), fault), Claims: f.claims()}, nil
}

// anchor returns the position at which the interpreter reports a failure of s.
func anchor(s *verdict.Site) token.Pos {
	if s.Line != nil {
		return s.Line.Pos
	}
	return s.Anchor
}

// selected returns what the policy would report.
func (f *finder) selected() (found []finding) {
	causeOf := func(c *clue.Clue) token.Pos {
		if c == nil {
			return token.NoPos
		}
		return c.Pos
	}
	blamed := map[*Site]bool{} // on a call
	for _, c := range f.calls {
		if c.fatal == nil && (c.witness == nil || c.site != nil && c.site.clue != nil) || !f.reportsCall(c.in, c.kind()) {
			continue
		}
		blamed[c.site] = true
		found = append(found, finding{Diagnostic: f.callDiagnostic(c), site: c.site, call: c.expr, in: c.in, cause: causeOf(c.clue)})
	}
	for _, s := range f.sites {
		if !s.Status.Open() || !f.reports(s) {
			continue
		}
		if strict(s.Func) { // a list of what is left to prove needs every site
			found = append(found, finding{Diagnostic: f.siteDiagnostic(s), site: s, in: s.Func})
		} else if _, promised := promise(s.Site); promised || !blamed[s] {
			found = append(found, finding{Diagnostic: f.siteDiagnostic(s), site: s, in: s.Func, cause: causeOf(s.clue)})
		}
	}
	return found
}

func (f *finder) claims() (claims []Claim) {
	for _, s := range f.sites {
		if s.witness != nil {
			claims = append(claims, Claim{Call: s.witness.Call, Kind: s.Kind, Site: s.Site})
		}
	}
	for _, c := range f.calls {
		switch {
		case c.witness == nil:
		case c.site == nil:
			claims = append(claims, Claim{Call: c.witness.Call, Kind: c.kind(), Via: c.expr})
		case c.witness != c.site.witness:
			claims = append(claims, Claim{Call: c.witness.Call, Kind: c.kind(), Site: c.site.Site})
		}
	}
	return claims
}
