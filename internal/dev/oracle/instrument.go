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

	"github.com/go-aivet/aivet/internal/dev/oracle/trace"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aispec"
)

type program struct {
	tracePath string
	files     map[string][]byte
	sites     []*Site // numbered from 1

	arrayConversions map[int]int // for trace.ArrayConversions
}

type insertion struct {
	pos  token.Pos
	text string
}

// A rewriter instruments one package.
type rewriter struct {
	*program
	pkg         *driver.Package
	insertions  []insertion
	operations  map[ast.Node][]int // sites that panic when they fail
	conversions map[ast.Node]int
	claims      map[*annot.Line]int
}

func (p *program) instrument(pkg *driver.Package) error {
	r := &rewriter{program: p, pkg: pkg, operations: map[ast.Node][]int{}, conversions: map[ast.Node]int{}, claims: map[*annot.Line]int{}}
	verdicts := pkg.Verdicts()
	for _, site := range verdicts.Sites {
		r.addSite(site)
	}
	for _, fn := range verdicts.Funcs {
		for _, fatal := range fn.FatalCalls {
			n := r.number(fatal.Call.Pos(), Site{Kind: verdict.Call, Status: verdict.AlwaysFails, Note: "(in its callee)"})
			r.operations[fatal.Call] = append(r.operations[fatal.Call], n)
		}
	}
	for _, file := range pkg.Syntax {
		r.insert(file.Name.End(), "; import aivet %q /*line %s:1*/", p.tracePath, trace.CodeFile)
		ast.Inspect(file, r.visit)
		r.insert(file.FileEnd, "\n%s", r.registration(file))
	}
	r.addAnnotations(driver.Result[*annot.Set](pkg, aispec.Analyzer))
	return r.apply()
}

func (r *rewriter) insert(pos token.Pos, format string, args ...any) {
	r.insertions = append(r.insertions, insertion{pos, fmt.Sprintf(format, args...)})
}

func (r *rewriter) apply() error {
	slices.SortStableFunc(r.insertions, func(a, b insertion) int { return cmp.Compare(a.pos, b.pos) })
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

func (r *rewriter) addSite(site *verdict.Site) {
	n := r.number(site.Pos, Site{Kind: site.Kind, Status: site.Status, Reason: site.Reason})
	switch {
	case site.Kind == verdict.Assert:
		r.claims[site.Line] = n
		r.addKnown(site)
	case site.Kind == verdict.Convert:
		r.conversions[site.Node] = n
	case site.Kind != verdict.Call || site.Duty.Status == annot.Check && !site.Duty.Escape:
		r.operations[site.Node] = append(r.operations[site.Node], n)
		pos, width := blamedText(site)
		r.insert(pos, " /*line %s:%d*/", trace.SiteFile, n)
		r.insert(pos+token.Pos(width), " /*line %s:1*/", trace.CodeFile)
	}
}

// blamedText returns the text whose line a traceback shows when site panics.
func blamedText(site *verdict.Site) (pos token.Pos, width int) {
	switch n := site.Node.(type) {
	case *ast.IndexExpr:
		return n.Lbrack, 1
	case *ast.SliceExpr:
		return n.Lbrack, 1
	case *ast.CallExpr:
		if site.Kind == verdict.Index { // a conversion to an array, which is blamed on its operand
			return n.Lparen, int(n.Rparen - n.Lparen)
		}
		return n.Lparen, 1
	case *ast.BinaryExpr:
		return n.OpPos, len(n.Op.String())
	case *ast.AssignStmt:
		return n.TokPos, len(n.Tok.String())
	}
	return token.NoPos, 0
}

func (r *rewriter) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncDecl:
		r.tick(n.Body)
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
			for operand := range ast.Preorder(n.Args[0]) {
				for _, site := range r.operations[operand] {
					r.arrayConversions[site] = r.operations[n][0]
				}
			}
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
		r.insert(pos, ";aivet.Passed(%#v...);", passed)
	}
}

// watchSoleCall observes a conversion, or limits a make, that is all the work of its statement.
// Elsewhere the added call could change the order of evaluation.
func (r *rewriter) watchSoleCall(operands []ast.Expr) {
	work := slices.DeleteFunc(slices.Clone(operands), func(e ast.Expr) bool {
		_, ok := e.(*ast.Ident)
		return ok
	})
	if len(work) != 1 {
		return
	}
	switch call, _ := work[0].(*ast.CallExpr); {
	case r.conversions[work[0]] != 0:
		r.insert(call.Lparen+1, "aivet.Converting[%s](%d, ", types.ExprString(call.Fun), r.conversions[call])
		r.insert(call.Rparen, ")")
	case r.callsBuiltin(work[0], "make") && len(call.Args) == 2:
		if size, ok := call.Args[1].(*ast.Ident); ok && r.pkg.TypesInfo.Types[size].Value == nil {
			r.insert(size.Pos(), "aivet.Affordable(")
			r.insert(size.End(), ")")
		}
	}
}
