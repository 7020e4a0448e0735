package library

import (
	"go/token"
	"go/types"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

func TestEveryContractLoads(t *testing.T) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes}, Packages()...)
	if err != nil || packages.PrintErrors(pkgs) > 0 {
		t.Fatalf("loading failed: %v", err)
	}
	for _, pkg := range pkgs {
		contracts, err := Check(pkg.Types)
		if err != nil || len(contracts) == 0 {
			t.Errorf("%s has %d contracts: %v", pkg.PkgPath, len(contracts), err)
		}
		for _, want := range contracts {
			if got := Contract(want.Func); got == nil || !got.Builtin || len(got.Lines) != len(want.Lines) {
				t.Errorf("Contract(%s) = %+v", want.Func.FullName(), got)
			}
		}
	}
}

func TestLookalikeHasNoContract(t *testing.T) {
	pkg := types.NewPackage("example.com/strings", "strings")
	vars := func(kinds ...types.BasicKind) (vars []*types.Var) {
		for _, kind := range kinds {
			vars = append(vars, types.NewParam(token.NoPos, pkg, "", types.Typ[kind]))
		}
		return vars
	}
	sig := types.NewSignatureType(nil, nil, nil, types.NewTuple(vars(types.String, types.String)...), types.NewTuple(vars(types.Int)...), false)
	if c := Contract(types.NewFunc(token.NoPos, pkg, "Index", sig)); c != nil {
		t.Errorf("got a contract for %s", c.Func.FullName())
	}
}

func TestMalformedFile(t *testing.T) {
	for text, want := range map[string]string{
		"//ai:trust ensures true":          "not part of a spec",
		"//ai:spec p.F()\nensures true":    "not part of a spec",
		"//ai:spec p.F()\n//ai:spec p.F()": "a second spec for F",
		"//ai:spec F()":                    "lacks its package",
	} {
		if err := splitSpecs(text).err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}
