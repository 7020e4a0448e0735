package oracle

// This file makes the copy test the invariants of types. It reads them from the comments itself.

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

var (
	invariantLine = regexp.MustCompile(`^//ai:(?:(\w+) +)?invariant +(.*?)(?: //.*)?$`)
	word          = regexp.MustCompile(`\w+`)
)

// addInvariants gives each type of file that has invariants a method that tests them.
func (r *rewriter) addInvariants(file *ast.File) {
	for _, decl := range file.Decls {
		if decl, ok := decl.(*ast.GenDecl); ok && decl.Tok == token.TYPE {
			for _, spec := range decl.Specs {
				spec := spec.(*ast.TypeSpec)
				if doc := spec.Doc; doc != nil {
					r.addInvariantsOf(file, spec, doc)
				} else if decl.Doc != nil && !decl.Lparen.IsValid() {
					r.addInvariantsOf(file, spec, decl.Doc)
				}
			}
		}
	}
}

func (r *rewriter) addInvariantsOf(file *ast.File, spec *ast.TypeSpec, doc *ast.CommentGroup) {
	name := r.pkg.TypesInfo.Defs[spec.Name].(*types.TypeName)
	var tests, aboutElements string
	for _, comment := range doc.List {
		m, n := invariantLine.FindStringSubmatch(comment.Text), r.takeAssertion(comment)
		if m != nil && n != 0 {
			tests += fmt.Sprintf("if !%s { return %d }; ", goCondition(m[2]), n)
			r.invariants[name] = r.invariants[name] || m[1] != "sample" && r.sites[n-1].Status.Open()
			tests += fmt.Sprintf("aivet.Held(%d); ", n)
			r.sites[n-1].OfType = true
			if _, body, ok := strings.Cut(m[2], "{"); ok {
				aboutElements += body
			} else if strings.Contains(m[2], "[") {
				aboutElements += m[2]
			}
		}
	}
	if tests == "" {
		return
	}
	bindings := "self := *aivetSelf; _ = self; "
	for _, field := range fieldsIn(tests, name) {
		bindings += fmt.Sprintf("%s := aivetSelf.%[1]s; _ = %[1]s; ", field)
	}
	receiver := name.Name()
	if spec.TypeParams != nil {
		var params []string
		for param := range name.Type().(*types.Named).TypeParams().TypeParams() {
			params = append(params, param.Obj().Name())
		}
		receiver += "[" + strings.Join(params, ", ") + "]"
	}
	r.insert(file.FileEnd, "\nfunc (aivetSelf *%s) AivetBroken() int { %s%sreturn 0 }\n", receiver, bindings, tests)
	if len(fieldsIn(aboutElements, name)) > 0 {
		r.insert(file.FileEnd, "func (*%s) AivetUnique() {}\n", receiver)
	}
}

// fieldsIn returns the fields of a type that some text names.
func fieldsIn(text string, of *types.TypeName) []string {
	names := slices.Compact(slices.Sorted(slices.Values(word.FindAllString(text, -1))))
	return slices.DeleteFunc(names, func(name string) bool {
		member, _, _ := types.LookupFieldOrMethod(of.Type(), true, of.Pkg(), name)
		_, isField := member.(*types.Var)
		return !isField || name == "self"
	})
}

// takeAssertion returns the number of the assert site that lies in a comment, or 0, and marks it as dealt with.
func (r *rewriter) takeAssertion(comment *ast.Comment) int {
	for site, n := range r.assertions {
		if comment.Pos() <= site.Pos && site.Pos < comment.End() {
			delete(r.assertions, site)
			return n
		}
	}
	return 0
}

// addBoundaries tests invariants where an exported function is entered, and
// marks the functions that deal with a type whose invariants are not all proved.
func (r *rewriter) addBoundaries(decl *ast.FuncDecl) {
	unfounded := false
	for n := range ast.Preorder(decl) {
		if expr, ok := n.(ast.Expr); ok && !unfounded {
			_, unfounded = r.invariantsOf(r.pkg.TypesInfo.TypeOf(expr))
		}
	}
	// What is left of the assertions are the places where an importer may break an invariant.
	for site := range r.assertions {
		isImporters := site.Kind == verdict.Assert && site.Line != nil && site.Line.Pos != site.Pos || site.Line == nil
		unfounded = unfounded || isImporters && site.Status.Open() && decl.Body.Pos() <= site.Pos && site.Pos < decl.End()
	}
	if unfounded {
		r.insert(decl.Body.Lbrace+1, "aivet.Unfounded();")
	}
	if fn := r.pkg.TypesInfo.Defs[decl.Name].(*types.Func); fn.Exported() {
		for _, v := range slices.AppendSeq([]*types.Var{fn.Signature().Recv()}, fn.Signature().Params().Variables()) {
			if v == nil || v.Name() == "" || v.Name() == "_" {
				continue
			}
			if declared, _ := r.invariantsOf(v.Type()); declared {
				r.insert(decl.Body.Lbrace+1, "aivet.Entering(%s);", v.Name())
			}
		}
	}
}

// invariantsOf reports whether t, or what it points to or holds, has invariants, and whether one of those is open.
func (p *program) invariantsOf(t types.Type) (declared, open bool) {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		open, declared = p.invariants[t.Origin().Obj()]
	case interface{ Elem() types.Type }:
		return p.invariantsOf(t.Elem())
	}
	return declared, open
}
