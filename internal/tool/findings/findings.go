// Package findings turns verdicts into what users see: the final status and
// message of each site, and the diagnostics that the flags select.
package findings

import (
	"go/ast"
	"go/token"
	"reflect"
	"slices"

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

// Analyzer reports nothing itself. It has no facts, so a driver need not run it on dependencies.
var Analyzer = &analysis.Analyzer{
	Name:       "aifindings",
	Doc:        "search for failing inputs and select diagnostics",
	Requires:   []*analysis.Analyzer{options.Analyzer, aispec.Analyzer, aiflow.Analyzer},
	Run:        run,
	ResultType: reflect.TypeFor[*Result](),
}

// A Result holds the findings of one package.
type Result struct {
	// Sites has one element for each site of aiflow's result, in the same order.
	Sites []*Site

	// Diagnostics is sorted by position. Each Category is a [verdict.Kind].
	// Malformed annotations are not here: aispec reports them.
	Diagnostics []analysis.Diagnostic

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
	ignores  *ignores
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
		ignores:  newIgnores(pass.Fset, annots.Ignores),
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
	result := &Result{Sites: f.sites, Diagnostics: f.diagnostics(), Claims: f.claims()}
	if fault != nil {
		d := analysis.Diagnostic{Pos: pass.Files[0].Package, Category: string(verdict.Assert), Message: fault.Error()}
		result.Diagnostics = slices.Insert(result.Diagnostics, 0, d)
	}
	return result, nil
}

// anchor returns the position at which the interpreter reports a failure of s.
func anchor(s *verdict.Site) token.Pos {
	if s.Line != nil {
		return s.Line.Pos
	}
	return s.Anchor
}

func (f *finder) diagnostics() []analysis.Diagnostic {
	var list causes
	blamed := map[*Site]bool{} // on a call
	for _, c := range f.calls {
		kind := c.kind()
		if c.fatal == nil && (c.witness == nil || c.site != nil && c.site.clue != nil) || !f.reportsCall(c.in, kind) {
			continue
		}
		blamed[c.site] = true
		if !f.ignores.hide(c.expr.Pos(), kind, verdict.Call) && (c.site == nil || !f.ignores.hide(c.site.Pos, kind)) {
			list.add(f.callDiagnostic(c), c.clue)
		}
	}
	for _, s := range f.sites {
		if !s.Status.Open() || f.ignores.hide(s.Pos, s.Kind) || !f.reports(s) {
			continue
		}
		if strict(s.Func) {
			list.add(f.siteDiagnostic(s), nil) // a list of what is left to prove needs every site
		} else if _, promised := promise(s.Site); promised || !blamed[s] {
			list.add(f.siteDiagnostic(s), s.clue)
		}
	}
	all := append(list.merged(), f.ignores.unused()...)
	slices.SortStableFunc(all, byPos)
	return all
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
