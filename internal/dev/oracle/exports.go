package oracle

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/program/sites"
)

// registration returns a declaration that hands what file exports to the driver.
func (r *rewriter) registration(file *ast.File) string {
	var out strings.Builder
	out.WriteString("func init() { aivet.Register([]aivet.Export{\n")
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			fn := r.pkg.TypesInfo.Defs[decl.Name].(*types.Func)
			sig, name := fn.Signature(), sites.FuncName(fn)
			if fn.Exported() && ast.IsExported(strings.TrimLeft(name, "(*")) && sig.TypeParams() == nil && sig.RecvTypeParams() == nil {
				ints, texts := r.literals(decl)
				fmt.Fprintf(&out, "{%q, %[1]s, %#v, %#v},\n", name, ints, texts)
			}
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				if spec, ok := spec.(*ast.ValueSpec); ok {
					for _, name := range spec.Names {
						if v, ok := r.pkg.TypesInfo.Defs[name].(*types.Var); ok && v.Exported() {
							fmt.Fprintf(&out, "{Name: %q, Value: &%[1]s},\n", name.Name)
						}
					}
				}
			}
		}
	}
	out.WriteString("})}\n")
	return out.String()
}

// literals returns the constants that fn uses.
func (r *rewriter) literals(fn *ast.FuncDecl) (ints []uint64, texts []string) {
	ast.Inspect(fn, func(n ast.Node) bool {
		expr, _ := n.(ast.Expr)
		value := r.pkg.TypesInfo.Types[expr].Value
		if value == nil {
			return true
		}
		switch v := constant.Val(value).(type) {
		case string:
			texts = append(texts, v)
		case int64:
			ints = append(ints, uint64(v))
			if ' ' <= v && v <= '~' {
				texts = append(texts, string(rune(v)))
			}
		}
		return false
	})
	return ints, texts
}
