package infer

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aispec"
)

// A draft is the contracts proposed so far for one package.
type draft struct {
	prog    *driver.Program
	pkg     *driver.Package // as it was before
	funcs   []*function     // in source order
	types   []*structure
	sources map[string][]byte

	accessors map[*types.TypeName][]accessor
}

// A function is one that may be given a contract.
type function struct {
	name    string // as types.Func.FullName gives it, so the same in every analysis
	decl    *ast.FuncDecl
	file    *token.File
	scope   *scope
	inputs  []*types.Var
	results *types.Tuple
	written []*annot.Line // the contract that it has already

	requires []string
	ensures  []string

	// establishing holds a constructor's preconditions that its type's invariant needs.
	establishing []string

	// necessary is set if no call that breaks one of requires would return anyway.
	necessary bool
}

func newDraft(prog *driver.Program, pkg *driver.Package, sources map[string][]byte) *draft {
	written := make(map[*types.Func][]*annot.Line)
	for _, contract := range driver.Result[*annot.Set](pkg, aispec.Analyzer).Contracts {
		written[contract.Func] = contract.Lines
	}
	d := &draft{prog: prog, pkg: pkg, sources: sources, accessors: make(map[*types.TypeName][]accessor)}
	for _, syntax := range pkg.Syntax {
		file := pkg.Fset.File(syntax.FileStart)
		if isTest(file.Name()) || ast.IsGenerated(syntax) || sources[file.Name()] == nil {
			continue
		}
		for _, decl := range syntax.Decls {
			if decl, ok := decl.(*ast.GenDecl); ok {
				d.noteStructures(decl, file)
			}
			if decl, ok := decl.(*ast.FuncDecl); ok && canBeCalled(decl) && !isFormatter(decl) {
				object := pkg.TypesInfo.Defs[decl.Name].(*types.Func)
				d.funcs = append(d.funcs, &function{
					name: object.FullName(), decl: decl, file: file, scope: newScope(pkg, decl), written: written[object],
					inputs: annot.Inputs(object.Signature()), results: object.Signature().Results(),
				})
				d.noteAccessor(decl, object)
			}
		}
	}
	return d
}

func isTest(file string) bool { return strings.HasSuffix(file, "_test.go") }

func canBeCalled(decl *ast.FuncDecl) bool {
	name := decl.Name.Name
	return decl.Body != nil && name != "_" && (decl.Recv != nil || name != "init" && name != "main")
}

// isFormatter recognises the methods that package fmt calls, on any value, for text that only people read.
func isFormatter(decl *ast.FuncDecl) bool {
	return decl.Recv != nil && (decl.Name.Name == "String" || decl.Name.Name == "Error")
}

// contract returns the lines that the user will see.
func (f *function) contract() []string {
	requires := slices.Concat(f.establishing, f.requires)
	requires = slices.DeleteFunc(slices.Clone(requires), func(cond string) bool {
		return f.scope.follows(cond, slices.DeleteFunc(slices.Clone(requires), func(other string) bool { return f.scope.follows(other, []string{cond}) }))
	})
	return append(pack(requiresPrefix, requires), prefixed(ensuresPrefix, f.ensures)...)
}

// pack joins conds into few lines.
func pack(prefix string, conds []string) []string {
	const width = 56
	var lines []string
next:
	for _, cond := range lowerBoundsFirst(conds) {
		for i, line := range lines {
			if joined, ok := conjoin(line, cond); ok && (len(joined) <= width || strings.HasPrefix(cond, "for ")) {
				lines[i] = joined
				continue next
			}
		}
		lines = append(lines, cond)
	}
	return prefixed(prefix, lines)
}

// lowerBoundsFirst gives 0 <= i && i < n its usual order.
func lowerBoundsFirst(conds []string) []string {
	var lower, rest []string
	for _, cond := range conds {
		if body, _ := splitForAll(cond); strings.HasPrefix(body, "0 <= ") || strings.Contains(body, " >") || strings.HasSuffix(body, " != nil") {
			lower = append(lower, cond)
		} else {
			rest = append(rest, cond)
		}
	}
	return append(lower, rest...)
}

const (
	requiresPrefix  = "//ai:check requires "
	invariantPrefix = "//ai:check invariant "
	ensuresPrefix   = "//ai:check ensures "

	// The analysis decides a sample but never uses it, so these ask it a question and change no answer.
	queryPrefix = "//ai:sample ensures "
	returnProbe = "//ai:sample true"
)

