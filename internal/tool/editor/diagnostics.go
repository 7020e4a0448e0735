package editor

// This file applies the baseline to the diagnostics that gopls sends, and offers their tests.

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

// An attachment is what the proxy must know of a diagnostic. It travels as the query of the
// diagnostic's link, the only field that gopls caches and passes on, but does not show or compare.
type attachment struct {
	Entry baseline.Entry
	Test  string
}

const attachmentKey = "aivet="

// Annotate makes the analyzers give each diagnostic its attachment, and leave the baseline to the proxy.
func Annotate(analyzers []*analysis.Analyzer) {
	for _, a := range analyzers {
		if !slices.Contains(a.Requires, findings.Analyzer) {
			continue
		}
		run := a.Run
		a.Run = func(pass *analysis.Pass) (any, error) {
			all, report := pass.ResultOf[findings.Analyzer].(*findings.Result).Diagnostics, pass.Report
			pass.Report = func(d analysis.Diagnostic) {
				if i := slices.IndexFunc(all, func(x findings.Diagnostic) bool { return x.Pos == d.Pos && x.Message == d.Message }); i >= 0 {
					query := attachmentKey + url.QueryEscape(string(encode(attachment{all[i].Entry, all[i].Test})))
					d.URL = strings.Replace(d.URL, "#", "?"+query+"#", 1)
				}
				report(d)
			}
			return run(pass)
		}
	}
}

// A diagnostic is one of gopls's, less its attachment.
type diagnostic struct {
	fields object
	at     textRange
	attachment
}

// parseDiagnostics returns the diagnostics in the order of the source, as the baseline counts them.
func parseDiagnostics(data json.RawMessage) (list []diagnostic) {
	for _, fields := range decode[[]object](data) {
		d := diagnostic{fields: fields, at: decode[textRange](fields["range"])}
		link, err := url.Parse(decode[struct{ Href string }](fields["codeDescription"]).Href)
		if err == nil && strings.HasPrefix(link.RawQuery, attachmentKey) {
			text, _ := url.QueryUnescape(strings.TrimPrefix(link.RawQuery, attachmentKey)) // Annotate has escaped it
			d.attachment, link.RawQuery = decode[attachment]([]byte(text)), ""
			fields["codeDescription"] = encode(object{"href": encode(link.String())})
		}
		list = append(list, d)
	}
	slices.SortStableFunc(list, func(a, b diagnostic) int {
		return cmp.Or(cmp.Compare(a.at.Start.Line, b.at.Start.Line), cmp.Compare(a.at.Start.Character, b.at.Start.Character))
	})
	return list
}

const publishMethod = "textDocument/publishDiagnostics"

// diagnostics holds the latest that gopls has said of each file.
type diagnostics struct {
	client      *sender
	useBaseline bool

	mu    sync.Mutex
	files map[string]*published
}

type published struct {
	params object // nil if the editor pulled the diagnostics
	all    []diagnostic
	sent   string // the JSON of those that the editor has
}

// publish passes on a notification of gopls.
func (ds *diagnostics) publish(raw json.RawMessage) {
	params := decode[object](raw)
	file := decode[uri](params["uri"]).file()
	ds.mu.Lock()
	defer ds.mu.Unlock()
	ds.files[file] = &published{params: params, all: parseDiagnostics(params["diagnostics"])}
	ds.refresh(file)
}

// refresh sends the editor the diagnostics of a file, unless it has them.
func (ds *diagnostics) refresh(file string) {
	p := ds.files[file]
	if shown := ds.shown(file, p.all); p.params != nil && string(shown) != p.sent {
		p.params["diagnostics"], p.sent = shown, string(shown)
		ds.client.send(message{Method: publishMethod, Params: encode(p.params)})
	}
}

// pulled amends the result of a request for diagnostics.
func (ds *diagnostics) pulled(file string, result json.RawMessage) json.RawMessage {
	report := decode[object](result)
	if report["items"] == nil {
		return result
	}
	all := parseDiagnostics(report["items"])
	report["items"] = ds.shown(file, all)
	ds.mu.Lock()
	defer ds.mu.Unlock()
	if old := ds.files[file]; old == nil || old.params == nil {
		ds.files[file] = &published{all: all}
	}
	return encode(report)
}

