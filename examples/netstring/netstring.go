// Package netstring reads netstrings: a length, a colon, that many bytes and a
// comma, as in "5:hello,". It has bugs, which docs/tutorial.md finds and repairs.
package netstring

import (
	"errors"
	"strconv"
	"strings"
)

// ErrSyntax reports input that is not a netstring.
var ErrSyntax = errors.New("malformed netstring")

// Cut returns the content of the netstring at the start of s, and what follows it.
func Cut(s string) (content, rest string, err error) {
	colon := strings.IndexByte(s, ':')
	n, err := strconv.Atoi(s[:colon])
	if err != nil {
		return "", "", ErrSyntax
	}
	body := s[colon+1:]
	if n > len(body) || body[n] != ',' {
		return "", "", ErrSyntax
	}
	return body[:n], body[n+1:], nil
}

// A List holds the contents of a run of netstrings.
type List []string

// Parse reads netstrings up to the end of s.
func Parse(s string) (List, error) {
	var list List
	for s != "" {
		content, rest, err := Cut(s)
		if err != nil {
			return nil, err
		}
		list, s = append(list, content), rest
	}
	return list, nil
}

// Pair returns the name at index i, and the value after it.
func (l List) Pair(i int) (name, value string) {
	return l[i], l[i+1]
}

// Lookup finds a value in a list of names and values.
func (l List) Lookup(key string) (string, bool) {
	for i := 0; i < len(l)-1; i += 2 {
		if name, value := l.Pair(i); name == key {
			return value, true
		}
	}
	return "", false
}
