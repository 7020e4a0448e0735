package dev

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/go-aivet/aivet/"

// layers lists the stages from the bottom up. A package belongs to the longest entry that its path starts with.
var layers = [][]string{
	{"chcgen/chc", "internal/num", "internal/program/gotypes", "internal/program/graph"},
	{"domains"},
	{"internal/prove/transfer"},
	{"fixpoint"},
	{"internal/spec"},
	{"internal/program"},
	{"internal/prove", "internal/unit"},
	{"chcgen"},
	{"internal/refute"},
	{"passes/aispec", "passes/aiflow"},
	{"internal/tool/findings", "internal/tool/baseline", "internal/tool/known"},
	{"passes"},
	{"internal/tool"},
	{"cmd", "passes/goplshost", "examples"},
	{"internal/dev"},
}

func layerOf(path string) (layer int, ok bool) {
	longest := 0
	for i, entries := range layers {
		for _, entry := range entries {
			if strings.HasPrefix(path+"/", module+entry+"/") && len(entry) > longest {
				layer, longest = i, len(entry)
			}
		}
	}
	return layer, longest > 0
}

func TestImportsRunOneWay(t *testing.T) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedImports}, module+"...")
	if err != nil || len(pkgs) < len(layers) {
		t.Fatalf("loaded %d packages: %v", len(pkgs), err)
	}
	knowNothingOfGo := []string{"chcgen/chc", "domains", "fixpoint", "internal/num", "internal/prove/transfer"}
	for _, pkg := range pkgs {
		own, ok := layerOf(pkg.PkgPath)
		if !ok {
			t.Errorf("%s is in no layer", pkg.PkgPath)
		}
		for path := range pkg.Imports {
			if layer, _ := layerOf(path); layer > own {
				t.Errorf("%s imports %s, which is above it", pkg.PkgPath, path)
			}
			isAboutGo := path == "go/ast" || path == "go/types" || strings.HasPrefix(path, "golang.org/x/tools/")
			if isAboutGo && slices.Contains(knowNothingOfGo, strings.TrimPrefix(pkg.PkgPath, module)) {
				t.Errorf("%s imports %s, but should know nothing of Go", pkg.PkgPath, path)
			}
		}
	}
}
