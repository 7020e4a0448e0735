package explain

// This file explains a type.

import (
	"cmp"
	"fmt"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/internal/tool/report"
)

func isType(pkg *driver.Package, name string) bool {
	_, ok := pkg.Types.Scope().Lookup(name).(*types.TypeName)
	return ok
}

// explainType lists a type's declared invariants, with the places that may break them, and then those that were inferred.
func explainType(prog *driver.Program, pkg *driver.Package, name string) (string, error) {
	prog.Options.Detail = true
	pkg, err := prog.Reanalyze(pkg, analyzers, nil)
	if err != nil {
		return "", err
	}
	obj := pkg.Types.Scope().Lookup(name)
	at := pkg.Fset.Position(obj.Pos())
	var declared, inferred strings.Builder
	for _, s := range driver.Result[*findings.Result](pkg, findings.Analyzer).Sites {
		if s.Invariant != obj {
			continue
		}
		fmt.Fprintf(&declared, "  %-7s  %s\n", s.Status, strings.TrimPrefix(s.Line.Text, "//ai:"))
		for _, o := range s.Unmet() {
			at := pkg.Fset.Position(o.Pos)
			fmt.Fprintf(&declared, "%11s%s:%d, in %s: %s\n", "", report.ShortName(at.Filename), at.Line, o.Func.Name,
				cmp.Or(o.Cause, "needs "+cmp.Or(strings.Join(o.Needs, ", "), s.Line.Post.Text)))
		}
	}
	for _, named := range pkg.Verdicts().Types {
		if named.Name == obj {
			fmt.Fprintf(&inferred, "  %s\n", strings.Join(named.Inferred, "\n  "))
		}
	}
	return fmt.Sprintf("%s.%s (%s:%d)\n\ndeclared invariants\n%s\ninferred invariants\n%s", pkg.PkgPath, name, report.ShortName(at.Filename), at.Line,
		cmp.Or(declared.String(), "  none\n"), cmp.Or(inferred.String(), "  none\n")), nil
}
