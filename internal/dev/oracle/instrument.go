package oracle

// This file makes the copy of a package that is run. It only ever inserts text.

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"slices"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aispec"
)

type program struct {
	tracePath string
	files     map[string][]byte
	packages  map[*types.Package]bool
	sites     []*Site // numbered from 1
	passages  [][]int // the sites that execution has got past at each call of trace.Passed

	marks       []*mark // numbered from 1
	byLine      map[line][]*Site
	fileNumbers map[*token.File]int

	invariants map[*types.TypeName]bool // whether one that is assumed is open
}

type insertion struct {
	pos  token.Pos
	rank int // orders those at one position
	text string
}

// A rewriter instruments one package.
type rewriter struct {
	*program
	pkg        *driver.Package
	decls      map[*types.Func]*ast.FuncDecl
	calls      map[ast.Expr]*ast.CallExpr // by what they call
	assigned   map[ast.Node]bool          // the parts of the left sides of assignments
	insertions []insertion
	marked     map[span]*mark
	concurrent bool // the package starts goroutines

	operations  map[ast.Node][]int // sites that panic when they fail
	conversions map[ast.Node]int
	claims      map[*annot.Line]int
	assertions  map[*verdict.Site]int
}

func (p *program) newRewriter(pkg *driver.Package) *rewriter {
	r := &rewriter{
		program: p, pkg: pkg, decls: map[*types.Func]*ast.FuncDecl{}, calls: map[ast.Expr]*ast.CallExpr{}, marked: map[span]*mark{},
		assigned:   map[ast.Node]bool{},
		operations: map[ast.Node][]int{}, conversions: map[ast.Node]int{}, claims: map[*annot.Line]int{}, assertions: map[*verdict.Site]int{},
	}
	p.packages[pkg.Types] = true
	for _, file := range pkg.Syntax {
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.FuncDecl:
				if n.Body != nil {
					r.decls[pkg.TypesInfo.Defs[n.Name].(*types.Func)] = n
				}
			case *ast.CallExpr:
				r.calls[ast.Unparen(n.Fun)] = n
			case *ast.AssignStmt:
				for _, target := range n.Lhs {
					for part := range ast.Preorder(target) {
						r.assigned[part] = true
					}
				}
			case *ast.GoStmt:
				r.concurrent = true
			}
		}
	}
	return r
}

// instrument makes the copies. Invariants come first, since a package may use those of another.
func (p *program) instrument(pkgs []*driver.Package) error {
	var rewriters []*rewriter
	for _, pkg := range pkgs {
		r := p.newRewriter(pkg)
		r.addSites(pkg.Verdicts())
		for _, file := range pkg.Syntax {
			r.addInvariants(file)
		}
		rewriters = append(rewriters, r)
	}
	for _, r := range rewriters {
		for _, file := range r.pkg.Syntax {
			r.insert(file.Name.End(), "; import aivet %q", p.tracePath)
			r.restoreLine(file.Name.End())
			ast.Inspect(file, r.visit)
			r.insert(file.FileEnd, "\n%s", r.registration(file))
		}
		r.addAnnotations(driver.Result[*annot.Set](r.pkg, aispec.Analyzer))
		if err := r.apply(); err != nil {
			return err
		}
	}
	return nil
}

func (r *rewriter) insert(pos token.Pos, format string, args ...any) {
	r.insertions = append(r.insertions, insertion{pos, 0, fmt.Sprintf(format, args...)})
}

// insertFirst puts text next to the source before pos.
func (r *rewriter) insertFirst(pos token.Pos, format string, args ...any) {
	r.insertions = append(r.insertions, insertion{pos, -1, fmt.Sprintf(format, args...)})
}

// insertLast puts text next to the source after pos.
func (r *rewriter) insertLast(pos token.Pos, format string, args ...any) {
	r.insertions = append(r.insertions, insertion{pos, 1, fmt.Sprintf(format, args...)})
}

