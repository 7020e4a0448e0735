package fuzz

// This file loads what the analysis does not keep: the tests, and the code of every package that a call may enter.

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
)

// source is the packages to fuzz and their dependencies. Those of the standard library have no function bodies.
type source struct {
	fset    *token.FileSet
	ssa     *ssa.Program
	plain   map[string]*packages.Package   // as importers see them, by path
	tests   map[string][]*packages.Package // the variants that have a package's test files, if they compile
	byTypes map[*types.Package]*packages.Package
}

func loadSource(cfg packages.Config, goroot string, read func(string) ([]byte, error), paths []string) (*source, error) {
	src := &source{
		fset:  token.NewFileSet(),
		plain: map[string]*packages.Package{}, tests: map[string][]*packages.Package{}, byTypes: map[*types.Package]*packages.Package{},
	}
	cfg.Mode, cfg.Fset = packages.LoadAllSyntax|packages.NeedModule|packages.NeedForTest, src.fset
	cfg.ParseFile = func(fset *token.FileSet, name string, content []byte) (*ast.File, error) {
		if strings.HasPrefix(name, filepath.Join(goroot, "src")+string(filepath.Separator)) {
			return parseDeclarations(fset, name, content)
		}
		if replaced, err := read(name); err == nil { // by the user's overlay
			content = replaced
		}
		return parser.ParseFile(fset, name, content, parser.ParseComments)
	}
	roots, err := packages.Load(&cfg, paths...)
	if err != nil {
		return nil, err
	}
	src.ssa = ssa.NewProgram(src.fset, 0)
	broken := map[*packages.Package]bool{}
	for pkg := range packages.Postorder(roots) {
		broken[pkg] = pkg.Types == nil || !isStandard(pkg) && len(pkg.Errors) > 0
		for _, imported := range pkg.Imports {
			broken[pkg] = broken[pkg] || broken[imported]
		}
		if !broken[pkg] {
			src.add(pkg)
		}
	}
	return src, nil
}

func parseDeclarations(fset *token.FileSet, name string, content []byte) (*ast.File, error) {
	file, err := parser.ParseFile(fset, name, content, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	for _, decl := range file.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok {
			fn.Body = nil
		}
	}
	return file, nil
}

func (src *source) add(pkg *packages.Package) {
	src.byTypes[pkg.Types] = pkg
	switch {
	case pkg.ForTest == "":
		src.plain[pkg.PkgPath] = pkg
	case strings.TrimSuffix(pkg.PkgPath, "_test") == pkg.ForTest:
		src.tests[pkg.ForTest] = append(src.tests[pkg.ForTest], pkg)
	}
	if isStandard(pkg) {
		pkg.Syntax, pkg.TypesInfo = nil, nil
	}
	src.ssa.CreatePackage(pkg.Types, pkg.Syntax, pkg.TypesInfo, true)
}

func isStandard(pkg *packages.Package) bool { return pkg.Module == nil }

// isStandard is also true of the universe.
func (src *source) isStandard(pkg *types.Package) bool {
	loaded := src.byTypes[pkg]
	return pkg == nil || loaded != nil && isStandard(loaded)
}

func (src *source) inTest(pos token.Pos) bool {
	return pos.IsValid() && strings.HasSuffix(src.fset.File(pos).Name(), "_test.go")
}

// testFiles returns the test files of a package, each with the variant that it is in.
func (src *source) testFiles(path string) (files []testFile) {
	for _, pkg := range src.tests[path] {
		for _, file := range pkg.Syntax {
			if src.inTest(file.Package) {
				files = append(files, testFile{file, pkg})
			}
		}
	}
	return files
}

type testFile struct {
	*ast.File
	pkg *packages.Package
}

// neighbours returns pkg, and then the packages of its module that it depends on.
func neighbours(pkg *packages.Package) []*packages.Package {
	all := slices.Collect(packages.Postorder([]*packages.Package{pkg}))
	slices.Reverse(all)
	return slices.DeleteFunc(all, func(p *packages.Package) bool { return !sameModule(p, pkg) })
}

func sameModule(a, b *packages.Package) bool {
	return a.Module != nil && b.Module != nil && a.Module.Path == b.Module.Path
}
