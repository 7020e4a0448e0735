// Package randprog writes random Go programs on which to test verdicts.
//
// Code drawn uniformly has few sites that can be proved, and fewer that can
// nearly be. So most statements here are a guard, right or slightly wrong, then
// something that may disturb what it tested, then an access that relies on it.
// A program is made of small units with their own types and globals. Some units
// use a random subset of the language, so that their few features meet often.
// The others start from a sketch of a correct data structure or idiom, which is
// restated in other ways and given a slip: chance alone seldom keeps an invariant.
//
// The programs compile on 32-bit and 64-bit targets and allocate little at a
// time, but they panic freely, and need not terminate.
package randprog

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Module is the path of the module that holds the programs.
const Module = "random"

// A Program is three packages: one imports the second, and both import a registry.
type Program struct {
	Files map[string]string // source, by slash-separated path within the module
	Funcs int               // declared functions with a random body
}

// Generate returns the program for a seed, with at least the given number of functions.
// Programs of different seeds can share a module.
//
// One seed in four gives no annotations. One in eight gives a program that imports
// sync and sort, which costs the time to analyse the runtime as well.
func Generate(seed uint64, funcs int) Program {
	return Mix{true, typeSketches, functionSketches}.Generate(seed, funcs)
}

// A Mix says which kinds of unit a program may have.
type Mix struct {
	free          bool // those that come from no sketch
	types, idioms []sketch
}

// MixOf returns the units whose names match a regular expression: a sketch's is that of its file, and the rest are "free".
func MixOf(pattern string) (Mix, error) {
	wanted, err := regexp.Compile(pattern)
	if err != nil {
		return Mix{}, err
	}
	among := func(all []sketch) []sketch {
		return slices.DeleteFunc(slices.Clone(all), func(s sketch) bool { return !wanted.MatchString(s.name) })
	}
	m := Mix{wanted.MatchString("free"), among(typeSketches), among(functionSketches)}
	if !m.free && len(m.types)+len(m.idioms) == 0 {
		return m, fmt.Errorf("no kind of unit matches %q", pattern)
	}
	return m, nil
}

// Generate is like the function of that name, but writes only the units of m.
func (m Mix) Generate(seed uint64, funcs int) Program {
	g := &generator{Mix: m, rng: rand.New(rand.NewPCG(seed, 0)), plain: seed%4 == 1, library: seed%8 == 7}
	user := fmt.Sprint("p", seed)
	lib := user + "/lib"
	files := map[string]string{
		user + "/registry/registry.go": registry,
		lib + "/base.go":               "package lib\n" + base,
		user + "/base.go":              "package " + user + "\n" + base,
	}
	// Each unit has a file of its own, which tells a caller what belongs together.
	unit := func(dir string, write func(id int)) {
		g.out = new(strings.Builder)
		write(len(files))
		text := g.out.String()
		files[fmt.Sprintf("%s/u%d.go", dir, len(files))] = "package " + path.Base(dir) + "\n" + imports(user, text) + text
	}
	for g.written < funcs {
		choose(g, []statement{
			{when(m.free, 3), func() { unit(user, func(id int) { g.writeUnit(id, nil) }) }},
			{when(len(m.types) > 0, 5), func() { unit(user, func(id int) { g.writeObject(id) }) }},
			{when(len(m.idioms) > 0, 5), func() { unit(oneOf(g, user, lib), g.writeFunctions) }},
			{when(m.free, 2), func() {
				unit(lib, func(id int) { g.writeUnit(id, nil) })
				unit(user, func(id int) { g.writeUnit(id, g.unit) })
			}},
			{when(len(m.types) > 0, 3), func() {
				var imported *object
				unit(lib, func(id int) { imported = g.writeObject(id) })
				unit(user, func(id int) { g.writeImporter(imported, id) })
			}},
		})()
	}
	return Program{Files: files, Funcs: g.written}
}

const base = `
const (
	MaxInt = int(^uint(0) >> 1)
	MinInt = -MaxInt - 1
)

type failure struct{}

func (*failure) Error() string { return "failure" }
`

// registry calls a package's methods while that package is being initialised.
const registry = `package registry

var enrolled []interface{ Size() int }

func Enrol(s interface{ Size() int }) bool {
	if s != nil {
		enrolled = append(enrolled, s)
	}
	return true
}

func Total() (n int) {
	for _, s := range enrolled {
		n += s.Size() & 7
	}
	enrolled = nil
	return n
}
`

// imports returns the declarations that the text of a unit needs.
func imports(program, text string) (decls string) {
	own := Module + "/" + program
	for _, pkg := range []string{"container/heap", "math/bits", "sort", "sync", "unicode/utf8", "unsafe", own + "/lib", own + "/registry"} {
		if strings.Contains(text, path.Base(pkg)+".") {
			decls += fmt.Sprintf("\nimport %q\n", pkg)
		}
	}
	return decls
}

// Write makes dir a module that holds the programs.
func Write(dir string, programs ...Program) error {
	modFile := Program{Files: map[string]string{"go.mod": "module " + Module + "\n\ngo 1.26\n"}}
	for _, p := range append([]Program{modFile}, programs...) {
		for name, text := range p.Files {
			file := filepath.Join(dir, filepath.FromSlash(name))
			if err := os.MkdirAll(filepath.Dir(file), 0o777); err != nil {
				return err
			}
			if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
				return err
			}
		}
	}
	return nil
}

type generator struct {
	Mix
	rng     *rand.Rand
	out     *strings.Builder
	indent  int
	names   int
	plain   bool // annotations are left out
	library bool // costly packages may be imported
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