func (r *rewriter) apply() error {
	slices.SortStableFunc(r.insertions, func(a, b insertion) int { return cmp.Or(cmp.Compare(a.pos, b.pos), a.rank-b.rank) })
	for _, syntax := range r.pkg.Syntax {
		file := r.pkg.Fset.File(syntax.FileStart)
		source, err := os.ReadFile(file.Name())
		if err != nil {
			return err
		}
		var out []byte
		done := 0
		for _, in := range r.insertions {
			if syntax.FileStart <= in.pos && in.pos <= syntax.FileEnd {
				out = append(append(out, source[done:file.Offset(in.pos)]...), in.text...)
				done = file.Offset(in.pos)
			}
		}
		r.files[file.Name()] = append(out, source[done:]...)
	}
	return nil
}

func (r *rewriter) number(pos token.Pos, site Site) int {
	site.Pos = r.pkg.Fset.Position(pos)
	r.sites = append(r.sites, &site)
	return len(r.sites)
}

func (r *rewriter) addSites(verdicts *verdict.Package) {
	for _, site := range verdicts.Sites {
		r.addSite(site)
	}
	for _, fn := range verdicts.Funcs {
		for _, fatal := range fn.FatalCalls {
			n := r.number(fatal.Call.Pos(), Site{Kind: verdict.Call, Status: verdict.AlwaysFails, Note: "(in its callee)"})
			r.operations[fatal.Call] = append(r.operations[fatal.Call], n)
		}
	}
}

func (r *rewriter) addSite(site *verdict.Site) {
	n := r.number(site.Pos, Site{Kind: site.Kind, Status: site.Status, Reason: site.Reason})
	switch {
	case site.Kind == verdict.Assert:
		r.assertions[site] = n
		if site.Line != nil {
			r.claims[site.Line] = n
			r.addKnown(site)
		}
	case site.Kind == verdict.Convert:
		r.conversions[site.Node] = n
	case site.Kind != verdict.Call || site.Duty.Status == annot.Check && !site.Duty.Escape:
		if site.Node != nil {
			r.operations[site.Node] = append(r.operations[site.Node], n)
		}
		if site.Kind == verdict.Nil {
			r.sites[n-1].dereference = r.describe(site)
		}
		at := r.lineOf(site.Pos)
		r.byLine[at] = append(r.byLine[at], r.sites[n-1])
		for _, text := range r.blamedText(site) {
			m := r.markAt(text)
			m.sites = append(m.sites, r.sites[n-1])
		}
	}
}

// markOperand allows for the traceback of a conversion to an array, which shows the line of its operand.
func (r *rewriter) markOperand(conversion *ast.CallExpr, site *Site) {
	for text, m := range r.marked {
		if conversion.Lparen < text.pos && text.end <= conversion.Rparen {
			m.conversion = site
		}
	}
}

func (r *rewriter) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncDecl:
		if r.tick(n.Body); n.Body != nil {
			r.addBoundaries(n)
		}
	case *ast.FuncLit:
		r.tick(n.Body)
	case *ast.ForStmt:
		r.tick(n.Body)
		r.markPassed(n.Body.Lbrace+1, n.Cond)
	case *ast.RangeStmt:
		r.tick(n.Body)
	case *ast.BranchStmt:
		if n.Tok == token.GOTO {
			r.insert(n.Pos(), "aivet.Tick();")
		}
	case *ast.DeferStmt:
		r.insert(n.Pos(), "aivet.Deferring();")
	case *ast.IfStmt:
		r.markPassed(n.Body.Lbrace+1, n.Init, n.Cond)
	case *ast.BlockStmt:
		r.markStatements(n.List)
	case *ast.CaseClause:
		r.markStatements(n.Body)
	case *ast.CommClause:
		r.markStatements(n.Body)
	case *ast.AssignStmt:
		r.watchSoleCall(slices.Concat(n.Lhs, n.Rhs))
	case *ast.ValueSpec:
		r.watchSoleCall(n.Values)
	case *ast.ReturnStmt:
		r.watchSoleCall(n.Results)
	case *ast.CallExpr:
		if r.pkg.TypesInfo.Types[n.Fun].IsType() && len(r.operations[n]) > 0 {
			r.markOperand(n, r.sites[r.operations[n][0]-1])
		}
		if r.keepDynamic(n); r.callsBuiltin(n, "make") {
			r.limitMake(n)
		}
		if r.callsBuiltin(n, "recover") {
			r.insert(n.Pos(), "aivet.Recovered(")
			r.insert(n.End(), ")")
		}
	}
	return true
}

