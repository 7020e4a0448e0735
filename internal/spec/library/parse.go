package library

// This file reads the descriptions. stdlib/README.md has their format.

import (
	"cmp"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"regexp/syntax"
	"slices"
	"strconv"
	"strings"
	"sync"
)

//go:embed stdlib/*.spec
var specFiles embed.FS

// stdlib maps an import path to a function that reads the package's descriptions on first use.
// go vet starts a process for each package, and that needs few of them.
var stdlib = sync.OnceValue(indexSections)

func indexSections() map[string]func() *stdPackage {
	sections := map[string][]string{}
	files, _ := fs.Glob(specFiles, "stdlib/*.spec") // the pattern is valid
	for _, file := range files {
		text, _ := specFiles.ReadFile(file) // the file is embedded
		for _, section := range strings.Split(string(text), "\npackage ")[1:] {
			paths, body, _ := strings.Cut(section, "\n")
			for path := range strings.FieldsSeq(paths) {
				sections[path] = append(sections[path], body)
			}
		}
	}
	loaders := make(map[string]func() *stdPackage, len(sections))
	for path, bodies := range sections {
		loaders[path] = sync.OnceValue(func() *stdPackage { return parse(bodies...) })
	}
	return loaders
}

// parse reads the sections of one package.
func parse(sections ...string) *stdPackage {
	pkg := &stdPackage{funcs: map[string]*Func{}, vars: map[string]*Var{}}
	for _, section := range sections {
		p := parser{pkg: pkg}
		for line := range strings.Lines(section) {
			line = strings.TrimSpace(line)
			if err := p.line(line); err != nil {
				pkg.err = errors.Join(pkg.err, fmt.Errorf("%s: %w", line, err))
			}
		}
	}
	slices.SortStableFunc(pkg.patterns, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	return pkg
}

// A parser reads one section.
type parser struct {
	pkg      *stdPackage
	funcs    []*Func // those that the next line is about; if there are none, it is about the package
	variable *Var    // or this one
	inBody   bool
}

func (p *parser) line(line string) error {
	word, rest, _ := strings.Cut(line, " ")
	switch {
	case line == "" || word == "//":
		return nil
	case word == "func":
		if p.inBody {
			*p = parser{pkg: p.pkg}
		}
		return p.header(rest)
	case word == "var":
		*p = parser{pkg: p.pkg, variable: new(Var), inBody: true}
		for name := range strings.FieldsSeq(rest) {
			p.pkg.vars[name] = p.variable
		}
		return nil
	case p.variable != nil:
		return p.variable.readLine(line)
	case p.funcs == nil:
		return p.pkg.readTrait(line)
	}
	p.inBody = true
	for _, f := range p.funcs {
		if err := f.readLine(line); err != nil {
			return err
		}
	}
	return nil
}

// header reads "Index LastIndex (s, sub) (i)".
func (p *parser) header(text string) error {
	names, lists, _ := strings.Cut(text, "(")
	params, results, _ := strings.Cut(lists, "(")
	split := func(list string) []string {
		return strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' || r == ')' })
	}
	f := &Func{Params: split(params), Results: split(results)}
	p.funcs = append(p.funcs, f)
	for name := range strings.FieldsSeq(names) {
		if p.pkg.funcs[name] != nil {
			return fmt.Errorf("a second description of %s", name)
		}
		p.pkg.funcs[name] = f
		if isPattern(name) {
			p.pkg.patterns = append(p.pkg.patterns, name)
		}
	}
	return nil
}

func isPattern(name string) bool { return strings.Contains(name, "*") }

func (p *stdPackage) readTrait(trait string) error {
	if trait != "interpreted" {
		return errors.New("not a trait of a package")
	}
	p.interpreted = true
	return nil
}

func (v *Var) readLine(line string) (err error) {
	switch words := strings.Fields(line); {
	case line == "not nil":
		v.NonNil = true
	case len(words) == 3 && words[0] == "len" && words[1] == ">=":
		v.MinLen, err = strconv.Atoi(words[2])
	case len(words) == 3 && words[0] == "has":
		v.Object = &Object{constants: map[string]int{}}
		v.Object.constants[words[1]], err = strconv.Atoi(words[2])
	default:
		err = errors.New("not a trait of a variable")
	}
	return err
}

var (
	dialects   = map[string]syntax.Flags{"compiles Perl": syntax.Perl, "compiles POSIX": syntax.POSIX}
	matchForms = map[string]matchForm{"matches": matchFlag, "finds offsets": matchOffsets, "finds groups": groupTexts, "finds group offsets": groupOffsets}
	searches   = map[string]Search{"tests": Tests, "finds index": FindsIndex, "finds pieces": FindsPieces, "counts": Counts}
	pitfalls   = map[string]Pitfall{"low": Low, "high": High, "short": Short, "pieces": ShortPieces, "nil": Nil}
	seeks      = map[string]Seek{"seeks inside": SeeksInside, "seeks prefix": SeeksPrefix, "seeks suffix": SeeksSuffix, "seeks whole": SeeksWhole}
	limits     = map[string]Limit{"below": Count, "within": SliceLen, "below-Len-of": LenMethod, "through": Forwarded}
	hazards    = []Hazard{ChangesFiles, StartsProcess, OpensSocket, CallsSystem}
)

