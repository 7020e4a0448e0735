// Package report writes the status of every site: as a table, as JSON, as SARIF or as a web page.
package report

import (
	"cmp"
	"go/token"
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/passes"
)

// A Report holds no syntax and no types, so it stays small however much was analysed.
type Report struct {
	Packages []*Package // sorted by path
}

// A Package is the part of a report about one package.
type Package struct {
	Path  string
	Sites []*Site // sorted by position

	diagnostics []diagnostic
	assumptions []assumption
}

// A Site is one line of the JSON format.
type Site struct {
	File    string         `json:"file"`
	Line    int            `json:"line"`
	Col     int            `json:"col"`
	Package string         `json:"package"`
	Func    string         `json:"func"`
	Kind    verdict.Kind   `json:"kind"`
	Status  verdict.Status `json:"status"`
	Witness string         `json:"witness,omitempty"`
	Reason  string         `json:"reason,omitempty"`
	Needs   []string       `json:"needs,omitempty"`
	Known   string         `json:"known,omitempty"`

	at       place
	extent   span // of the expression or the annotation
	contexts []verdict.Context
}

// Collect analyses prog. If some packages do not compile, the report covers the others.
func Collect(prog *driver.Program) (*Report, error) {
	r := new(Report)
	err := prog.Analyze(passes.All, func(pkg *driver.Package) { r.Packages = append(r.Packages, newPackage(pkg)) })
	slices.SortFunc(r.Packages, func(a, b *Package) int { return cmp.Compare(a.Path, b.Path) })
	return r, err
}

func newPackage(pkg *driver.Package) *Package {
	sites := driver.Result[*findings.Result](pkg, findings.Analyzer).Sites
	p := &Package{Path: pkg.PkgPath, diagnostics: diagnostics(pkg, sites), assumptions: assumptions(pkg, sites)}
	for _, s := range sites {
		site := newSite(pkg, s)
		if slices.Contains(pkg.GoFiles, site.at.file) { // not the glue that cgo adds
			p.Sites = append(p.Sites, site)
		}
	}
	slices.SortStableFunc(p.Sites, compareSites)
	return p
}

func newSite(pkg *driver.Package, s *findings.Site) *Site {
	start, end := s.Pos, token.NoPos
	if s.Node != nil {
		start, end = s.Node.Pos(), s.Node.End()
	} else if s.Line != nil {
		end = s.Line.End
	}
	at := pkg.Fset.Position(s.Pos)
	return &Site{
		File: at.Filename, Line: at.Line, Col: at.Column,
		Package: pkg.PkgPath, Func: s.Func.Name, Kind: s.Kind, Status: s.Status,
		Witness: s.Witness, Reason: s.Reason, Needs: s.Needs, Known: verdict.Join(s.Known),
		at: placeOf(pkg, s.Pos), extent: spanOf(pkg, start, end), contexts: s.Func.Contexts,
	}
}

func compareSites(a, b *Site) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
}
