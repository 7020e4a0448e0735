package world

// This file lists the values that stand in for arguments of the library's types.

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// A StandIn is a way to make a value of a library's type from some texts.
type StandIn struct {
	// Texts has the plainest value of each text.
	Texts []string

	// Outside is set if the texts are data from outside the program.
	Outside bool

	// Dynamic names the value's type, and Methods lists its methods, if it goes in an interface.
	Dynamic string
	Methods MethodSet

	serves string // the one type that it stands in for; if empty, any interface that it implements
	source func(texts []string) Code
}

// Source returns the expression for the value, as the Phrase, with what it needs.
func (s *StandIn) Source(texts []string) Code { return s.source(texts) }

// StandInsFor returns the stand-ins for a value of type t, the plainest first.
func StandInsFor(t types.Type) []*StandIn {
	name := types.TypeString(types.Unalias(t), nil)
	iface, _ := t.Underlying().(*types.Interface)
	var found []*StandIn
	for _, s := range StandIns {
		implements := s.serves == "" && iface != nil && iface.NumMethods() > 0 && s.Methods.Implements(iface)
		if implements || s.serves == name {
			found = append(found, s)
		}
	}
	// Where a plain reader will do, one that can also be closed or written to adds nothing.
	if len(found) > 1 && found[0] != Reader {
		return found[:1]
	}
	return slices.DeleteFunc(found, func(s *StandIn) bool { return found[0] == Reader && (s == ReadCloser || s == Conn) })
}

// StandIns lists them all.
var StandIns = []*StandIn{
	Reader, ShortReader, FailingReader, Writer, ReadCloser, Conn, BufferedReader, OpenFile, FS,
	Request, ResponseWriter, Context, Time, Error, Logger,
}

// expr returns the source of a stand-in that is one expression, with a %q for each text.
func expr(format string, imports ...string) func([]string) Code {
	return func(texts []string) Code {
		args := make([]any, len(texts))
		for i, text := range texts {
			args[i] = text
		}
		return Code{Phrase: fmt.Sprintf(format, args...), Imports: imports}
	}
}

// helped is expr for an expression that needs a declaration.
func helped(decl, format string, imports ...string) func([]string) Code {
	return func(texts []string) Code {
		code := expr(format, imports...)(texts)
		code.Decls = []string{decl}
		return code
	}
}

var oneText = []string{""}

// Streams.
var (
	Reader = &StandIn{
		Texts: oneText, Outside: true, source: expr("strings.NewReader(%q)", "strings"),
		Dynamic: "*strings.Reader", Methods: MethodSet{
			ReadMethod, writeToMethod, "ReadAt([]byte, int64) (int, error)", "Seek(int64, int) (int64, error)",
			"ReadByte() (byte, error)", "UnreadByte() error", "ReadRune() (rune, int, error)", "UnreadRune() error",
			"Len() int", "Size() int64", "Reset(string)",
		},
	}
	// ShortReader gives one byte at a time.
	ShortReader = &StandIn{
		Texts: oneText, Outside: true, source: expr("iotest.OneByteReader(strings.NewReader(%q))", "strings", "testing/iotest"),
		Dynamic: "*testing/iotest.oneByteReader", Methods: MethodSet{ReadMethod},
	}
	// FailingReader gives its text, and then an error that is not io.EOF.
	FailingReader = &StandIn{
		Texts: oneText, Outside: true, source: helped(failingDecl, "failingReader{strings.NewReader(%q)}", "io", "strings"),
		Dynamic: "test.failingReader", Methods: MethodSet{ReadMethod},
	}
	ReadCloser = &StandIn{
		Texts: oneText, Outside: true, source: expr("io.NopCloser(strings.NewReader(%q))", "io", "strings"),
		Dynamic: "io.nopCloserWriterTo", Methods: MethodSet{ReadMethod, CloseMethod, writeToMethod},
	}
	Writer = &StandIn{
		source:  expr("io.Discard", "io"),
		Dynamic: "io.discard", Methods: MethodSet{WriteMethod, stringMethod, "ReadFrom(io.Reader) (int64, error)"},
	}
	// Conn gives its text, and takes whatever is written to it.
	Conn = &StandIn{
		Texts: oneText, Outside: true, source: helped(connDecl, "peerSending{strings.NewReader(%q)}", "io", "net", "strings", "time"),
		Dynamic: "test.peerSending", Methods: MethodSet{
			ReadMethod, WriteMethod, CloseMethod, "LocalAddr() net.Addr", "RemoteAddr() net.Addr",
			"SetDeadline(time.Time) error", "SetReadDeadline(time.Time) error", "SetWriteDeadline(time.Time) error",
		},
	}
	BufferedReader = &StandIn{
		Texts: oneText, Outside: true, serves: "*bufio.Reader", source: expr("bufio.NewReader(strings.NewReader(%q))", "bufio", "strings"),
	}
	OpenFile = &StandIn{
		Texts: oneText, Outside: true, serves: "*os.File", source: helped(fileDecl, "fileHolding(t, %q)", fileImports...),
	}
	// FS has the files of the working directory, about which a run asks File questions.
	FS = &StandIn{
		Outside: true, serves: "io/fs.FS", source: expr(`os.DirFS(".")`, "os"),
		Dynamic: "os.dirFS", Methods: MethodSet{
			"Open(string) (fs.File, error)", "ReadFile(string) ([]byte, error)", "ReadDir(string) ([]fs.DirEntry, error)",
			"Stat(string) (fs.FileInfo, error)", "Lstat(string) (fs.FileInfo, error)", "ReadLink(string) (string, error)",
		},
	}
)

