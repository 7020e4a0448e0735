package gotypes

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"testing"
)

func TestTerms(t *testing.T) {
	for params, want := range map[string]string{
		"T any":            "[]",
		"T comparable":     "[]",
		"T ~int | ~[]byte": "[int []byte]",
		"T interface{ *int | *bool; *int | *uint }":  "[*int]",
		"T interface{ ~int | ~bool; Colour }":        "[int]",
		"T interface{ int; bool }":                   "[]",
		"T ~[]T":                                     "[[]T]",
		"T ~[1]T":                                    "[[1]U]",
		"T ~int | ~struct{ n int; t [2]T }":          "[int struct{n int; t U}]",
		"T ~[1]V, V ~int | ~[1]T":                    "[[1]U]",
		"T ~[1]Box[T]":                               "[[1]U]",
		"T ~[3]V, V ~[1]V":                           "[[3]V]",
		"T interface{ ~[1]T | ~int; ~[1]T | ~bool }": "[[1]U]",
	} {
		fset := token.NewFileSet()
		file, err := parser.ParseFile(fset, "", "package p; type Colour int; type Box[X any] struct{ x X }; func F["+params+"]() {}", 0)
		if err != nil {
			t.Fatal(err)
		}
		pkg, err := new(types.Config).Check("p", fset, []*ast.File{file}, nil)
		if err != nil {
			t.Fatal(err)
		}
		first := pkg.Scope().Lookup("F").(*types.Func).Signature().TypeParams().At(0)
		if got := fmt.Sprint(Terms(first)); got != want {
			t.Errorf("[%s]: got %s, want %s", params, got, want)
		}
	}
}
