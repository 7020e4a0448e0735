package baseline

// This file holds the stored format. Every later release must open version 1:
//
//	aivet baseline 1
//	example.com/m/ring	(*Ring).At	index	r.buf[i]	2

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

const (
	magic   = "aivet baseline"
	version = "1"
)

// kinds lists what may stand in the third column. Testing it catches a line that has lost a column.
var kinds = []string{
	"index", "slice", "divide", "shift", "make", "convert", "call", "assert", "nil", "nilmap", "type", "internal",
}

// NewEntry returns an entry as [Parse] would read it, with each run of white space in expr as one space.
func NewEntry(pkg, fn, kind, expr string) Entry {
	return Entry{pkg, fn, kind, cmp.Or(strings.Join(strings.Fields(expr), " "), "-")}
}

// Format returns the text of a file.
func (c Counts) Format() []byte {
	text := []byte(magic + " " + version + "\n")
	for _, e := range slices.SortedFunc(maps.Keys(c), compareEntries) {
		text = fmt.Appendf(text, "%s\t%s\t%s\t%s\t%d\n", e.Package, e.Func, e.Kind, e.Expr, c[e])
	}
	return text
}

func compareEntries(a, b Entry) int {
	return cmp.Or(cmp.Compare(a.Package, b.Package), cmp.Compare(a.Func, b.Func), cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Expr, b.Expr))
}

// Parse reads the text of the named file, as editors, sort and merges may have left it:
// with any line ends, a byte-order mark, blank lines, spaces for tabs, and its lines in any order.
func Parse(name string, data []byte) (Counts, error) {
	lines := strings.Split(decode(data), "\n")
	versioned := false
	for i, line := range lines {
		fields := strings.Fields(line)
		if !isHeader(fields) {
			continue
		}
		if fields[2] != version {
			return nil, fmt.Errorf("%s:%d: this aivet reads version %s of the format, not %s", name, i+1, version, fields[2])
		}
		versioned = true
	}
	if !versioned {
		return nil, fmt.Errorf("%s:1: the first line must be %q", name, magic+" "+version)
	}

	counts := make(Counts)
	for i, line := range lines {
		fields := strings.Fields(line)
		if len(fields) == 0 || isHeader(fields) {
			continue
		}
		entry, count, err := parseEntry(fields)
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", name, i+1, err)
		}
		counts[entry] = max(counts[entry], count) // a merge may keep the line of both sides
	}
	return counts, nil
}

func isHeader(fields []string) bool { return len(fields) == 3 && fields[0]+" "+fields[1] == magic }

func parseEntry(fields []string) (Entry, int, error) {
	last := len(fields) - 1
	switch {
	case slices.Contains([]string{"<<<<<<<", "|||||||", "=======", ">>>>>>>"}, fields[0]):
		return Entry{}, 0, errors.New("a merge conflict is not resolved: keep the lines of both sides")
	case !utf8.ValidString(strings.Join(fields, " ")):
		return Entry{}, 0, errors.New("the line is not UTF-8")
	case len(fields) < 5:
		return Entry{}, 0, errors.New("want a package, a function, a kind, an expression and a count")
	case !slices.Contains(kinds, fields[2]):
		return Entry{}, 0, fmt.Errorf("%q is not a kind of site", fields[2])
	}
	count, err := strconv.Atoi(fields[last])
	if err != nil || count < 0 {
		return Entry{}, 0, fmt.Errorf("the line ends in %q, not in a count", fields[last])
	}
	return Entry{fields[0], fields[1], fields[2], strings.Join(fields[3:last], " ")}, count, nil
}

// decode returns the text with \n as its line end. Windows PowerShell saves it as UTF-16.
func decode(data []byte) string {
	text := string(data)
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(data) >= 2 && len(data)%2 == 0 && order.Uint16(data) == '\ufeff' {
			units := make([]uint16, len(data)/2)
			binary.Read(bytes.NewReader(data), order, units) // the sizes agree
			text = string(utf16.Decode(units))
		}
	}
	return strings.NewReplacer("\ufeff", "", "\r\n", "\n", "\r", "\n").Replace(text)
}