// The texts of a Request.
const (
	RequestTarget = iota
	RequestMethod
	RequestBody
	RequestHeader     // lines of name=value
	RequestPathValues // likewise
)

// The others.
var (
	Request = &StandIn{Texts: []string{"/", "GET", "", "", ""}, Outside: true, serves: "*net/http.Request", source: requestSource}

	ResponseWriter = &StandIn{
		serves: "net/http.ResponseWriter", source: expr("httptest.NewRecorder()", "net/http/httptest"),
		Dynamic: "*net/http/httptest.ResponseRecorder", Methods: MethodSet{
			WriteMethod, stringMethod, "Header() http.Header", "WriteHeader(int)", "Flush()", "Result() *http.Response",
		},
	}
	Context = &StandIn{
		serves: "context.Context", source: expr("context.Background()", "context"),
		Dynamic: "context.backgroundCtx", Methods: MethodSet{
			"Deadline() (time.Time, bool)", "Done() <-chan struct{}", "Err() error", "Value(any) any", "String() string",
		},
	}
	// Time has the seconds since 1970 as its text.
	Time  = &StandIn{Texts: []string{"1700000000"}, serves: "time.Time", source: timeSource}
	Error = &StandIn{
		serves: "error", source: expr(`errors.New("failed")`, "errors"),
		Dynamic: "*errors.errorString", Methods: MethodSet{ErrorMethod},
	}
	Logger = &StandIn{serves: "*log.Logger", source: expr(`log.New(io.Discard, "", 0)`, "io", "log")}
)

func timeSource(texts []string) Code {
	seconds, _ := strconv.ParseInt(texts[0], 10, 64) // a run accepts nothing else
	return Code{Phrase: fmt.Sprintf("time.Unix(%d, 0).UTC()", seconds), Imports: []string{"time"}}
}

func requestSource(texts []string) Code {
	code := Code{Imports: []string{"net/http/httptest"}}
	body := "nil"
	if texts[RequestBody] != "" {
		body = fmt.Sprintf("strings.NewReader(%q)", texts[RequestBody])
		code.Imports = append(code.Imports, "strings")
	}
	code.Phrase = fmt.Sprintf("httptest.NewRequest(%q, %q, %s)", texts[RequestMethod], texts[RequestTarget], body)
	wrap := func(pairs, helper, method string) {
		for line := range strings.SplitSeq(pairs, "\n") {
			if name, value, ok := strings.Cut(line, "="); ok {
				code.Phrase = fmt.Sprintf("%s(%s, %q, %q)", helper, code.Phrase, name, value)
				if decl := fmt.Sprintf(requestDecl, helper, method); !slices.Contains(code.Decls, decl) {
					code.Decls, code.Imports = append(code.Decls, decl), append(code.Imports, "net/http")
				}
			}
		}
	}
	wrap(texts[RequestHeader], "withHeader", "Header.Add")
	wrap(texts[RequestPathValues], "withPathValue", "SetPathValue")
	slices.Sort(code.Imports)
	code.Imports = slices.Compact(code.Imports)
	return code
}

const requestDecl = `func %s(r *http.Request, name, value string) *http.Request {
	r.%s(name, value)
	return r
}`

const failingDecl = `// A failingReader fails where its text ends.
type failingReader struct{ text io.Reader }

func (r failingReader) Read(p []byte) (int, error) {
	n, err := r.text.Read(p)
	if err == io.EOF {
		err = io.ErrClosedPipe
	}
	return n, err
}`

const connDecl = `// A peerSending is a connection whose peer sends some text and ignores the replies.
type peerSending struct{ text io.Reader }

func (c peerSending) Read(p []byte) (int, error)     { return c.text.Read(p) }
func (peerSending) Write(p []byte) (int, error)      { return len(p), nil }
func (peerSending) Close() error                     { return nil }
func (peerSending) LocalAddr() net.Addr              { return &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 1} }
func (peerSending) RemoteAddr() net.Addr             { return &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 1} }
func (peerSending) SetDeadline(time.Time) error      { return nil }
func (peerSending) SetReadDeadline(time.Time) error  { return nil }
func (peerSending) SetWriteDeadline(time.Time) error { return nil }`
