package fuzz

// This file makes campaigns of the fuzz functions that a package has already.

import (
	"go/ast"
	"go/types"
	"maps"
	"path/filepath"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
)

// ownCampaigns returns one for each fuzz function that is safe and reaches an open site. They share their files.
func (s *Session) ownCampaigns(pkg *packages.Package) (list []*campaign, err error) {
	var fuzzers, mains []*ssa.Function
	var variants []*types.Package
	files := overlay{}
	for _, file := range s.src.testFiles(pkg.PkgPath) {
		variants = append(variants, file.pkg.Types)
		if err := files.guardFuzzCalls(s.src, file, s.Program.ReadFile, s.build.SupportPath); err != nil {
			return nil, err
		}
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Recv == nil {
				switch fn := s.src.ssa.Package(file.pkg.Types).Func(decl.Name.Name); {
				case isTestFunc(fn, "Fuzz", "*testing.F"):
					fuzzers = append(fuzzers, fn)
				case isTestFunc(fn, "TestMain", "*testing.M"):
					mains = append(mains, fn)
				}
			}
		}
	}
	if fuzzers == nil {
		return nil, nil
	}
	maps.Copy(files, s.instrumented)
	g, initHazard := newGraph(s.src, s.table.sitesOf, variants)
	if g != nil {
		g.prepare(append(fuzzers, mains...))
	}
	for _, fn := range fuzzers {
		c, hazard := s.newCampaign(pkg, fn.Name(), files), "during initialisation, "+initHazard
		if g != nil {
			c.sites, hazard = g.sites(fn), g.hazard(append(mains, fn)...)
		}
		if hazard != "" {
			s.result.LeftOut = append(s.result.LeftOut, LeftOut{pkg.Name + "." + fn.Name(), hazard})
		} else if c.sites.len() > 0 {
			list = append(list, c)
		}
	}
	return list, nil
}

func isTestFunc(fn *ssa.Function, prefix, param string) bool {
	return fn != nil && strings.HasPrefix(fn.Name(), prefix) && fn.Signature.Params().Len() == 1 && fn.Signature.Params().At(0).Type().String() == param
}

// copyTestdata gives a fuzz function, in the scratch directory, the small files that it may read and its own corpus.
func (c *campaign) copyTestdata() error {
	for _, name := range testdata(c.pkg.Dir) {
		if content, ok := readSmall(filepath.Join(c.pkg.Dir, name)); ok {
			if err := writeFile(filepath.Join(c.dir, name), content); err != nil {
				return err
			}
		}
	}
	return nil
}
