package editor

// This file holds the part of the Language Server Protocol that the proxy reads or writes.

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"net/url"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"
)

// A message is a request, a notification (which has no ID) or a response (which has no Method).
type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   json.RawMessage `json:"error,omitempty"`
}

// An object keeps the keys that the proxy does not know.
type object map[string]json.RawMessage

// encode is for the proxy's own types, which always have an encoding.
func encode[T any](value T) json.RawMessage {
	data, _ := json.Marshal(value)
	return data
}

// decode returns the zero value for what does not fit. Such a message passes through unchanged, for its receiver to judge.
func decode[T any](data []byte) (value T) {
	json.Unmarshal(data, &value)
	return value
}

// readFrame returns the JSON of the next message.
func readFrame(r *bufio.Reader) ([]byte, error) {
	header, err := textproto.NewReader(r).ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	size, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return nil, fmt.Errorf("bad Content-Length: %w", err)
	}
	data := make([]byte, size)
	_, err = io.ReadFull(r, data)
	return data, err
}

// A sender writes whole messages, from any goroutine.
type sender struct {
	mu sync.Mutex
	w  io.Writer
}

func (s *sender) frame(data []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	fmt.Fprintf(s.w, "Content-Length: %d\r\n\r\n%s", len(data), data) // if the peer has gone, reading from it ends the proxy
}

func (s *sender) send(m message) {
	m.Version = "2.0"
	s.frame(encode(m))
}

type (
	// A position counts lines, and UTF-16 units within its line, from 0.
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	textRange struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	location struct {
		URI   uri       `json:"uri"`
		Range textRange `json:"range"`
	}
	markup struct {
		Kind  string `json:"kind"`
		Value string `json:"value"`
	}

	// documentParams joins the parameters of the requests and notifications about a document.
	documentParams struct {
		TextDocument struct {
			URI  uri
			Text string
		}
		Position       position
		Range          textRange
		ContentChanges []struct {
			Range *textRange // nil for the whole text
			Text  string
		}
		Context struct{ Only []string }
	}
)

// offset returns the index in text of a position. One past the end of its line means that end.
func (p position) offset(text []byte) int {
	at := 0
	for range p.Line {
		next := bytes.IndexByte(text[at:], '\n')
		if next < 0 {
			return len(text)
		}
		at += next + 1
	}
	for units := 0; units < p.Character && at < len(text) && text[at] != '\n'; {
		r, size := utf8.DecodeRune(text[at:])
		at, units = at+size, units+utf16.RuneLen(r)
	}
	return at
}

// A uri names a document. Editors and gopls escape it differently, so compare files instead.
type uri string

func (u uri) file() string {
	parsed, err := url.Parse(string(u))
	if err != nil || parsed.Scheme != "file" {
		return ""
	}
	if drive := filepath.VolumeName(strings.TrimPrefix(parsed.Path, "/")); drive != "" { // file:///c:/src
		return filepath.FromSlash(strings.ToUpper(drive) + parsed.Path[1+len(drive):])
	}
	return filepath.FromSlash(parsed.Path)
}

func uriOf(file string) uri {
	return uri((&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}).String())
}
