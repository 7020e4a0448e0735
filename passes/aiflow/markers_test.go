package aiflow_test

// This file reads the markers that testdata/README.md describes.

import (
	"flag"
	"fmt"
	"go/token"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

var update = flag.Bool("update", false, "swap the markers todo and proved to match the verdicts")

type marker string

const (
	proved      marker = "proved"
	unreachable marker = "unreachable"
	todo        marker = "todo"
	fails       marker = "fails"
	open        marker = "open"
	alwaysFails marker = "always-fails"
	fatal       marker = "fatal"
)

func (m marker) allows(s verdict.Status) bool {
	switch m {
	case fails, open:
		return s.Open()
	case todo:
		return s == verdict.Unknown
	}
	return string(m) == string(s)
}

const markerWord = `(?:proved|unreachable|todo|fails|open|always-fails|fatal)`

var markerComment = regexp.MustCompile(`\S.*\s// (` + markerWord + `(?:, ` + markerWord + `)*)(?::.*)?$`)

// A marked is a site and what the testdata says of it.
type marked struct {
	*verdict.Site
	at     token.Position
	marker marker
}

func (m marked) String() string {
	text := fmt.Sprintf("%s: %s in %s is %s, marked %s", m.at, m.Kind, m.Func.Name, m.Status, m.marker)
	if m.Status == verdict.Unknown && len(m.Needs) > 0 {
		text += fmt.Sprintf(" (needs %s; known %s)", strings.Join(m.Needs, ", "), verdict.Join(m.Known))
	}
	return text
}

// readMarkers pairs each site of pkg with its marker.
func readMarkers(t *testing.T, pkg *driver.Package, conversions bool) (all []marked) {
	type line struct {
		file   string
		number int
	}
	sites, fatalCalls := make(map[line][]marked), make(map[line]bool)
	verdicts := pkg.Verdicts()
	isMarked := func(s *verdict.Site) bool {
		if s.Kind.IsNil() {
			return s.Func.Options.Nil
		}
		return conversions || s.Kind != verdict.Convert
	}
	for _, s := range verdicts.Sites {
		if at := pkg.Fset.Position(s.Pos); isMarked(s) {
			sites[line{at.Filename, at.Line}] = append(sites[line{at.Filename, at.Line}], marked{Site: s, at: at})
		}
	}
	for _, fn := range verdicts.Funcs {
		for _, call := range fn.FatalCalls {
			at := pkg.Fset.Position(call.Call.Pos())
			fatalCalls[line{at.Filename, at.Line}] = true
		}
	}
	for _, file := range pkg.GoFiles {
		lines := readLines(t, file)
		for i, text := range lines {
			here := sites[line{file, i + 1}]
			slices.SortStableFunc(here, func(a, b marked) int { return a.at.Column - b.at.Column })
			var words []string
			m := markerComment.FindStringSubmatchIndex(text)
			if m != nil {
				words = strings.Split(text[m[2]:m[3]], ", ")
			}
			switch {
			case slices.Equal(words, []string{string(fatal)}) && len(here) == 0:
				if !fatalCalls[line{file, i + 1}] {
					t.Errorf("%s:%d: the call is not known to be fatal", file, i+1)
				}
			case len(words) == len(here), len(words) == 1 && len(here) > 0:
				for j := range here {
					here[j].marker = marker(words[min(j, len(words)-1)])
				}
				if *update && m != nil {
					lines[i] = text[:m[2]] + updated(here) + text[m[3]:]
				}
				all = append(all, here...)
			default:
				t.Errorf("%s:%d: %d markers for %d sites %v", file, i+1, len(words), len(here), here)
			}
		}
		if *update {
			if err := os.WriteFile(file, []byte(strings.Join(lines, "\n")), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
	return all
}

// updated changes the markers of a line that speak only of precision, and returns them all.
func updated(line []marked) string {
	var words []string
	for i := range line {
		m := &line[i]
		if m.marker == todo && m.Status == verdict.Proved {
			m.marker = proved
		} else if m.marker == proved && m.Status == verdict.Unknown {
			m.marker = todo
		}
		words = append(words, string(m.marker))
	}
	if len(slices.Compact(slices.Clone(words))) == 1 {
		return words[0]
	}
	return strings.Join(words, ", ")
}

func readLines(t *testing.T, file string) []string {
	t.Helper()
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(string(text), "\n")
}
