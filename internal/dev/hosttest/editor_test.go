package hosttest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"
)

// An editor talks the Language Server Protocol to a real aivet-gopls.
type editor struct {
	t         testing.TB
	dir       string
	send      io.Writer
	receive   *bufio.Reader
	calls     int
	version   int
	published map[string][]diagnostic // by URI
}

type object map[string]any

type diagnostic struct {
	Range   textRange             `json:"range"`
	Source  string                `json:"source"`
	Message string                `json:"message"`
	Link    struct{ Href string } `json:"codeDescription,omitzero"`
}

type textRange struct {
	Start position `json:"start"`
	End   position `json:"end"`
}

type position struct {
	Line      int `json:"line"`
	Character int `json:"character"`
}

// byteOffset converts a count of UTF-16 units within a line.
func byteOffset(line string, character int) int {
	return len(string(utf16.Decode(utf16.Encode([]rune(line))[:character])))
}

func startEditor(t testing.TB, dir string, env ...string) *editor {
	return startEditorWith(t, dir, object{}, env...)
}

func startEditorWith(t testing.TB, dir string, settings object, env ...string) *editor {
	cmd := command{dir, append(env, "GOPLSCACHE="+filepath.Join(bin, "cache"))}.prepare(build(t, "cmd/aivet-gopls"))
	send, err := cmd.StdinPipe()
	check(t, err)
	receive, err := cmd.StdoutPipe()
	check(t, err)
	cmd.Stderr = t.Output()
	check(t, cmd.Start())
	watchdog := time.AfterFunc(5*time.Minute, func() { cmd.Process.Kill() })
	t.Cleanup(func() {
		watchdog.Stop()
		send.Close()
		io.Copy(io.Discard, receive)
		cmd.Wait()
	})

	e := &editor{t: t, dir: dir, send: send, receive: bufio.NewReader(receive), published: make(map[string][]diagnostic)}
	settings["diagnosticsDelay"] = "0s"
	e.call("initialize", object{"rootUri": e.uri(""), "capabilities": object{}, "initializationOptions": settings}, nil)
	e.notify("initialized", object{})
	return e
}

func (e *editor) uri(file string) string {
	return "file://" + filepath.ToSlash(filepath.Join(e.dir, file))
}

func (e *editor) write(message object) {
	message["jsonrpc"] = "2.0"
	data, err := json.Marshal(message)
	check(e.t, err)
	_, err = fmt.Fprintf(e.send, "Content-Length: %d\r\n\r\n%s", len(data), data)
	check(e.t, err)
}

func (e *editor) notify(method string, params object) {
	e.write(object{"method": method, "params": params})
}

type message struct {
	ID                    json.RawMessage
	Method                string
	Params, Result, Error json.RawMessage
}

// next reads one message, and notes any diagnostics in it.
func (e *editor) next() message {
	header, err := textproto.NewReader(e.receive).ReadMIMEHeader()
	if err != nil {
		e.t.Fatalf("gopls has gone (%v); its last diagnostics were %v", err, e.published)
	}
	size, err := strconv.Atoi(header.Get("Content-Length"))
	check(e.t, err)
	data := make([]byte, size)
	_, err = io.ReadFull(e.receive, data)
	check(e.t, err)

	var m message
	check(e.t, json.Unmarshal(data, &m))
	if m.Method == "textDocument/publishDiagnostics" {
		var params struct {
			URI         string
			Diagnostics []diagnostic
		}
		check(e.t, json.Unmarshal(m.Params, &params))
		e.published[params.URI] = params.Diagnostics
	}
	return m
}

func (e *editor) call(method string, params object, result any) {
	e.calls++
	e.write(object{"id": e.calls, "method": method, "params": params})
	m := e.next()
	for m.Method != "" || string(m.ID) != strconv.Itoa(e.calls) {
		m = e.next()
	}
	if m.Error != nil {
		e.t.Fatalf("%s: %s", method, m.Error)
	}
	if result != nil {
		check(e.t, json.Unmarshal(m.Result, result))
	}
}

func (e *editor) open(file, text string) {
	e.version++
	e.notify("textDocument/didOpen", object{
		"textDocument": object{"uri": e.uri(file), "languageId": "go", "version": e.version, "text": text},
	})
}

// change edits an open file's buffer, and leaves the disk alone.
func (e *editor) change(file, text string) {
	e.version++
	e.notify("textDocument/didChange", object{
		"textDocument":   object{"uri": e.uri(file), "version": e.version},
		"contentChanges": []object{{"text": text}},
	})
}

// hover returns what aivet adds to the text shown over the place that "|" marks in a piece of the file's text.
func (e *editor) hover(file, text, marked string) string {
	before, after, _ := strings.Cut(marked, "|")
	head, _, found := strings.Cut(text, before+after)
	if !found {
		e.t.Fatalf("%s has no %s", file, marked)
	}
	lines := strings.Split(head+before, "\n")
	at := position{len(lines) - 1, len(utf16.Encode([]rune(lines[len(lines)-1])))}
	for {
		var result struct{ Contents struct{ Value string } }
		e.call("textDocument/hover", object{"textDocument": object{"uri": e.uri(file)}, "position": at}, &result)
		if _, added, _ := strings.Cut(result.Contents.Value, "aivet: "); !strings.Contains(added, "still analysing") {
			return added
		}
	}
}

// diagnostics asks for what aivet's analyzers now say about a file.
func (e *editor) diagnostics(file string) []diagnostic {
	var report struct{ Items []diagnostic }
	e.call("textDocument/diagnostic", object{"textDocument": object{"uri": e.uri(file)}}, &report)
	return slices.DeleteFunc(report.Items, func(d diagnostic) bool { return !strings.HasPrefix(d.Source, "ai") })
}

// await waits until gopls, unasked, publishes for a file a diagnostic with
// each of the parts in it, and none with a part that starts with "no ".
func (e *editor) await(file string, parts ...string) {
	unmet := func(part string) bool {
		text, absent := strings.CutPrefix(part, "no ")
		return absent == slices.ContainsFunc(e.published[e.uri(file)], func(d diagnostic) bool { return strings.Contains(d.Message, text) })
	}
	for slices.ContainsFunc(parts, unmet) {
		e.next()
	}
}
