package randprog

// This file reads the sketches, whose format sketches/README.md describes.

import (
	"embed"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/txtar"
)

//go:embed sketches
var sketchFiles embed.FS

// A sketch holds the pieces of each section, by the section's name.
type sketch struct {
	name   string // that of its file, such as "ring"
	pieces map[string][]string
}

var (
	commonSketch     = readSketches("common.txt")[0]
	typeSketches     = readSketches("types/*.txt")
	functionSketches = readSketches("functions/*.txt")
)

// readSketches ignores errors, since the files are embedded.
func readSketches(pattern string) (all []sketch) {
	names, _ := fs.Glob(sketchFiles, "sketches/"+pattern)
	for _, name := range names {
		text, _ := sketchFiles.ReadFile(name)
		s := sketch{strings.TrimSuffix(path.Base(name), ".txt"), map[string][]string{}}
		for _, section := range txtar.Parse(text).Files {
			s.pieces[section.Name] = strings.Split(strings.TrimSpace(string(section.Data)), "\n\n")
		}
		all = append(all, s)
	}
	return all
}

var alternatives = regexp.MustCompile(`«[^«»]*»`)

// resolve makes the choices that a piece leaves open, and returns its lines.
func (g *generator) resolve(piece string) []string {
	for strings.Contains(piece, "«") {
		piece = alternatives.ReplaceAllStringFunc(piece, func(choice string) string {
			return oneOf(g, strings.Split(strings.Trim(choice, "«»"), "¦")...)
		})
	}
	return slices.DeleteFunc(strings.Split(piece, "\n"), func(line string) bool { return line == "" })
}

var (
	numberedName = regexp.MustCompile(`\w+#`)
	declaredName = regexp.MustCompile(`(?m)^(?:type|var|func) (\w+#)`)
)

// writeDeclarations writes those of the pieces that the unit needs, directly or through one another.
func (g *generator) writeDeclarations(pieces []string) {
	declaring := map[string]string{}
	for _, piece := range pieces {
		for _, m := range declaredName.FindAllStringSubmatch(piece, -1) {
			declaring[m[1]] = piece
		}
	}
	written := map[string]bool{}
	for scanned := 0; scanned < g.out.Len(); {
		text := g.out.String()[scanned:]
		scanned = g.out.Len()
		for _, name := range numberedName.FindAllString(text, -1) {
			if piece := declaring[name]; piece != "" && !written[piece] {
				written[piece] = true
				g.line("")
				g.lines(g.resolve(piece))
			}
		}
	}
}

// lines writes each line, and a use of the variables that it declares, in case a slip has removed the last.
func (g *generator) lines(lines []string) {
	for _, line := range lines {
		g.line("%s", line)
		if closed := strings.HasSuffix(line, "}") && startsBlock(line); !closed {
			for _, name := range locals(line) {
				g.line("_ = %s", name)
			}
		}
	}
}

func startsBlock(line string) bool {
	return strings.HasPrefix(line, "for ") || strings.HasPrefix(line, "if ")
}

var declaration = regexp.MustCompile(`^(?:(?:for |if )?(\w+(?:, \w+)*) :=|var (\w+) )`)

// locals returns the variables that a line declares.
func locals(line string) []string {
	m := declaration.FindStringSubmatch(line)
	if m == nil {
		return nil
	}
	return slices.DeleteFunc(strings.Split(m[1]+m[2], ", "), func(name string) bool { return name == "_" })
}
