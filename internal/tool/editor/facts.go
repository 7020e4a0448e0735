package editor

// This file finds what is known of a variable at a place. Gopls keeps nothing of an analysis
// but its diagnostics, so the proxy analyses the package itself, when it is asked.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"

	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/known"
	"github.com/go-aivet/aivet/passes/aiflow"
)

// A use is a variable or field at a place in a function. Places are byte offsets.
type use struct {
	expr     string
	function string // as in verdict.Func

	// Facts hold before statements. Those to show are of the first statement that starts in this
	// range: the one around the use or, if that sets the variable, the next.
	from, to int
}

func useAt(c cursor) (u use, ok bool) {
	path, _ := astutil.PathEnclosingInterval(c.file, c.pos, c.pos+1)
	expr, ok := path[0].(ast.Expr)
	if selector, isField := path[min(1, len(path)-1)].(*ast.SelectorExpr); isField && selector.Sel == expr {
		expr = selector
	}
	if u.function = functionName(path); !ok || u.function == "" {
		return u, false
	}
	u.expr = types.ExprString(expr)
	offset := func(pos token.Pos) int { return int(pos - c.file.FileStart) }

	for i, n := range path[:len(path)-1] {
		switch parent := path[i+1].(type) {
		case *ast.FuncDecl, *ast.FuncLit: // a parameter
			u.from, u.to = offset(c.pos), offset(parent.End())
			return u, true
		case *ast.BlockStmt, *ast.CaseClause, *ast.CommClause:
			if _, isStmt := n.(ast.Stmt); !isStmt {
				continue
			}
			switch u.from, u.to = offset(n.Pos()), offset(n.Pos())+1; n := n.(type) {
			case *ast.ForStmt, *ast.RangeStmt, *ast.CaseClause, *ast.CommClause: // what holds once the body is entered
				u.from, u.to = offset(c.pos), offset(n.End())
			case *ast.AssignStmt:
				if slices.Contains(n.Lhs, expr) {
					u.from, u.to = offset(n.End()), offset(parent.End())
				}
			case *ast.DeclStmt:
				if spec, ok := path[1].(*ast.ValueSpec); ok && c.pos < spec.Names[len(spec.Names)-1].End() {
					u.from, u.to = offset(n.End()), offset(parent.End())
				}
			}
			return u, true
		}
	}
	return u, false
}

// functionName names the innermost function of a path, or returns "" outside any declared one.
func functionName(path []ast.Node) (name string) {
	var outer ast.Node
	for _, n := range slices.Backward(path) {
		switch n := n.(type) {
		case *ast.FuncDecl:
			name, outer = n.Name.Name, n
			if receiver := receiverOf(n); strings.HasPrefix(receiver, "*") {
				name = "(" + receiver + ")." + name
			} else if receiver != "" {
				name = receiver + "." + name
			}
		case *ast.FuncLit:
			if outer == nil {
				return ""
			}
			name, outer = fmt.Sprintf("%s$%d", name, literalNumber(outer, n)), n
		}
	}
	return name
}

// literalNumber counts the function literals directly in outer, up to lit.
func literalNumber(outer ast.Node, lit *ast.FuncLit) (number int) {
	ast.Inspect(outer, func(n ast.Node) bool {
		_, isLiteral := n.(*ast.FuncLit)
		if isLiteral && n != outer && n.Pos() <= lit.Pos() {
			number++
		}
		return !isLiteral || n == outer
	})
	return number
}

// A factFinder analyses one function at a time, and keeps the latest result.
type factFinder struct {
	options options.Options
	running sync.Mutex

	mu     sync.Mutex
	latest *job
}

type request struct {
	file, function string
	edits          int
}

type job struct {
	request
	done       chan struct{}
	statements []statement // in the order of the source
}

// A statement has a list of facts for each calling context that reaches it.
type statement struct {
	offset, line int
	contexts     [][]verdict.Fact
}

func (f *factFinder) start(r request, buffers map[string][]byte) *job {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.latest != nil && f.latest.request == r {
		return f.latest
	}
	j := &job{request: r, done: make(chan struct{})}
	f.latest = j
	go func() {
		defer close(j.done)
		f.running.Lock()
		defer f.running.Unlock()
		f.mu.Lock()
		wanted := f.latest == j // or the cursor has moved on while it waited
		f.mu.Unlock()
		if wanted {
			j.analyze(f.options, buffers)
		}
	}()
	return j
}

// analyze finds nothing in a package that does not compile, about which gopls has already spoken.
func (j *job) analyze(opts options.Options, buffers map[string][]byte) {
	prog, err := driver.Load(driver.Config{
		Dir: filepath.Dir(j.file), Tests: strings.HasSuffix(j.file, "_test.go"), Overlay: buffers, Options: opts, Cache: cache.FromEnv(),
	}, "file="+j.file)
	if err != nil {
		return
	}
	prog.Options.Detail, prog.Options.Explain, prog.Options.ExplainPkg = true, j.function, prog.Roots()[0].PkgPath
	prog.Analyze([]*analysis.Analyzer{aiflow.Analyzer}, func(pkg *driver.Package) {
		for _, fn := range pkg.Verdicts().Funcs {
			if fn.Name == j.function && fn.Reason == "" && pkg.Fset.PositionFor(fn.Pos, false).Filename == j.file {
				j.record(pkg.Fset, fn)
			}
		}
	})
}

func (j *job) record(fset *token.FileSet, fn *verdict.Func) {
	for _, context := range fn.Contexts {
		for _, point := range context.Lines {
			at := fset.PositionFor(point.Pos, false)
			i, found := slices.BinarySearchFunc(j.statements, at.Offset, func(s statement, offset int) int { return s.offset - offset })
			if !found {
				j.statements = slices.Insert(j.statements, i, statement{offset: at.Offset, line: at.Line})
			}
			j.statements[i].contexts = append(j.statements[i].contexts, point.Facts)
		}
	}
}

// describe lists what holds of a use, with a line for each calling context that differs.
func (j *job) describe(u use) []section {
	i := slices.IndexFunc(j.statements, func(s statement) bool { return u.from <= s.offset && s.offset < u.to })
	if i < 0 {
		return nil
	}
	var lines []string
	for _, facts := range j.statements[i].contexts {
		text := verdict.Join(known.About(facts, u.expr))
		if text == "" { // what one context does not give is not known
			return nil
		}
		if !slices.Contains(lines, text) {
			lines = append(lines, text)
		}
	}
	heading := fmt.Sprintf("known on reaching line %d", j.statements[i].line)
	if len(lines) > 1 {
		heading += ", one of these"
	}
	return []section{{heading, lines}}
}
