package instrument

// This file tests a function's contract in its own body.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A function is a function with a body, which is being given tests.
type function struct {
	frame
	typ     *ast.FuncType
	body    *ast.BlockStmt
	sig     *types.Signature
	results []string // names, new ones for the results that have none
}

func (f *file) function(n ast.Node) {
	info := f.funcs[n]
	typ, body := partsOf(n)
	if info == nil || body == nil {
		return
	}
	fn := &function{frame: frame{file: f, pos: body.Lbrace, local: true}, typ: typ, body: body}
	if info.Object != nil {
		fn.sig = info.Object.Signature()
	} else {
		fn.sig = f.TypesInfo.TypeOf(n.(*ast.FuncLit)).(*types.Signature)
	}
	fn.result = func(i int) string { return fn.resultNames()[i] }
	fn.param = func(i int) (string, error) { return annot.Inputs(fn.sig)[i].Name(), nil }
	if info.Object != nil {
		fn.testContracts(info)
	}
	if len(f.obligations) > 0 {
		fn.testAtExit(info)
	}
	if f.prog.Audit {
		fn.auditFacts(info)
	}
	if fn.exit != nil {
		fn.runAtExit()
	}
	if fn.entry != nil {
		f.insert(body.Lbrace+1, strings.Join(fn.entry, "; ")+"; ")
	}
}

func (fn *function) testContracts(info *verdict.Func) {
	for _, c := range fn.contractsOf(info.Object) {
		if !c.inBody {
			continue
		}
		for _, cl := range clauses(c.Contract) {
			l := cl.lines[0]
			proved := c.proved[l]
			if !cl.post {
				proved = fn.allCallersMeet(info, l.Status)
			}
			if err := fn.add(c.Contract, cl, fn.clausePolicy(c.Contract, cl, proved)); err != nil {
				fn.note(l.Pos, "%s is not tested: %v", cl.text(), err)
			}
		}
	}
}

// allCallersMeet reports whether every mention of a function is a call that is proved to meet its precondition.
func (u *unit) allCallersMeet(info *verdict.Func, status annot.Status) bool {
	if u.uses == nil {
		u.uses = map[*types.Func]int{}
		for _, syntax := range u.Files {
			for _, fn := range functionsIn(u.TypesInfo, syntax) {
				u.uses[fn]++
			}
		}
		// The analysis does not hold a condition's calls to their preconditions.
		for l := range u.Annotations.Lines() {
			for _, fn := range functionsInLine(l) {
				u.uses[fn]++
			}
		}
	}
	uses := u.uses[info.Object]
	return !info.Open && uses > 0 && uses == u.metCalls[duty{info.Object, status}]
}

func (fn *function) resultNames() []string {
	if fn.results == nil {
		for v := range fn.sig.Results().Variables() {
			if name := v.Name(); name != "" && name != "_" {
				fn.results = append(fn.results, name)
			} else {
				fn.results = append(fn.results, fn.fresh())
			}
		}
	}
	return fn.results
}

// nameResults puts the names of resultNames in the signature.
func (fn *function) nameResults() {
	list, names := fn.typ.Results, fn.resultNames()
	if list == nil {
		return
	}
	if !list.Opening.IsValid() {
		fn.wrap(list.Pos(), list.End(), "("+names[0]+" ", ")")
		return
	}
	for _, field := range list.List {
		if field.Names == nil {
			fn.insert(field.Pos(), names[0]+" ")
			names = names[1:]
		}
		for _, id := range field.Names {
			if id.Name == "_" {
				fn.replace(id.Pos(), id.End(), names[0])
			}
			names = names[1:]
		}
	}
}

// runAtExit runs the exit statements whenever the function returns, and only then.
// The body stays in its own frame, as recover and runtime.Caller need.
func (fn *function) runAtExit() {
	fn.nameResults()
	tests := strings.Join(fn.exit, "; ")
	returns, direct := fn.returns()
	if !direct {
		// The first call deferred is the last to run, so it sees the final results.
		fn.entry = append(fn.entry, fmt.Sprintf("defer func() { if %s.Returning() { %s } }()", support, tests))
		return
	}
	exit := fn.fresh()
	fn.entry = append(fn.entry, fmt.Sprintf("%s := func() { %s }; _ = %[1]s", exit, tests))
	for _, ret := range returns {
		assign := ""
		if ret.Results != nil {
			assign = strings.Join(fn.results, ", ") + " = "
		}
		fn.wrap(ret.Pos(), ret.End(), "{ ", "; "+exit+"(); return }")
		fn.replace(ret.Pos(), ret.Pos()+token.Pos(len("return")), assign)
	}
	if fn.results == nil {
		fn.atEnd[fn.body] = "; " + exit + "() "
	}
}

// returns lists the return statements, and reports whether the results are final and in scope at each.
func (fn *function) returns() (returns []*ast.ReturnStmt, direct bool) {
	direct = true
	ast.Inspect(fn.body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.DeferStmt:
			direct = false
		case *ast.ReturnStmt:
			returns = append(returns, n)
			for i, name := range fn.results {
				if v := fn.sig.Results().At(i); v.Name() == name && fn.lookup(name, n.Pos()) != v {
					direct = false
				}
			}
			// In cgo's output, the end of a statement has no exact position.
			direct = direct && !fn.cgo
		}
		return direct
	})
	return returns, direct
}
