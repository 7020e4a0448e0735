package report

import (
	"cmp"
	"go/token"
	"os"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/go-aivet/aivet/internal/tool/driver"
)

// A place is a position in a file that the user can open. Its column counts bytes from 1.
type place struct {
	file      string
	line, col int
}

type span struct{ start, end place }

// placeOf ignores the //line comments of a source file, but follows those of
// the files that cgo makes from it.
func placeOf(pkg *driver.Package, pos token.Pos) place {
	at := pkg.Fset.PositionFor(pos, false)
	if !slices.Contains(pkg.GoFiles, at.Filename) {
		at = pkg.Fset.Position(pos)
	}
	return place{at.Filename, at.Line, max(at.Column, 1)}
}

// spanOf gives an empty span if end is missing.
func spanOf(pkg *driver.Package, start, end token.Pos) span {
	return span{placeOf(pkg, start), placeOf(pkg, max(start, end))}
}

func comparePlaces(a, b place) int {
	return cmp.Or(cmp.Compare(a.file, b.file), cmp.Compare(a.line, b.line), cmp.Compare(a.col, b.col))
}

const byteOrderMark = "\ufeff"

// sources holds the lines of files, by name.
type sources map[string][]string

// lines returns nothing for a file that cannot be read, as a //line comment may name.
func (s sources) lines(file string) []string {
	lines, ok := s[file]
	if !ok {
		if data, err := os.ReadFile(file); err == nil {
			lines = strings.Split(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n")
		}
		s[file] = lines
	}
	return lines
}

func (s sources) line(at place) string {
	if lines := s.lines(at.file); 1 <= at.line && at.line <= len(lines) {
		return lines[at.line-1]
	}
	return ""
}

// column counts UTF-16 code units from 1, as SARIF and JavaScript do.
func (s sources) column(at place) int {
	line := s.line(at)
	known := min(at.col-1, len(line))
	before := strings.TrimPrefix(line[:known], byteOrderMark)
	return len(utf16.Encode([]rune(before))) + at.col - known
}

// rest returns the text from at to the end of its line.
func (s sources) rest(at place) string {
	line := s.line(at)
	return line[min(at.col-1, len(line)):]
}