func prefixed(prefix string, conds []string) []string {
	var lines []string
	for _, cond := range conds {
		lines = append(lines, prefix+cond)
	}
	return lines
}

// An insertion is lines to go just before a position.
type insertion struct {
	file  *token.File
	pos   token.Pos
	lines []string
}

// render returns the files that change when each function gets the given lines, each type its
// invariants in the given layout and, if asked, each return a probe that shows whether it is reached.
func (d *draft) render(lines func(*function) []string, layout func(prefix string, conds []string) []string, probeReturns bool) map[string][]byte {
	var all []insertion
	for _, t := range d.types {
		all = append(all, insertion{t.file, t.pos, layout(invariantPrefix, t.invariants)})
	}
	for _, f := range d.funcs {
		all = append(all, insertion{f.file, f.decl.Pos(), lines(f)})
		for node := range ast.Preorder(f.decl.Body) {
			if _, ok := node.(*ast.ReturnStmt); ok && probeReturns {
				all = append(all, insertion{f.file, node.Pos(), []string{returnProbe}})
			}
		}
	}
	slices.SortFunc(all, func(a, b insertion) int { return cmp.Compare(a.pos, b.pos) })

	files, copied := make(map[string][]byte), make(map[string]int)
	for _, in := range all {
		if len(in.lines) == 0 {
			continue
		}
		name, offset := in.file.Name(), in.file.Offset(in.pos)
		text := append(files[name], d.sources[name][copied[name]:offset]...)
		if !bytes.HasSuffix(bytes.TrimRight(text, " \t"), []byte("\n")) {
			text = append(text, '\n')
		}
		files[name], copied[name] = append(text, strings.Join(in.lines, "\n")+"\n"...), offset
	}
	for name := range files {
		files[name] = append(files[name], d.sources[name][copied[name]:]...)
	}
	return files
}

// try analyses the package with the given lines above each function.
func (d *draft) try(lines func(*function) []string) (*outcome, error) {
	pkg, err := d.prog.Reanalyze(d.pkg, analyzers, d.render(lines, prefixed, true))
	if err != nil {
		return nil, err
	}
	return newOutcome(pkg), nil
}

// An outcome is the verdicts of one analysis, by the name of the declared function.
type outcome struct {
	pkg   *driver.Package
	funcs map[string]*verdict.Func
	sites map[string][]*verdict.Site // with those of its literals
}

func newOutcome(pkg *driver.Package) *outcome {
	o := &outcome{pkg: pkg, funcs: make(map[string]*verdict.Func), sites: make(map[string][]*verdict.Site)}
	verdicts := pkg.Verdicts()
	for _, fn := range verdicts.Funcs {
		if fn.Object != nil {
			o.funcs[fn.Object.FullName()] = fn
		}
	}
	for _, site := range verdicts.Sites {
		name := "" // of initialisers
		if object := outermost(site.Func).Object; object != nil {
			name = object.FullName()
		}
		o.sites[name] = append(o.sites[name], site)
	}
	return o
}

func outermost(fn *verdict.Func) *verdict.Func {
	for fn.Parent != nil {
		fn = fn.Parent
	}
	return fn
}

// A siteID names a site of a function's body, whatever lines stand above the function.
type siteID struct {
	offset token.Pos
	kind   verdict.Kind
	duty   annot.Status
}

func idOf(site *verdict.Site) siteID {
	id := siteID{offset: site.Pos - outermost(site.Func).Syntax.Pos(), kind: site.Kind}
	if site.Duty != nil {
		id.duty = site.Duty.Status
	}
	return id
}

// statuses returns the status of each site in the body of f.
func (o *outcome) statuses(f *function) map[siteID]verdict.Status {
	statuses := make(map[siteID]verdict.Status)
	for _, site := range o.sites[f.name] {
		if id := idOf(site); id.offset > 0 {
			statuses[id] = site.Status
		}
	}
	return statuses
}

// proves reports whether f has an annotation with this text, and it is proved.
func (o *outcome) proves(f *function, text string) bool {
	return slices.ContainsFunc(o.sites[f.name], func(site *verdict.Site) bool {
		return site.Line != nil && site.Line.Text == text && site.Status == verdict.Proved
	})
}
