package editor

// This file extends the text of a hover.

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"regexp"
	"strings"
	"time"
)

// patience is how long a hover waits for an analysis, which then goes on for the next one.
const patience = 5 * time.Second

// A hover is one request, and the state of the editor when it was made.
type hover struct {
	proxy      *Proxy
	file       string
	at         position
	buffers    map[string][]byte
	edits      int
	definition <-chan json.RawMessage // of the name under the cursor
}

// A section is a heading, and lines of Go.
type section struct {
	heading string
	lines   []string
}

// These match the declaration that gopls shows first. A type that is only named may be an integer or a slice.
var (
	variable      = regexp.MustCompile("^(```go\n)?(var|field) ")
	neverMeasured = regexp.MustCompile("^(```go\n)?(var|field) \\S+ (\\*|map\\[|func\\(|(<-)?chan\\b|(struct|interface|error|any|float32|float64)\\b)")
)

// extend adds aivet's sections to gopls's result.
func (h *hover) extend(result json.RawMessage) json.RawMessage {
	fields := decode[object](result)
	contents := decode[markup](fields["contents"])
	if contents.Value == "" {
		return result
	}
	var sections []section
	switch {
	case !variable.MatchString(contents.Value):
		sections = h.contract()
	case !neverMeasured.MatchString(contents.Value):
		sections = h.facts()
	}
	for _, s := range sections {
		contents.Value += s.render(contents.Kind == "markdown")
	}
	fields["contents"] = encode(contents)
	return encode(fields)
}

func (s section) render(markdown bool) string {
	code := strings.Join(s.lines, "\n")
	switch {
	case !markdown:
		return strings.TrimRight(fmt.Sprintf("\n\naivet: %s\n%s", s.heading, code), "\n")
	case code == "":
		return "\n\n---\n\naivet: " + s.heading
	}
	return fmt.Sprintf("\n\n---\n\naivet: %s\n\n```go\n%s\n```", s.heading, code)
}

// A cursor is a position in a parsed file.
type cursor struct {
	name string
	file *ast.File
	pos  token.Pos
}

// parse returns what it can of a file, even one that is half typed.
func (h *hover) parse(name string, at position) (c cursor, ok bool) {
	text, open := h.buffers[name]
	if !open {
		var err error
		if text, err = os.ReadFile(name); err != nil {
			return c, false
		}
	}
	file, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.ParseComments|parser.SkipObjectResolution)
	return cursor{name, file, file.FileStart + token.Pos(at.offset(text))}, true
}

func (h *hover) contract() []section {
	var found []location
	select {
	case result := <-h.definition:
		found = decode[[]location](result)
	case <-time.After(patience):
	}
	if len(found) == 0 {
		return nil
	}
	c, ok := h.parse(found[0].URI.file(), found[0].Range.Start)
	if !ok {
		return nil
	}
	return contractAt(c)
}

func (h *hover) facts() []section {
	c, ok := h.parse(h.file, h.at)
	if !ok {
		return nil
	}
	use, ok := useAt(c)
	if !ok {
		return nil
	}
	job := h.proxy.facts.start(request{h.file, use.function, h.edits}, h.buffers)
	select {
	case <-job.done:
		return job.describe(use)
	case <-time.After(patience):
		return []section{{heading: "still analysing this package"}}
	}
}
