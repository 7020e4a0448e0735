package infer

// This file keeps private fields out of the preconditions that importers must meet.
// An importer can test s.Len() > 0, but has no way to show len(s.items) > 0.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// An accessor is an exported method that only returns an expression, such as len(s.items).
type accessor struct {
	name     string
	receiver string
	value    string
}

func (d *draft) noteAccessor(decl *ast.FuncDecl, method *types.Func) {
	sig := method.Signature()
	if sig.Recv() == nil || !method.Exported() || sig.Params().Len() > 0 || len(decl.Body.List) != 1 {
		return
	}
	if ret, ok := decl.Body.List[0].(*ast.ReturnStmt); ok && len(ret.Results) == 1 {
		owner := namedType(sig.Recv().Type())
		d.accessors[owner] = append(d.accessors[owner], accessor{method.Name(), sig.Recv().Name(), types.ExprString(ret.Results[0])})
	}
}

// namedType returns the declaration of T, for T, *T or an instance of either, or nil.
func namedType(t types.Type) *types.TypeName {
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		t = p.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Obj()
	}
	return nil
}

// public returns conds in words that every caller of f has, or nil if there are none.
func (d *draft) public(f *function, conds []string) []string {
	if !f.decl.Name.IsExported() || d.pkg.Name == "main" {
		return conds
	}
	var result []string
	for _, cond := range conds {
		for _, input := range f.inputs {
			for _, a := range d.accessors[namedType(input.Type())] {
				if a.name != f.decl.Name.Name {
					cond = replaceOperand(cond, replaceOperand(a.value, a.receiver, input.Name()), input.Name()+"."+a.name+"()")
				}
			}
		}
		if _, fields := names(cond); slices.ContainsFunc(fields, func(name string) bool { return !token.IsExported(name) }) {
			return nil
		}
		result = append(result, cond)
	}
	return result
}

// replaceOperand replaces old in expr where it is not part of a longer name, or a field's name.
func replaceOperand(expr, old, replacement string) string {
	inName := func(c byte) bool { return c >= 0x80 || token.IsIdentifier("_"+string(c)) }
	var out strings.Builder
	for i := 0; i < len(expr); {
		end := i + len(old)
		startsOperand := i == 0 || !inName(expr[i-1]) && expr[i-1] != '.'
		if old != "" && startsOperand && strings.HasPrefix(expr[i:], old) && (end == len(expr) || !inName(expr[end]) || strings.HasSuffix(old, ".")) {
			out.WriteString(replacement)
			i = end
		} else {
			out.WriteByte(expr[i])
			i++
		}
	}
	return out.String()
}
