// Package results uses a documented result without testing it.
package results

import (
	"bytes"
	"encoding/base64"
	"path/filepath"
	"regexp"
	"slices"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

func Between(s string) string {
	from, to := strings.Index(s, "("), strings.Index(s, ")")
	if from < 0 || to < 0 {
		return ""
	}
	return s[from+1 : to] // expect: bug slice
}

func OneTested(s string) string {
	from := strings.IndexByte(s, '<')
	if from < 0 {
		return ""
	}
	to := strings.IndexByte(s[from:], '>') // expect: safe slice
	return s[from : from+to]               // expect: bug slice
}

func AfterColon(s string) string {
	i := strings.Index(s, ":")
	if i < 0 {
		return ""
	}
	return s[i+2:] // expect: bug slice
}

func Previous(s string) byte {
	if i := strings.IndexByte(s, '%'); i >= 0 {
		return s[i-1] // expect: bug index
	}
	return 0
}

func Terminated(b []byte) string {
	return string(b[:bytes.IndexByte(b, 0)]) // expect: bug slice
}

func Word(s string) string {
	return s[:strings.IndexFunc(s, unicode.IsSpace)] // expect: bug slice
}

func FoldedPosition(s string) string {
	if i := strings.Index(strings.ToLower(s), "x"); i >= 0 {
		return s[i:] // expect: bug slice
	}
	return ""
}

func Verb(line string) string {
	return strings.Fields(line)[0] // expect: bug index
}

func Third(line string) string {
	fields := strings.FieldsFunc(line, func(r rune) bool { return r == ',' })
	if len(fields) < 2 {
		return ""
	}
	return fields[2] // expect: bug index
}

func Pairs(query string) map[string]string {
	m := map[string]string{}
	for pair := range strings.SplitSeq(query, "&") {
		kv := strings.Split(pair, "=")
		m[kv[0]] = kv[1] // expect: bug index
	}
	return m
}

func Owner(url string) string {
	parts := strings.Split(url, "/")
	return parts[len(parts)-2] // expect: bug index
}

func Camel(name string) (out string) {
	for _, part := range strings.Split(name, "_") {
		out += strings.ToUpper(part[:1]) // expect: bug slice
	}
	return out
}

func Comments(text string) (n int) {
	for line := range strings.SplitSeq(text, "\n") {
		if line[0] == '#' { // expect: bug index
			n++
		}
	}
	return n
}

func Value(s string) byte {
	_, value, _ := strings.Cut(s, "=")
	return value[0] // expect: bug index
}

func Format(file string) string {
	return filepath.Ext(file)[1:] // expect: bug slice
}

var version = regexp.MustCompile(`v(\d+)\.(\d+)`)

func Major(s string) string {
	return version.FindStringSubmatch(s)[1] // expect: bug index
}

func Patch(s string) string {
	if m := version.FindStringSubmatch(s); m != nil {
		return m[3] // expect: bug index
	}
	return ""
}

func Remove(names []string, name string) []string {
	i := slices.Index(names, name)
	return append(names[:i], names[i+1:]...) // expect: bug slice
}

func Delete(names []string, name string) []string {
	i := slices.IndexFunc(names, func(s string) bool { return s == name })
	return slices.Delete(names, i, i+1) // expect: bug call
}

func Has(sorted []int, x int) bool {
	return sorted[sort.SearchInts(sorted, x)] == x // expect: bug index
}

func Floor(sorted []int, x int) int {
	i := sort.Search(len(sorted), func(i int) bool { return sorted[i] > x })
	return sorted[i-1] // expect: bug index
}

func Ceiling(sorted []int, x int) int {
	i, _ := slices.BinarySearch(sorted, x)
	return sorted[i] // expect: bug index
}

func Choice(menu []string, typed string) string {
	n, err := strconv.Atoi(typed)
	if err != nil || n >= len(menu) {
		return ""
	}
	return menu[n] // expect: bug index
}

func Bulk(header string) []byte {
	n, err := strconv.Atoi(header)
	if err != nil {
		return nil
	}
	return make([]byte, n) // expect: bug make
}

func Fraction(num int, den string) int {
	d, err := strconv.Atoi(den)
	if err != nil {
		return 0
	}
	return num / d // expect: bug divide
}

func Digit(c byte) int {
	weights := [...]int{3, 5, 7}
	return weights[strings.IndexByte("abc", c)] // expect: bug index
}

func Nonce(text string) []byte {
	raw, err := base64.StdEncoding.DecodeString(text)
	if err != nil {
		return nil
	}
	return raw[12:] // expect: bug slice
}

func Rest(s string) string {
	for i, r := range s {
		if r > unicode.MaxASCII {
			return s[i+utf8.RuneLen(r):] // expect: bug slice
		}
	}
	return ""
}

func Header(headers map[string][]string) string {
	return headers["Host"][0] // expect: bug index
}

func find(row []int, x int) int {
	for i, v := range row {
		if v == x {
			return i
		}
	}
	return -1
}

func Clear(row []int, x int) {
	row[find(row, x)] = 0 // expect: bug index
}

func Best(scores []int) int {
	best := -1
	for i, s := range scores {
		if s > 0 {
			best = i
		}
	}
	return scores[best] // expect: bug index
}

func evens(row []int) (out []int) {
	for _, v := range row {
		if v%2 == 0 {
			out = append(out, v)
		}
	}
	return out
}

func FirstEven(row []int) int {
	if len(row) == 0 {
		return 0
	}
	return evens(row)[0] // expect: bug index
}

func Joined(words []string) string {
	s := ""
	for _, w := range words {
		s += w + ","
	}
	return s[:len(s)-1] // expect: bug slice
}

func Built(words []string) string {
	var b strings.Builder
	for _, w := range words {
		b.WriteString(w + ", ")
	}
	return b.String()[:b.Len()-2] // expect: bug slice
}
