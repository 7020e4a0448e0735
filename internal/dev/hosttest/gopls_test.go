package hosttest

import (
	"fmt"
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
