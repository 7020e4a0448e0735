package infer

import (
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
	sources map[string][]byte
}

// A function is one that may be given a contract.
type function struct {
	name    string // as types.Func.FullName gives it, so the same in every analysis
	decl    *ast.FuncDecl
	file    *token.File
	scope   *scope
	written []*annot.Line // the contract that it has already

	requires []string
	ensures  []string

	// necessary is set if no call that breaks one of requires would return anyway.
	necessary bool
}

func newDraft(prog *driver.Program, pkg *driver.Package, sources map[string][]byte) *draft {
	written := make(map[*types.Func][]*annot.Line)
	for _, contract := range driver.Result[*annot.Set](pkg, aispec.Analyzer).Contracts {
		written[contract.Func] = contract.Lines
	}
	d := &draft{prog: prog, pkg: pkg, sources: sources}
	for _, syntax := range pkg.Syntax {
		file := pkg.Fset.File(syntax.FileStart)
		if isTest(file.Name()) || ast.IsGenerated(syntax) || sources[file.Name()] == nil {
			continue
		}
		for _, decl := range syntax.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && canBeCalled(decl) && !isFormatter(decl) {
				object := pkg.TypesInfo.Defs[decl.Name].(*types.Func)
				d.funcs = append(d.funcs, &function{
					name: object.FullName(), decl: decl, file: file, scope: newScope(pkg, decl), written: written[object],
				})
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
	const width = 72
	var lines []string
	for _, cond := range lowerBoundsFirst(f.requires) {
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(cond) < width {
			lines[last] += " && " + cond
		} else {
			lines = append(lines, requiresPrefix+cond)
		}
	}
	return append(lines, prefixed(ensuresPrefix, f.ensures)...)
}

// lowerBoundsFirst gives 0 <= i && i < n its usual order.
func lowerBoundsFirst(conds []string) []string {
	var lower, rest []string
	for _, cond := range conds {
		if strings.HasPrefix(cond, "0 <= ") || strings.Contains(cond, " >") {
			lower = append(lower, cond)
		} else {
			rest = append(rest, cond)
		}
	}
	return append(lower, rest...)
}

const (
	requiresPrefix = "//ai:check requires "
	ensuresPrefix  = "//ai:check ensures "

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

// render returns the files that change when each function gets the given
// lines and, if asked, a probe that shows whether each return is reached.
func (d *draft) render(lines func(*function) []string, probeReturns bool) map[string][]byte {
	files, copied := make(map[string][]byte), make(map[string]int)
	insert := func(file *token.File, pos token.Pos, text string) {
		name, offset := file.Name(), file.Offset(pos)
		files[name] = append(files[name], d.sources[name][copied[name]:offset]...)
		if file.PositionFor(pos, false).Column > 1 {
			text = "\n" + text
		}
		files[name], copied[name] = append(files[name], text+"\n"...), offset
	}
	for _, f := range d.funcs {
		if lines := lines(f); len(lines) > 0 {
			insert(f.file, f.decl.Pos(), strings.Join(lines, "\n"))
		}
		if probeReturns {
			for node := range ast.Preorder(f.decl.Body) {
				if _, ok := node.(*ast.ReturnStmt); ok {
					insert(f.file, node.Pos(), returnProbe)
				}
			}
		}
	}
	for name := range files {
		files[name] = append(files[name], d.sources[name][copied[name]:]...)
	}
	return files
}

// try analyses the package with the given lines above each function.
func (d *draft) try(lines func(*function) []string) (*outcome, error) {
	pkg, err := d.prog.Reanalyze(d.pkg, analyzers, d.render(lines, true))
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