func (r *rewriter) callsBuiltin(e ast.Expr, name string) bool {
	call, ok := e.(*ast.CallExpr)
	if !ok {
		return false
	}
	id, _ := call.Fun.(*ast.Ident)
	return r.pkg.TypesInfo.Uses[id] == types.Universe.Lookup(name)
}

func (r *rewriter) tick(body *ast.BlockStmt) {
	if body != nil {
		r.insert(body.Lbrace+1, "aivet.Tick();")
	}
}

func (r *rewriter) markStatements(list []ast.Stmt) {
	for _, stmt := range list {
		switch stmt := stmt.(type) {
		case *ast.AssignStmt, *ast.DeclStmt, *ast.IncDecStmt:
			r.markPassed(stmt.End(), stmt)
		case *ast.ExprStmt:
			r.watchLock(stmt)
			if !r.callsBuiltin(stmt.X, "panic") && !r.callsBuiltin(stmt.X, "recover") {
				r.markPassed(stmt.End(), stmt)
			}
		}
	}
}

// markPassed notes, at pos, the sites that every evaluation of the nodes goes through.
func (r *rewriter) markPassed(pos token.Pos, nodes ...ast.Node) {
	var passed []int
	var collect func(n ast.Node) bool
	collect = func(n ast.Node) bool {
		passed = append(passed, r.operations[n]...)
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.CallExpr:
			if gotypes.AsksLayout(r.pkg.TypesInfo, n) {
				return false
			}
		case *ast.BinaryExpr:
			if n.Op == token.LAND || n.Op == token.LOR {
				ast.Inspect(n.X, collect)
				return false
			}
		}
		expr, _ := n.(ast.Expr)
		return r.pkg.TypesInfo.Types[expr].Value == nil // the len of an array does not evaluate it
	}
	for _, n := range nodes {
		if n != nil {
			ast.Inspect(n, collect)
		}
	}
	if len(passed) > 0 {
		r.passages = append(r.passages, passed)
		r.insert(pos, ";aivet.Passed(%d);", len(r.passages)-1)
	}
}

// watchSoleCall observes a conversion that is all the work of its statement.
// Elsewhere the added call could change the order of evaluation.
func (r *rewriter) watchSoleCall(operands []ast.Expr) {
	work := slices.DeleteFunc(slices.Clone(operands), func(e ast.Expr) bool {
		_, ok := e.(*ast.Ident)
		return ok
	})
	if len(work) == 1 && r.conversions[work[0]] != 0 {
		call := work[0].(*ast.CallExpr)
		if !annot.AllAre(r.pkg.TypesInfo.TypeOf(call), types.IsInteger) || !annot.AllAre(r.pkg.TypesInfo.TypeOf(call.Args[0]), types.IsInteger) {
			return
		}
		r.insert(call.Lparen+1, "aivet.Converting[%s](%d, ", types.ExprString(call.Fun), r.conversions[call])
		r.insert(call.Rparen, ")")
	}
}

// limitMake keeps a slice from exhausting the memory. A make is ordered like a call, so its last operand may go through one.
func (r *rewriter) limitMake(call *ast.CallExpr) {
	slice, ok := r.pkg.TypesInfo.TypeOf(call).Underlying().(*types.Slice)
	size := call.Args[len(call.Args)-1]
	if !ok || r.pkg.TypesInfo.Types[size].Value != nil {
		return
	}
	if empty, ok := slice.Elem().Underlying().(*types.Struct); !ok || empty.NumFields() > 0 {
		r.insert(size.Pos(), "aivet.Affordable(")
		r.insert(size.End(), ")")
	}
}

// watchLock has the driver play the other goroutines, if the package starts none.
func (r *rewriter) watchLock(stmt *ast.ExprStmt) {
	call, ok := stmt.X.(*ast.CallExpr)
	if !ok || r.concurrent {
		return
	}
	method, ok := call.Fun.(*ast.SelectorExpr)
	if fn := typeutil.StaticCallee(r.pkg.TypesInfo, call); ok && fn != nil && fn.FullName() == "(*sync.Mutex).Lock" {
		r.insertLast(call.Pos(), "aivet.Locking(%s.TryLock, %[1]s.Unlock);", types.ExprString(method.X))
	}
}
