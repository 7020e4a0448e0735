package report

import (
	"cmp"
	_ "embed"
	"encoding/json"
	"html"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/known"
)

var (
	//go:embed page/page.html
	pageMarkup string
	//go:embed page/page.css
	pageStyle string
	//go:embed page/page.js
	pageScript string
)

// These types are the data that page/page.js reads. It draws one file at a
// time, which keeps the page quick however many there are.
type (
	page struct {
		Title    string                  `json:"title"`
		Needs    map[verdict.Kind]string `json:"needs"`
		Packages []pagePackage           `json:"packages"`
	}
	pagePackage struct {
		Path  string      `json:"path"`
		Files []*pageFile `json:"files"`
	}
	pageFile struct {
		Name        string                   `json:"name"`
		Text        string                   `json:"text"`
		Sites       []pageSite               `json:"sites,omitempty"`
		Contexts    map[string][]pageContext `json:"contexts,omitempty"` // by function
		Diagnostics []pageNote               `json:"diagnostics,omitempty"`
		Assumptions []pageNote               `json:"assumptions,omitempty"`
	}
	pageSite struct {
		At      pagePoint      `json:"at"`
		Extent  [2]pagePoint   `json:"extent"`
		Func    string         `json:"func"`
		Kind    verdict.Kind   `json:"kind"`
		Status  verdict.Status `json:"status"`
		Witness string         `json:"witness,omitempty"`
		Test    string         `json:"test,omitempty"`
		Reason  string         `json:"reason,omitempty"`
		Needs   []string       `json:"needs,omitempty"`
		Known   string         `json:"known,omitempty"`
	}
	pageContext struct {
		Call    string   `json:"call"`
		Success []string `json:"success,omitempty"`
	}
	pageNote struct {
		At   pagePoint `json:"at"`
		Text string    `json:"text"`
		Tag  string    `json:"tag"`
	}
	pagePoint [2]int // line and column
)

// WriteHTML writes a page that needs no other file and no network.
func (r *Report) WriteHTML(w io.Writer, title string) error {
	data := page{Title: title, Needs: make(map[verdict.Kind]string), Packages: []pagePackage{}}
	for _, rule := range rules {
		data.Needs[rule.id] = rule.needs
	}
	for _, pkg := range r.Packages {
		data.Packages = append(data.Packages, pagePackage{pkg.Path, pkg.pageFiles(newSources(r.read))})
	}
	encoded, err := json.Marshal(data) // escapes <, so no source text can end the script element
	if err != nil {
		return err
	}
	_, err = strings.NewReplacer(
		"{{title}}", html.EscapeString(title),
		"{{style}}", pageStyle,
		"{{data}}", string(encoded),
		"{{script}}", pageScript,
	).WriteString(w, pageMarkup)
	return err
}

// pageFiles lists, by name, the files in which there is something to show.
func (p *Package) pageFiles(src sources) []*pageFile {
	byName := make(map[string]*pageFile)
	files := []*pageFile{}
	fileOf := func(at Place) *pageFile {
		if byName[at.File] == nil {
			text := strings.TrimPrefix(strings.Join(src.lines(at.File), "\n"), byteOrderMark)
			byName[at.File] = &pageFile{Name: filepath.Base(at.File), Text: text, Contexts: make(map[string][]pageContext)}
			files = append(files, byName[at.File])
		}
		return byName[at.File]
	}
	point := func(at Place) pagePoint { return pagePoint{at.Line, src.column(at)} }

	for _, s := range slices.SortedStableFunc(slices.Values(p.Sites), func(a, b *Site) int { return comparePlaces(a.place(), b.place()) }) {
		file := fileOf(s.place())
		file.Sites = append(file.Sites, pageSite{
			At: point(s.place()), Extent: [2]pagePoint{point(s.Extent.Start), point(s.Extent.End)},
			Func: s.Func, Kind: s.Kind, Status: s.Status, Witness: s.Witness, Test: s.Test, Reason: s.Reason, Needs: s.Needs, Known: s.Known,
		})
		if s.Contexts != nil {
			file.Contexts[s.Func] = s.Contexts
		}
	}
	for _, d := range p.Diagnostics {
		file := fileOf(d.Start)
		file.Diagnostics = append(file.Diagnostics, pageNote{point(d.Start), d.Message, string(rules[ruleIndex(d.Category)].id)})
	}
	for _, a := range p.Assumptions {
		file := fileOf(a.At)
		file.Assumptions = append(file.Assumptions, pageNote{point(a.At), a.Text, a.Why})
	}
	slices.SortFunc(files, func(a, b *pageFile) int { return cmp.Compare(a.Name, b.Name) })
	return files
}

func pageContexts(contexts []verdict.Context) []pageContext {
	list := []pageContext{}
	for _, context := range contexts {
		c := pageContext{Call: verdict.Join(known.Informative(context.Call))}
		for _, success := range context.Success {
			c.Success = append(c.Success, verdict.Join(known.Informative(success)))
		}
		list = append(list, c)
	}
	return list
}
