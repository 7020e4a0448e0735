package witness

// This file prints a witness as a Go test.

import (
	"fmt"
	"go/format"
	"go/types"
	"slices"
	"strings"
	"unicode"

	"github.com/go-aivet/aivet/internal/refute/world"
)

// A Test is a Go test of the witness's package that panics until the fault is mended.
type Test struct {
	Package, Name string
	world.Code    // its body, and what that needs; it has no Phrase
}

func newTest(pkg *types.Package, entry *types.Func, parts ...world.Code) Test {
	name := []rune(entry.Name())
	name[0] = unicode.ToUpper(name[0])
	t := Test{Package: pkg.Name(), Name: "Test" + string(name) + "DoesNotPanic"}
	if recv := receiverType(entry); recv != nil && recv.Obj().Exported() {
		t.Name = "Test" + recv.Obj().Name() + string(name) + "DoesNotPanic"
	}
	for _, part := range parts {
		t.Stmts, t.Decls, t.Imports = append(t.Stmts, part.Stmts...), append(t.Decls, part.Decls...), append(t.Imports, part.Imports...)
	}
	slices.Sort(t.Decls)
	slices.Sort(t.Imports)
	t.Decls, t.Imports = slices.Compact(t.Decls), slices.Compact(t.Imports)
	if i := slices.Index(t.Imports, pkg.Path()); i >= 0 {
		// The library's own packages are analysed too.
		t.Imports = slices.Delete(t.Imports, i, i+1)
		for _, code := range [][]string{t.Stmts, t.Decls} {
			for i := range code {
				code[i] = strings.ReplaceAll(code[i], pkg.Name()+".", "")
			}
		}
	}
	return t
}

// File returns the text of a _test.go file that holds the test.
func (t *Test) File() string {
	var b strings.Builder
	fmt.Fprintf(&b, "package %s\n\nimport (\n", t.Package)
	for _, path := range appendNew(slices.Clone(t.Imports), "testing") {
		fmt.Fprintf(&b, "\t%q\n", path)
	}
	fmt.Fprintf(&b, ")\n\nfunc %s(t *testing.T) {\n%s\n}\n", t.Name, strings.Join(t.Stmts, "\n"))
	for _, decl := range t.Decls {
		fmt.Fprintf(&b, "\n%s\n", decl)
	}
	tidy, err := format.Source([]byte(b.String()))
	if err != nil {
		return b.String() // the compiler will say more than could be said here
	}
	return string(tidy)
}
