// Package report writes diagnostics, and the status of every site: as text, as JSON, as SARIF or as a web page.
package report

import (
	"cmp"
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/internal/tool/known"
	"github.com/go-aivet/aivet/passes"
)

// A Report holds no syntax and no types, so it stays small however much was analysed.
type Report struct {
	Packages []*Package // sorted by path
	read     ReadFile
}

// A Package is the part of a report about one package. It is what the cache keeps.
type Package struct {
	Path        string
	Sites       []*Site // sorted by position
	Diagnostics Diagnostics
	Assumptions []assumption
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
	Test    string         `json:"test,omitempty"`

	Extent   Span          `json:"-"` // of the expression or the annotation
	Contexts []pageContext `json:"-"` // of the function, at its first site only
}

// Collect analyses prog. If some packages do not compile, the report covers the others.
func Collect(prog *driver.Program) (*Report, error) {
	pkgs, err := driver.Collect(prog, passes.All, newPackage)
	slices.SortStableFunc(pkgs, func(a, b *Package) int { return cmp.Compare(a.Path, b.Path) })
	return &Report{pkgs, prog.ReadFile}, err
}

// Accept drops the diagnostics that a baseline accepts. Every site stays.
func (r *Report) Accept(accepted baseline.Counts) {
	for _, pkg := range r.Packages {
		pkg.Diagnostics = pkg.Diagnostics.Without(accepted)
	}
}

// Diagnostics returns those of all the packages.
func (r *Report) Diagnostics() (all Diagnostics) {
	for _, pkg := range r.Packages {
		all = append(all, pkg.Diagnostics...)
	}
	return all.Sorted()
}

func newPackage(pkg *driver.Package) *Package {
	result := driver.Result[*findings.Result](pkg, findings.Analyzer)
	p := &Package{Path: pkg.PkgPath, Diagnostics: diagnosticsOf(pkg), Assumptions: assumptions(pkg, result.Sites)}
	described := make(map[*verdict.Func]bool)
	for _, s := range result.Listed() {
		site := newSite(pkg, s)
		if !slices.Contains(pkg.GoFiles, site.File) { // the glue that cgo adds
			continue
		}
		if !described[s.Func] {
			described[s.Func], site.Contexts = true, pageContexts(s.Func.Contexts)
		}
		p.Sites = append(p.Sites, site)
	}
	slices.SortStableFunc(p.Sites, compareSites)
	return p
}

func newSite(pkg *driver.Package, s *findings.Site) *Site {
	at, start := placeOf(pkg, s.Pos), s.Pos
	if s.Node != nil {
		start = s.Node.Pos()
	}
	return &Site{
		File: at.File, Line: at.Line, Col: at.Col,
		Package: pkg.PkgPath, Func: s.Func.Name, Kind: s.Kind, Status: s.Status,
		Witness: s.Witness, Reason: s.Reason, Needs: s.Needs, Known: verdict.Join(known.Informative(s.Known)), Test: s.Test,
		Extent: spanOf(pkg, start, s.End()),
	}
}

func (s *Site) place() Place { return Place{s.File, s.Line, s.Col} }

func compareSites(a, b *Site) int { return comparePlaces(a.place(), b.place()) }
