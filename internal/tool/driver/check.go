package driver

// This file reads, parses and type-checks a package.

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/tool/cache"
)

// sources holds the content of a package's files, by name. Each is read once,
// so that an edit during the run cannot put a result under the wrong key.
type sources map[string][]byte

// inputs lists the files on which the analysis of a package depends.
func inputs(meta *packages.Package) []string {
	names := slices.Clone(meta.CompiledGoFiles)
	for _, name := range slices.Concat(meta.OtherFiles, meta.IgnoredFiles) {
		if strings.HasSuffix(name, ".s") { // assembly may call any function
			names = append(names, name)
		}
	}
	return names
}

func (p *Program) read(meta *packages.Package, overlay map[string][]byte) (src sources, err error) {
	src = make(sources)
	for _, name := range inputs(meta) {
		var edited bool
		if src[name], edited = overlay[name]; edited {
			continue
		}
		if src[name], err = p.ReadFile(name); err != nil {
			return nil, err
		}
	}
	return src, nil
}

// readAgain reads the files of a package that is done, which must be as they were then.
func (p *Program) readAgain(n *node) (sources, error) {
	src, err := p.read(n.meta, nil)
	if err == nil && src.hash(n.meta) != n.source {
		return nil, fmt.Errorf("package %s changed during the run", n.meta.PkgPath)
	}
	return src, err
}

// hash covers all that the package itself puts into its analysis.
func (src sources) hash(meta *packages.Package) cache.Hash {
	parts := []string{meta.PkgPath, meta.Name, fmt.Sprint(module(meta.Module))}
	for _, name := range inputs(meta) {
		sum := sha256.Sum256(src[name])
		parts = append(parts, name, string(sum[:]))
	}
	return cache.Sum(append(parts, meta.GoFiles...)...)
}

// typeCheck parses and checks a package whose imports are loaded. Without bodies it gives only its types.
// It stops at the first error, which is the cause more often than the later ones.
func (p *Program) typeCheck(n *node, src sources, bodies bool) (*packages.Package, error) {
	pkg := *n.meta
	pkg.Fset = p.Fset
	mode := parser.SkipObjectResolution
	if bodies {
		mode |= parser.ParseComments
	}
	for _, name := range pkg.CompiledGoFiles {
		file, err := parser.ParseFile(p.Fset, name, src[name], mode)
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			err = list[0]
		}
		if err != nil {
			return nil, err
		}
		pkg.Syntax = append(pkg.Syntax, file)
	}

	pkg.Types = types.NewPackage(pkg.PkgPath, pkg.Name)
	if bodies {
		pkg.TypesInfo = newInfo(pkg.Syntax)
	}
	conf := &types.Config{Importer: n, Sizes: pkg.TypesSizes, IgnoreFuncBodies: !bodies}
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
