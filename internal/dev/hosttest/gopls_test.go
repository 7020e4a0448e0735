package hosttest

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/passes"
)

const (
	app, pool = "app/app.go", "pool/pool.go"

	brokenContract = "n >= 1"   // in the diagnostic for the call of Reserve
	weakLoop       = "too weak" // in that for Sum
)

func openExample(t *testing.T) (e *editor, appText, poolText string) {
	e = startEditor(t, example(t))
	appText, poolText = read(t, e.dir, app), read(t, e.dir, pool)
	e.open(app, appText)
	e.await(app, brokenContract, weakLoop)
	e.open(pool, poolText)
	return e, appText, poolText
}

func TestGoplsFollowsEdits(t *testing.T) {
	e, appText, poolText := openExample(t)
	e.change(app, strings.Replace(appText, "Reserve(0)", "Reserve(1)", 1))
	e.await(app, "no "+brokenContract, weakLoop)
	e.change(pool, strings.Replace(poolText, "n >= 1", "n >= 2", 1))
	e.await(app, "n >= 2")
	e.change(pool, poolText)
	e.await(app, "no n >= 2", weakLoop)
}

func TestGoplsSurvivesUnfinishedWork(t *testing.T) {
	e, appText, poolText := openExample(t)
	e.change(pool, strings.Replace(poolText, "n >= 1", "n >=", 1))
	e.await(app, "no "+brokenContract, weakLoop)
	if got := e.diagnostics(pool); len(got) != 1 || got[0].Source != "aispec" {
		t.Errorf("for a half-typed annotation, got %v", got)
	}

	e.change(pool, poolText)
	e.change(app, appText+"\nfunc unfinished() { missing( }\n")
	e.await(app, "expected operand")
	e.change(app, appText)
	e.await(app, "no expected operand", brokenContract, weakLoop)
}

func TestGoplsOffersQuickFix(t *testing.T) {
	e, appText, _ := openExample(t)
	found := e.diagnostics(app)
	d := found[slices.IndexFunc(found, func(d diagnostic) bool { return strings.Contains(d.Message, weakLoop) })]
	var actions []struct {
		Edit struct {
			DocumentChanges []struct {
				Edits []struct {
					Range   textRange
					NewText string
				}
			}
		}
	}
	e.call("textDocument/codeAction", object{
		"textDocument": object{"uri": e.uri(app)},
		"range":        d.Range,
		"context":      object{"diagnostics": []diagnostic{d}, "only": []string{"quickfix"}},
	}, &actions)
	if len(actions) == 0 {
		t.Fatalf("no fix for %v", d)
	}

	lines, edit := strings.Split(appText, "\n"), actions[0].Edit.DocumentChanges[0].Edits[0]
	line := &lines[edit.Range.Start.Line]
	*line = (*line)[:edit.Range.Start.Character] + edit.NewText + (*line)[edit.Range.End.Character:]
	e.change(app, strings.Join(lines, "\n"))
	e.await(app, "no "+weakLoop, brokenContract)
}

func TestGoplsGivesRangesAndLinks(t *testing.T) {
	e, _, _ := openExample(t)
	for _, d := range e.diagnostics(app) {
		page := "https://pkg.go.dev/github.com/go-aivet/aivet/passes/" + d.Source
		if d.Range.Start == d.Range.End || !strings.HasPrefix(d.Link.Href, page) || strings.Contains(d.Link.Href, "?") {
			t.Errorf("got %+v", d)
		}
	}
}

func TestGoplsHover(t *testing.T) {
	e, text, _ := openExample(t)
	expect := func(marked, want string) {
		t.Helper()
		if got := e.hover(app, text, marked); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("over %s, got %q, want %q", marked, got, want)
		}
	}
	expect("sum += a[|i]", "0 <= i <= len(a)")
	expect("for |i := 0", "0 <= i <= len(a)")
	expect(`"größe") / len(|a)`, "len(a) == 0")
	expect("return a[|i]", "")
	expect("pool.|Reserve", "check requires n >= 1")
	expect("func |Sum", "")

	// The editor sends a range, and the file on disk stays as it was.
	e.version++
	e.notify("textDocument/didChange", object{
		"textDocument":   object{"uri": e.uri(app), "version": e.version},
		"contentChanges": []object{{"range": textRange{position{7, 15}, position{7, 17}}, "text": "<"}},
	})
	text = strings.Replace(text, "i <= len", "i < len", 1)
	expect("sum += a[|i]", "0 <= i < len(a)")

	text = strings.Replace(text, "\nimport", "\nimport \"math/bits\"\nimport", 1) + `
type T struct{}

func (*T) M(x uint8) func() int {
	_ = func() {}
	return func() int {
		width := bits.Len8(x)
		return width
	}
}
`
	e.change(app, text)
	expect("|width :=", "0 <= width <= 8")
	expect("bits.|Len8", "built-in contract")
}

func TestGoplsOffersTheWitnessAsATest(t *testing.T) {
	e, _, _ := openExample(t)
	found := e.diagnostics(app)
	d := found[slices.IndexFunc(found, func(d diagnostic) bool { return strings.Contains(d.Message, weakLoop) })]
	var actions []struct {
		Edit struct {
			DocumentChanges []struct {
				Kind, URI string
				Edits     []struct{ NewText string }
			}
		}
	}
	e.call("textDocument/codeAction", object{
		"textDocument": object{"uri": e.uri(app)},
		"range":        d.Range,
		"context":      object{"diagnostics": []diagnostic{d}, "only": []string{"quickfix"}},
	}, &actions)
	changes := actions[len(actions)-1].Edit.DocumentChanges
	if changes[0].Kind != "create" {
		t.Fatalf("got %+v", actions)
	}
	check(t, os.WriteFile(strings.TrimPrefix(changes[0].URI, "file://"), []byte(changes[1].Edits[0].NewText), 0o666))
	if out := (command{dir: e.dir}).exits(t, []int{1}, "go", "test", "./app"); !strings.Contains(out, "index out of range") {
		t.Errorf("the test printed\n%s", out)
	}
}

func TestGoplsRefusesBadFlags(t *testing.T) {
	out := command{env: []string{"AIVET_FLAGS=-stict"}}.exits(t, []int{1}, build(t, "cmd/aivet-gopls"), "version")
	if want := "aivet-gopls: AIVET_FLAGS: flag provided but not defined: -stict\n"; out != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

// BenchmarkGoplsEdit times the way from an edit in net/http to the diagnostic that it causes.
func BenchmarkGoplsEdit(b *testing.B) {
	for _, enabled := range []bool{false, true} {
		b.Run(fmt.Sprint("aivet=", enabled), func(b *testing.B) {
			analyses := object{}
			for _, a := range passes.All {
				analyses[a.Name] = enabled
			}
			analyses["aistamp_server"] = enabled
			dir := filepath.Join(goroot(b), "src", "net", "http")
			e, text := startEditorWith(b, dir, object{"analyses": analyses}), read(b, dir, "server.go")
			e.open("server.go", text)
			edit := func() { // gopls publishes the findings of all analyzers together
				name := fmt.Sprintf("v%d", e.version)
				e.change("server.go", text+fmt.Sprintf("\nfunc _(%s int) { %[1]s = %[1]s }\n", name))
				e.await("server.go", "self-assignment of "+name)
			}
			edit()
			for b.Loop() {
				edit()
			}
		})
	}
}
