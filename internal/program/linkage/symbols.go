package linkage

// This file reads what directives and assembly say about names.

import (
	"go/ast"
	"slices"
	"strings"
	"unicode"
)

type symbols struct {
	named   map[string]bool // by assembly or a directive
	defined map[string]bool // as functions, in assembly
}

func findSymbols(files []*ast.File, assembly []string) symbols {
	s := symbols{named: map[string]bool{}, defined: map[string]bool{}}
	for _, file := range files {
		for _, group := range file.Comments {
			for _, c := range group.List {
				if strings.HasPrefix(c.Text, "//go:linkname") || strings.HasPrefix(c.Text, "//export ") {
					if words := strings.Fields(c.Text); len(words) > 1 {
						s.named[words[1]] = true
					}
				}
			}
		}
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && hasDirective(decl, "//go:wasmexport") {
				s.named[decl.Name.Name] = true
			}
		}
	}
	for _, text := range assembly {
		for line := range strings.Lines(text) {
			s.addLine(line)
		}
	}
	return s
}

func (s symbols) addLine(line string) {
	defines := strings.HasPrefix(line, "TEXT")
	for {
		_, rest, ok := strings.Cut(line, "·")
		if !ok {
			return
		}
		end := strings.IndexFunc(rest, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) })
		if end < 0 {
			end = len(rest)
		}
		if s.named[rest[:end]], line = true, rest[end:]; defines {
			s.defined[rest[:end]] = true
		}
	}
}

func hasDirective(decl *ast.FuncDecl, prefix string) bool {
	return decl.Doc != nil && slices.ContainsFunc(decl.Doc.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, prefix) })
}

// hasUnsafeArgs reports whether C writes the function's results, through the address of its first parameter.
func hasUnsafeArgs(decl *ast.FuncDecl) bool { return hasDirective(decl, "//go:cgo_unsafe_args") }

// isPlaceholder reports whether the body is one that the standard library gives to a function that the compiler replaces.
func isPlaceholder(decl *ast.FuncDecl) bool {
	if decl.Body == nil || len(decl.Body.List) != 1 {
		return false
	}
	stmt, ok := decl.Body.List[0].(*ast.ExprStmt)
	if !ok {
		return false
	}
	call, ok := stmt.X.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 {
		return false
	}
	name, _ := call.Fun.(*ast.Ident)
	message, _ := call.Args[0].(*ast.BasicLit)
	return name != nil && name.Name == "panic" && message != nil &&
		(strings.Contains(message.Value, "unreachable") || strings.Contains(message.Value, "intrinsic"))
}