// watchBaselines follows changes to the baselines until stop is called.
// It polls, because the editor watches only the files that gopls asks about.
func (ds *diagnostics) watchBaselines() (stop func()) {
	done := make(chan struct{})
	go func() {
		for tick := time.Tick(time.Second); ; {
			select {
			case <-done:
				return
			case <-tick:
			}
			ds.mu.Lock()
			for file, p := range ds.files {
				if slices.ContainsFunc(p.all, diagnostic.isOurs) {
					ds.refresh(file)
				}
			}
			ds.mu.Unlock()
		}
	}()
	return func() { close(done) }
}

func (d diagnostic) isOurs() bool { return d.Entry != baseline.Entry{} }

// shown returns the JSON of the diagnostics that the file's baseline does not accept.
func (ds *diagnostics) shown(file string, all []diagnostic) json.RawMessage {
	kept := []object{}
	var accepted baseline.Counts
	if ds.useBaseline && slices.ContainsFunc(all, diagnostic.isOurs) {
		var err error
		if accepted, err = baseline.Read(baseline.Locate(filepath.Dir(file))); err != nil {
			kept = append(kept, object{"range": encode(textRange{}), "source": encode(findings.Analyzer.Name), "message": encode(err.Error())})
		}
	}
	entries := make([]baseline.Entry, len(all))
	for i, d := range all {
		entries[i] = d.Entry
	}
	for i, twins := range accepted.Surplus(entries) {
		fields := decode[object](encode(all[i].fields))
		for _, twin := range twins {
			note := object{"location": encode(location{uriOf(file), all[twin].at}), "message": encode(baseline.TwinNote)}
			fields["relatedInformation"] = encode(append(decode[[]object](fields["relatedInformation"]), note))
		}
		kept = append(kept, fields)
	}
	return encode(kept)
}

// addTestActions appends to gopls's code actions one for each failing input on the selected lines.
// As a suggested fix it would be applied by -fix, and could not make a file.
func (ds *diagnostics) addTestActions(params documentParams, result json.RawMessage) json.RawMessage {
	const kind = "quickfix"
	if only := params.Context.Only; len(only) > 0 && !slices.Contains(only, kind) {
		return result
	}
	file := params.TextDocument.URI.file()
	ds.mu.Lock()
	defer ds.mu.Unlock()
	if ds.files[file] == nil {
		return result
	}
	actions := decode[[]json.RawMessage](result)
	for _, d := range ds.files[file].all {
		if d.Test == "" || d.at.End.Line < params.Range.Start.Line || params.Range.End.Line < d.at.Start.Line {
			continue
		}
		name := newTestFile(file)
		target := encode(uriOf(name))
		actions = append(actions, encode(object{
			"title":       encode(fmt.Sprintf("Add a test that fails at %s, in %s", d.Entry.Expr, filepath.Base(name))),
			"kind":        encode(kind),
			"diagnostics": encode([]object{d.fields}),
			"edit": encode(object{"documentChanges": encode([]object{
				{"kind": encode("create"), "uri": target},
				{
					"textDocument": encode(object{"uri": target, "version": json.RawMessage("null")}),
					"edits":        encode([]object{{"range": encode(textRange{}), "newText": encode(d.Test)}}),
				},
			})}),
		}))
	}
	return encode(actions)
}

// newTestFile returns a name that is not taken. It keeps the end of the source's, which may name a system: fails1_poll_linux_test.go.
func newTestFile(source string) string {
	stem := strings.TrimSuffix(strings.TrimSuffix(filepath.Base(source), ".go"), "_test")
	for n := 1; ; n++ {
		name := filepath.Join(filepath.Dir(source), fmt.Sprintf("fails%d_%s_test.go", n, stem))
		if _, err := os.Lstat(name); err != nil {
			return name
		}
	}
}
