package annot

// This file reads specs that come from no source file: those of the standard library.

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
)

// A Builtin is the text of a spec: the //ai:spec line, then the contract's lines.
type Builtin []string

// Check returns b as the contract of fn, less the lines that the error describes.
// Conditions may use the names of fn's package, with or without its name.
func (b Builtin) Check(fn *types.Func) (*Contract, error) {
	h, err := b.header()
	if err != nil {
		return nil, err
	}
	e := builtinEnv(fn.Pkg())
	if p := e.bindSpec(h, fn); p != nil {
		return nil, lineError(b[0], p)
	}
	e.contract.Builtin = true
	for _, text := range b[1:] {
		d, p := standalone(text)
		var line *Line
		if p == nil {
			line, p = e.contractLine(d)
		}
		if p != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", fn.FullName(), lineError(text, p)))
			continue
		}
		line.Pos, line.End = token.NoPos, token.NoPos
		e.contract.Lines = append(e.contract.Lines, line)
	}
	return e.contract, err
}

func (b Builtin) header() (*header, error) {
	d, p := standalone(b[0])
	if p != nil {
		return nil, lineError(b[0], p)
	}
	h, p := parseHeader(d.args)
	if p == nil && len(h.path) < 2 {
		p = problemAt(d.args, "the name lacks its package")
	}
	return h, lineError(b[0], p)
}

func builtinEnv(pkg *types.Package) *env {
	return &env{
		Config: &Config{Fset: token.NewFileSet(), Pkg: pkg},
		scope:  pkg.Scope(),
		bound:  map[string]types.Object{pkg.Name(): types.NewPkgName(token.NoPos, pkg, pkg.Name(), pkg)},
	}
}

// standalone parses a line at positions that are its columns.
func standalone(text string) (directive, *problem) {
	if !isDirective(text) {
		return directive{}, problemAt(span{text, 1}, "not an annotation")
	}
	return parseDirective(&ast.Comment{Slash: 1, Text: text})
}

func lineError(text string, p *problem) error {
	if p == nil {
		return nil
	}
	return fmt.Errorf("%s: column %d: %s", text, p.Pos, p.Message)
}
