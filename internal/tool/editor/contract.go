package editor

// This file finds the contract of a declaration. That takes no analysis, so a hover over a function is as quick as ever.

import (
	"go/ast"
	"go/types"
	"os"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/ast/astutil"

	"github.com/go-aivet/aivet/internal/spec/library"
	"github.com/go-aivet/aivet/internal/tool/baseline"
)

// contractAt returns the annotations of the function, interface method or type whose name is declared
// at the cursor. Gopls leaves them out of the doc comment, as it does all directives.
func contractAt(c cursor) []section {
	path, _ := astutil.PathEnclosingInterval(c.file, c.pos, c.pos+1)
	name, ok := path[0].(*ast.Ident)
	if !ok {
		return nil
	}
	switch decl := path[1].(type) {
	case *ast.FuncDecl:
		return append(declared("contract", decl.Doc), builtin(c.name, receiverOf(decl), name.Name)...)
	case *ast.Field:
		owner := ""
		for _, n := range path {
			if spec, ok := n.(*ast.TypeSpec); ok {
				owner = spec.Name.Name
			}
		}
		return append(declared("contract", decl.Doc), builtin(c.name, owner, name.Name)...)
	case *ast.TypeSpec:
		if group := path[2].(*ast.GenDecl); !group.Lparen.IsValid() {
			return declared("invariant", group.Doc)
		}
		return declared("invariant", decl.Doc)
	}
	return nil
}

func declared(heading string, doc *ast.CommentGroup) []section {
	if doc == nil {
		return nil
	}
	var lines []string
	for _, comment := range doc.List {
		if d, ok := ast.ParseDirective(comment.Slash, comment.Text); ok && d.Tool == "ai" && d.Name != "ignore" && d.Name != "option" {
			lines = append(lines, strings.TrimPrefix(comment.Text, "//ai:"))
		}
	}
	if lines == nil {
		return nil
	}
	return []section{{heading, lines}}
}

// builtin returns aivet's own contract for a function of the standard library, which is declared in the named file.
func builtin(file, receiver, name string) []section {
	pkgPath, ok := standardPackage(filepath.Dir(file))
	if !ok {
		return nil
	}
	full := pkgPath + "." + name
	if receiver != "" {
		base := strings.TrimPrefix(receiver, "*")
		full = "(" + strings.TrimSuffix(receiver, base) + pkgPath + "." + base + ")." + name
	}
	f := library.Named(full)
	if len(f.Requires)+len(f.Ensures) == 0 {
		return nil
	}
	signature := name + "(" + strings.Join(f.Params, ", ") + ")"
	if len(f.Results) > 0 {
		signature += " (" + strings.Join(f.Results, ", ") + ")"
	}
	lines := []string{signature}
	for _, cond := range f.Requires {
		lines = append(lines, "requires "+cond)
	}
	for _, cond := range f.Ensures {
		lines = append(lines, "ensures "+cond)
	}
	return []section{{"built-in contract", lines}}
}

// standardPackage returns the import path of a directory under some GOROOT's src.
func standardPackage(dir string) (path string, ok bool) {
	src := filepath.Dir(baseline.Locate(dir))
	if _, err := os.Stat(filepath.Join(src, "builtin", "builtin.go")); err != nil || filepath.Base(src) != "src" {
		return "", false
	}
	rel, err := filepath.Rel(src, dir)
	return filepath.ToSlash(rel), err == nil
}

// receiverOf returns T or *T, without type parameters, or "" for a function.
func receiverOf(decl *ast.FuncDecl) string {
	if decl.Recv == nil || len(decl.Recv.List) == 0 {
		return ""
	}
	name, _, _ := strings.Cut(types.ExprString(ast.Unparen(decl.Recv.List[0].Type)), "[")
	return name
}
