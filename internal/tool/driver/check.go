package driver

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"
	"os"

	"golang.org/x/tools/go/packages"
)

// typeCheck parses and checks a package whose imports are done.
// It stops at the first error, which is the cause more often than the later ones.
func (p *Program) typeCheck(n *node, overlay map[string][]byte) (*packages.Package, error) {
	pkg := *n.meta
	pkg.Fset = p.Fset
	for _, name := range pkg.CompiledGoFiles {
		src, err := p.readFile(name, overlay)
		if err != nil {
			return nil, err
		}
		file, err := parser.ParseFile(p.Fset, name, src, parser.ParseComments|parser.SkipObjectResolution)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			err = list[0]
		}
		if err != nil {
			return nil, err
		}
		pkg.Syntax = append(pkg.Syntax, file)
	}

	pkg.Types = types.NewPackage(pkg.PkgPath, pkg.Name)
	pkg.TypesInfo = newInfo(pkg.Syntax)
	conf := &types.Config{Importer: n, Sizes: pkg.TypesSizes}
	if pkg.Module != nil && pkg.Module.GoVersion != "" {
		conf.GoVersion = "go" + pkg.Module.GoVersion
	}
	return &pkg, types.NewChecker(conf, p.Fset, pkg.Types, pkg.TypesInfo).Files(pkg.Syntax)
}

// newInfo sizes the two big maps from the length of the source, which saves regrowing them.
func newInfo(files []*ast.File) *types.Info {
	const bytesPerExpr, bytesPerUse = 24, 48
	size := 0
	for _, file := range files {
		size += int(file.FileEnd - file.FileStart)
	}
	return &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue, size/bytesPerExpr),
		Uses:         make(map[*ast.Ident]types.Object, size/bytesPerUse),
		Defs:         make(map[*ast.Ident]types.Object),
		Implicits:    make(map[ast.Node]types.Object),
		Instances:    make(map[*ast.Ident]types.Instance),
		Scopes:       make(map[ast.Node]*types.Scope),
		Selections:   make(map[*ast.SelectorExpr]*types.Selection),
		FileVersions: make(map[*ast.File]string),
	}
}

// Import implements [types.Importer].
func (n *node) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if imported := n.imports[path]; imported != nil {
		return imported.types, nil
	}
	return nil, fmt.Errorf("%s is not among the imports that the go command listed", path)
}

func (p *Program) readFile(name string, overlay map[string][]byte) ([]byte, error) {
	if src, ok := overlay[name]; ok {
		return src, nil
	}
	if src, ok := p.cfg.Overlay[name]; ok {
		return src, nil
	}
	return os.ReadFile(name)
}

// listError returns the first thing that the go command found wrong with a package.
func listError(meta *packages.Package) error {
	if len(meta.Errors) == 0 {
		return nil
	}
	first := meta.Errors[0]
	if first.Pos == "" || first.Pos == "-" {
		return errors.New(first.Msg)
	}
	return first
}
