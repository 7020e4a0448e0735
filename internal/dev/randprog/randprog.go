// Package randprog writes random Go programs on which to test verdicts.
//
// Code drawn uniformly has few sites that can be proved, and fewer that can
// nearly be. So most statements here are a guard, right or slightly wrong, then
// something that may disturb what it tested, then an access that relies on it.
// A program is made of small units with their own types and globals. Each unit
// uses a random subset of the language, so that its few features meet often.
//
// The programs compile on 32-bit and 64-bit targets and allocate little at a
// time, but they panic freely, and need not terminate.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// Module is the path of the module that holds the programs.
const Module = "random"

// A Program is two packages, of which one imports the other.
type Program struct {
	Files map[string]string // source, by slash-separated path within the module
	Funcs int               // declared functions with a random body
}

// Generate returns the program for a seed, with at least the given number of functions.
// Programs of different seeds can share a module.
func Generate(seed uint64, funcs int) Program {
	g := &generator{rng: rand.New(rand.NewPCG(seed, 0)), plain: seed%2 == 0}
	name := fmt.Sprintf("p%d", seed)
	lib, user := new(strings.Builder), new(strings.Builder)
	fmt.Fprintf(lib, header, "lib", "")
	fmt.Fprintf(user, header+"\nconst _ = lib.MaxInt\n", name, fmt.Sprintf("\n\t%q", Module+"/"+name+"/lib"))
	for id := 0; g.written < funcs; id += 3 {
		imported := g.writeUnit(lib, id, nil)
		g.writeUnit(user, id+1, imported)
		g.writeUnit(user, id+2, nil)
	}
	files := map[string]string{name + "/lib/lib.go": lib.String(), name + "/" + name + ".go": user.String()}
	return Program{Files: files, Funcs: g.written}
}

const header = `package %s

import (
	"math/bits"
	"unicode/utf8"%s
)

const (
	MaxInt = int(^uint(0) >> 1)
	MinInt = -MaxInt - 1
	_      = bits.UintSize + utf8.UTFMax
)

type failure struct{}

func (*failure) Error() string { return "failure" }
`

// Write makes dir a module that holds the programs.
func Write(dir string, programs ...Program) error {
	modFile := Program{Files: map[string]string{"go.mod": "module " + Module + "\n\ngo 1.26\n"}}
	for _, p := range append([]Program{modFile}, programs...) {
		for name, text := range p.Files {
			path := filepath.Join(dir, filepath.FromSlash(name))
			if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
				return err
			}
			if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
				return err
			}
		}
	}
	return nil
}

type generator struct {
	rng     *rand.Rand
	out     *strings.Builder
	indent  int
	names   int
	plain   bool // annotations are left out: aivet treats a package that has none differently
	written int  // functions so far

	*unit
	scope
}

func (g *generator) chance(percent int) bool { return g.rng.IntN(100) < percent }

func oneOf[T any](g *generator, choices ...T) T { return choices[g.rng.IntN(len(choices))] }

// An option is one way to go on. A weight of zero rules it out.
type option[F any] struct {
	weight int
	do     F
}

func choose[F any](g *generator, options []option[F]) F {
	total := 0
	for _, o := range options {
		total += o.weight
	}
	n := g.rng.IntN(total)
	for len(options) > 1 && n >= options[0].weight {
		n -= options[0].weight
		options = options[1:]
	}
	return options[0].do
}

func when(cond bool, weight int) int {
	if cond {
		return weight
	}
	return 0
}

func (g *generator) fresh(prefix string) string {
	g.names++
	return fmt.Sprint(prefix, g.names)
}

// line writes a line, and indents by the braces at its ends.
func (g *generator) line(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if g.plain && strings.HasPrefix(text, "//ai:") {
		return
	}
	if strings.HasPrefix(text, "}") {
		g.indent--
	}
	g.out.WriteString(strings.Repeat("\t", g.indent) + text + "\n")
	if strings.HasSuffix(text, "{") {
		g.indent++
	}
}

// capture returns what write writes, for use within an expression.
func (g *generator) capture(write func()) string {
	outer := g.out
	g.out = new(strings.Builder)
	write()
	text := strings.TrimSpace(g.out.String())
	g.out = outer
	return text
}