// readLine reads a condition, a caveat, or traits with semicolons between them.
func (f *Func) readLine(line string) error {
	word, rest, _ := strings.Cut(line, " ")
	if pitfall, ok := pitfalls[word]; ok {
		return f.readCaveat(pitfall, rest)
	}
	switch word {
	case "requires", "needs":
		f.Requires, f.Lenient = append(f.Requires, rest), word == "needs"
	case "ensures", "also":
		f.Ensures, f.Supplements = append(f.Ensures, rest), word == "also"
	default:
		for trait := range strings.SplitSeq(line, ";") {
			if err := f.readTrait(strings.TrimSpace(trait)); err != nil {
				return err
			}
		}
	}
	return nil
}

// readCaveat reads `n "can return 0"`, in which the name of the result is optional.
func (f *Func) readCaveat(pitfall Pitfall, text string) (err error) {
	c := caveat{pitfall: pitfall, result: -1}
	if name, rest, _ := strings.Cut(text, " "); slices.Contains(f.Results, name) {
		c.result, text = slices.Index(f.Results, name), rest
	}
	if c.text, err = strconv.Unquote(text); err != nil {
		return fmt.Errorf("%s is not a quoted caveat", text)
	}
	f.caveats = append(f.caveats, c)
	return nil
}

func (f *Func) readTrait(trait string) (err error) {
	word, rest, _ := strings.Cut(trait, " ")
	dialect, compiles := dialects[trait]
	switch {
	case compiles:
		f.dialect = &dialect
	case matchForms[trait] != noMatch:
		f.match = matchForms[trait]
	case searches[trait] != NoSearch:
		f.Search = searches[trait]
	case word == "has":
		err = f.readConstant(strings.Fields(rest))
	case trait == "printf":
		f.Printf = true
	case trait == "native":
		f.native = true
	case seeks[trait] != SeeksNothing:
		f.Seeks = seeks[trait]
	case slices.Contains(hazards, Hazard(trait)):
		f.Hazard = Hazard(trait)
	case trait == "input":
		f.Input = true
	case trait == "pure":
		f.Pure = true
		f.knownEffect()
	case trait == "writes nothing":
		f.knownEffect()
	case word == "writes":
		f.knownEffect().Writes, err = f.paramsNamed(strings.Fields(rest)...)
	case trait == "formats":
		f.knownEffect().Formats = true
	case trait == "synchronises":
		f.synchronises = true
	case word == "inert":
		f.inert, err = f.paramsNamed(strings.Fields(rest)...)
	case word == "passes":
		err = f.readCallback(strings.Fields(rest))
	case f.Callback != nil && word == "given" && slices.Contains(f.Params, rest):
		f.Callback.Given = slices.Index(f.Params, rest)
	case f.Callback != nil && trait == "pushes":
		f.Callback.Pushes = true
	case f.Callback != nil && trait == "pops":
		f.Callback.Pops = true
	default:
		err = fmt.Errorf("%q is not a trait of a function", trait)
	}
	return err
}

func (f *Func) knownEffect() *Effect {
	if f.effect == nil {
		f.effect = new(Effect)
	}
	return f.effect
}

// readConstant reads "Size() 32" or "Size() like h".
func (f *Func) readConstant(words []string) (err error) {
	c := methodConstant{like: -1}
	switch {
	case len(words) == 2:
		c.value, err = strconv.Atoi(words[1])
	case len(words) == 3 && words[1] == "like" && slices.Contains(f.Params, words[2]):
		c.like = slices.Index(f.Params, words[2])
	default:
		return errors.New("write: has METHOD() NUMBER, or has METHOD() like PARAM")
	}
	c.call = words[0]
	f.constants = append(f.constants, c)
	return err
}

// readCallback reads "f below n".
func (f *Func) readCallback(words []string) error {
	if len(words) != 3 {
		return errors.New("write: passes CODE LIMIT PARAM")
	}
	limit, ok := limits[words[1]]
	if !ok {
		return fmt.Errorf("%q is not a limit", words[1])
	}
	params, err := f.paramsNamed(words[0], words[2])
	if err == nil {
		f.Callback = &Callback{Arg: params[0], Limit: limit, Of: params[1], Given: -1}
	}
	return err
}

func (f *Func) paramsNamed(names ...string) (indexes []int, _ error) {
	for _, name := range names {
		i := slices.Index(f.Params, name)
		if i < 0 {
			return nil, fmt.Errorf("%s is not a parameter", name)
		}
		indexes = append(indexes, i)
	}
	return indexes, nil
}
