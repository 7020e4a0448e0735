package chc

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

var keywords = map[string]bool{
	"proc": true, "var": true, "requires": true, "success": true, "summary": true, "split": true,
	"open": true, "imported": true, "speedup": true, "check": true, "trust": true, "sample": true,
	"call": true, "spawn": true, "return": true, "fail": true, "true": true, "false": true,
	"min": true, "max": true, "_": true,
}

// A scanner splits text into words, numbers, quoted names and symbols.
// A name takes in the 'N that may follow it.
type scanner struct {
	text       string
	start, end int
	token      string // empty at the end of the text
}

type syntaxError struct{ error }

func (s *scanner) failf(format string, args ...any) {
	line := 1 + strings.Count(s.text[:s.start], "\n")
	column := s.start - strings.LastIndexByte(s.text[:s.start], '\n')
	panic(syntaxError{fmt.Errorf("%d:%d: %s", line, column, fmt.Sprintf(format, args...))})
}

// next returns the current token, and moves on.
func (s *scanner) next() string {
	current := s.token
	rest := strings.TrimLeft(s.text[s.end:], " \t\r\n")
	for strings.HasPrefix(rest, "//") {
		_, rest, _ = strings.Cut(rest, "\n")
		rest = strings.TrimLeft(rest, " \t\r\n")
	}
	s.start = len(s.text) - len(rest)
	s.end = s.start + s.tokenLength(rest)
	s.token = s.text[s.start:s.end]
	return current
}

func (s *scanner) tokenLength(text string) int {
	n := wordLength(text)
	if strings.HasPrefix(text, `"`) {
		quoted, err := strconv.QuotedPrefix(text)
		if err != nil {
			s.failf("malformed quoted name")
		}
		n = len(quoted)
	}
	if strings.HasPrefix(text[n:], "'") {
		return n + 1 + wordLength(text[n+1:])
	}
	if n > 0 || text == "" {
		return n
	}
	switch text[:min(2, len(text))] {
	case ":-", "=>", "==", "!=", "<=", ">=", "<<", ">>", "&&", "||", "&^":
		return 2
	}
	_, n = utf8.DecodeRuneInString(text)
	return n
}

func wordLength(text string) int {
	for i, r := range text {
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return i
		}
	}
	return len(text)
}

func (s *scanner) accept(token string) bool {
	if s.token != token {
		return false
	}
	s.next()
	return true
}

func (s *scanner) expect(token string) {
	if !s.accept(token) {
		s.failf("found %q, want %q", s.token, token)
	}
}

// each calls item for each element of a comma-separated list, which may be empty.
func (s *scanner) each(item func()) {
	if s.token == ")" || s.token == ";" {
		return
	}
	for item(); s.accept(","); {
		item()
	}
}

// name reads a name, and returns it without its quotes or number.
func (s *scanner) name() string {
	name := s.token
	if quoted, err := strconv.QuotedPrefix(name); err == nil && name[0] == '"' {
		name, _ = strconv.Unquote(quoted)
	} else if _, isType := parseType(name); isType || keywords[name] || !startsName(name) {
		s.failf("found %q, want a name", s.token)
	} else {
		name, _, _ = strings.Cut(name, "'")
	}
	s.next()
	return name
}

func startsName(token string) bool {
	r, _ := utf8.DecodeRuneInString(token)
	return r == '_' || r == '\'' || unicode.IsLetter(r)
}

func parseType(word string) (Type, bool) {
	if word == "bool" {
		return Bool, true
	}
	if len(word) < 2 || word[0] != 'i' && word[0] != 'u' || word[1] < '1' || word[1] > '9' {
		return Type{}, false
	}
	bits, err := strconv.Atoi(word[1:])
	return Type{uint8(bits), word[0] == 'i'}, err == nil && 2 <= bits && bits <= 64
}
