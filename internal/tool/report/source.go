package report

import (
	"cmp"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf16"

	"github.com/go-aivet/aivet/internal/tool/driver"
)

// A Place is a position in a file that the user can open. Its column counts bytes from 1.
type Place struct {
	File      string
	Line, Col int
}

// A Span is a part of a file.
type Span struct{ Start, End Place }

// placeOf ignores the //line comments of a source file, but follows those of
// the files that cgo makes from it.
func placeOf(pkg *driver.Package, pos token.Pos) Place {
	at := pkg.Fset.PositionFor(pos, false)
	if !slices.Contains(pkg.GoFiles, at.Filename) {
		at = pkg.Fset.Position(pos)
	}
	return Place{at.Filename, at.Line, max(at.Column, 1)}
}

// spanOf gives an empty span if end is missing.
func spanOf(pkg *driver.Package, start, end token.Pos) Span {
	return Span{placeOf(pkg, start), placeOf(pkg, max(start, end))}
}

func comparePlaces(a, b Place) int {
	return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Line, b.Line), cmp.Compare(a.Col, b.Col))
}

// ShortName names a file from the current directory, if that is shorter, as the go command does.
func ShortName(name string) string {
	here, _ := os.Getwd() // Rel fails without it
	if rel, err := filepath.Rel(here, name); err == nil && len(rel) < len(name) {
		return rel
	}
	return name
}

const byteOrderMark = "\ufeff"

// A ReadFile returns the content that a file had for the analysis.
type ReadFile func(name string) ([]byte, error)

// sources holds the lines of the files that have been read.
type sources struct {
	read   ReadFile
	byName map[string][]string
}

func newSources(read ReadFile) sources { return sources{read, make(map[string][]string)} }

// lines returns nothing for a file that cannot be read, as a //line comment may name.
func (s sources) lines(file string) []string {
	lines, ok := s.byName[file]
	if !ok {
		if data, err := s.read(file); err == nil {
			lines = strings.Split(strings.ReplaceAll(string(data), "\r\n", "\n"), "\n")
		}
		s.byName[file] = lines
	}
	return lines
}

func (s sources) line(at Place) string {
	if lines := s.lines(at.File); 1 <= at.Line && at.Line <= len(lines) {
		return lines[at.Line-1]
	}
	return ""
}

// column counts UTF-16 code units from 1, as SARIF and JavaScript do.
func (s sources) column(at Place) int {
	line := s.line(at)
	known := min(at.Col-1, len(line))
	before := strings.TrimPrefix(line[:known], byteOrderMark)
	return len(utf16.Encode([]rune(before))) + at.Col - known
}

// rest returns the text from at to the end of its line.
func (s sources) rest(at Place) string {
	line := s.line(at)
	return line[min(at.Col-1, len(line)):]
}
