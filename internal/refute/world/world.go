// Package world describes what lies outside a program, as part of a failing input.
//
// All of it is text. A run asks a [Question] when the code first looks at a
// variable of the environment, a file or the like, and the search answers it.
// An argument of a library's type, such as a reader or a request, is a [StandIn]
// made from a few texts. Both can be printed as the set-up of a Go test, so that
// a failure which depends on them can be replayed.
package world

import (
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A Question asks for one part of the world.
type Question struct {
	Kind Kind
	Name string // of a variable or a file
}

// A Kind is a kind of Question.
type Kind uint8

const (
	Env      Kind = iota // a variable of the environment
	File                 // a file in or below the working directory, which is otherwise empty
	Stdin                // standard input
	Args                 // the command's arguments, separated by spaces
	Response             // the body of the reply to every request that net/http's default transport sends

	// PathVariable is a string variable of the package that gets its value from the world
	// during initialisation, and that the code uses as a file's name. The test sets
	// it to its own name, so the answer does not matter.
	PathVariable
)

// A State says whether the thing asked for is there.
type State uint8

const (
	Present State = iota
	Absent        // an unset variable, a missing file, a reply with status 404
	Failing       // a file that exists and cannot be opened, a request that gets no reply
)

// States returns the states that make a difference to a question of kind k.
func (k Kind) States() []State {
	switch k {
	case File, Response:
		return []State{Present, Absent, Failing}
	case Env:
		return []State{Present, Absent}
	}
	return []State{Present}
}

// A Setting is a Question with its answer.
type Setting struct {
	Question
	State State
	Text  string
}

// Code is a piece of a Go test, in which t is the *testing.T.
type Code struct {
	// Phrase is for a message. It is an expression for a stand-in, and words for a set-up.
	Phrase string

	Stmts   []string // that must run first
	Decls   []string // top-level declarations; equal names have equal text
	Imports []string // paths
}

func (c *Code) add(stmts string, imports ...string) {
	c.Stmts = append(c.Stmts, strings.Split(stmts, "\n")...)
	c.Imports = append(c.Imports, imports...)
}

// SetUp returns the statements that make the world as the settings say. They
// write only below t.TempDir, and are undone when the test ends.
// The Phrase, such as BOTTLES=0, leaves out what is empty anyway; it may be "".
func SetUp(settings []Setting) Code {
	var code Code
	if slices.ContainsFunc(settings, func(s Setting) bool { return s.Kind == File }) {
		code.add("t.Chdir(t.TempDir())")
	}
	var phrases []string
	for _, s := range settings {
		s.addTo(&code)
		if phrase := s.phrase(); phrase != "" {
			phrases = append(phrases, phrase)
		}
	}
	code.Phrase = strings.Join(phrases, " and ")
	slices.Sort(code.Imports)
	code.Imports = slices.Compact(code.Imports)
	return code
}

// Words returns the arguments that the answer to an Args question stands for.
func Words(args string) []string {
	return strings.FieldsFunc(args, func(r rune) bool { return r == ' ' })
}

// Command is os.Args[0].
const Command = "command"

func (s Setting) phrase() string {
	switch {
	case s.Kind == Env && s.State == Present:
		return s.Name + "=" + quoteIfNeeded(s.Text)
	case s.Kind == File && s.State == Present:
		return fmt.Sprintf("file %q holding %q", s.Name, s.Text)
	case s.Kind == File && s.State == Absent:
		return fmt.Sprintf("no file %q", s.Name)
	case s.Kind == File:
		return fmt.Sprintf("file %q unreadable", s.Name)
	case s.Kind == Stdin:
		return fmt.Sprintf("standard input %q", s.Text)
	case s.Kind == Args && len(Words(s.Text)) == 0:
		return "no arguments"
	case s.Kind == Args:
		return "arguments " + quoteIfNeeded(strings.Join(Words(s.Text), " "))
	case s.Kind == Response && s.State == Failing:
		return "no HTTP reply"
	case s.Kind == Response:
		return fmt.Sprintf("HTTP reply %d %q", s.State.Status(), s.Text)
	}
	return ""
}

// Status returns the status code of a Response that is not Failing.
func (s State) Status() int {
	if s == Absent {
		return 404
	}
	return 200
}

func quoteIfNeeded(s string) string {
	if quoted := strconv.Quote(s); s == "" || strings.Contains(s, " ") || len(quoted) != len(s)+2 {
		return quoted
	}
	return s
}

// must returns a statement that fails the test if call does.
func must(call string, args ...any) string {
	return "if err := " + fmt.Sprintf(call, args...) + "; err != nil {\n\tt.Fatal(err)\n}"
}

// replace returns statements that assign to a variable for the length of the test.
func replace(variable, value string) string {
	return fmt.Sprintf("{\n\tsaved := %[1]s\n\tt.Cleanup(func() { %[1]s = saved })\n\t%[1]s = %[2]s\n}", variable, value)
}

func (s Setting) addTo(code *Code) {
	switch s.Kind {
	case Env:
		if s.State == Present {
			code.add(fmt.Sprintf("t.Setenv(%q, %q)", s.Name, s.Text))
		} else {
			code.add(fmt.Sprintf("t.Setenv(%[1]q, \"\")\nos.Unsetenv(%[1]q)", s.Name), "os")
		}
	case File:
		s.addFile(code)
	case Stdin:
		code.add(replace("os.Stdin", fmt.Sprintf("fileHolding(t, %q)", s.Text)), fileImports...)
		code.Decls = append(code.Decls, fileDecl)
	case Args:
		code.add(replace("os.Args", fmt.Sprintf("%#v", append([]string{Command}, Words(s.Text)...))), "os")
	case Response:
		status := s.State.Status()
		if s.State == Failing {
			status = 0
		}
		code.add(replace("http.DefaultTransport", fmt.Sprintf("cannedReply{%d, %q}", status, s.Text)), "errors", "io", "net/http", "strings")
		code.Decls = append(code.Decls, replyDecl)
	case PathVariable:
		code.add(replace(s.Name, strconv.Quote(s.Name)))
	}
}

func (s Setting) addFile(code *Code) {
	if s.State == Absent {
		return
	}
	if dir := path.Dir(s.Name); dir != "." {
		code.add(must("os.MkdirAll(%q, 0o777)", dir))
	}
	if s.State == Failing {
		// A link to itself cannot be opened, even by a user whom permissions do not bind.
		code.add(must("os.Symlink(%q, %q)", path.Base(s.Name), s.Name), "os")
	} else {
		code.add(must("os.WriteFile(%q, []byte(%q), 0o666)", s.Name, s.Text), "os")
	}
}

var fileImports = []string{"os", "path/filepath"}

const fileDecl = `// fileHolding returns an open file that holds text.
func fileHolding(t *testing.T, text string) *os.File {
	name := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	f, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { f.Close() })
	return f
}`

const replyDecl = `// A cannedReply answers every request without using the network. With no status, it fails.
type cannedReply struct {
	status int
	body   string
}

func (c cannedReply) RoundTrip(r *http.Request) (*http.Response, error) {
	if c.status == 0 {
		return nil, errors.New("no reply")
	}
	body := io.NopCloser(strings.NewReader(c.body))
	return &http.Response{StatusCode: c.status, Header: http.Header{}, Body: body, ContentLength: -1, Request: r}, nil
}`
