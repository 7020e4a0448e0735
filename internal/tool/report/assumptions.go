package report

import (
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/passes/aispec"
)

// An assumption is an annotation that the analysis used without having proved it.
type assumption struct {
	At        Place
	Text, Why string
}

func because(line *annot.Line) string {
	if line.Because == "" {
		return ""
	}
	return "because " + line.Because
}

// assumptions lists those of one package, by position.
func assumptions(pkg *driver.Package, sites []*findings.Site) []assumption {
	var list []assumption
	add := func(line *annot.Line, why string) {
		list = append(list, assumption{placeOf(pkg, line.Pos), line.Text, why})
	}

	proved := make(map[*annot.Line]bool)
	for _, s := range sites {
		if s.Line != nil {
			proved[s.Line] = !s.Status.Open()
		}
		if d := s.Duty; d != nil && s.Status.Open() && !d.Builtin && d.Status == annot.Check {
			list = append(list, assumption{placeOf(pkg, s.Pos), d.Text, "precondition of " + d.Callee.Name() + ", not proved here"})
		}
	}
	closed := make(map[*types.Func]bool)
	for _, fn := range pkg.Verdicts().Funcs {
		closed[fn.Object] = !fn.Open
	}
	consider := func(owner *types.Func, lines ...*annot.Line) {
		for _, line := range lines {
			demands := line.Pre != nil && line.Form != annot.Ensures
			switch {
			case line.Status == annot.Sample:
			case line.Status == annot.Trust && (demands || !proved[line]):
				add(line, strings.TrimSpace("trusted "+because(line)))
			case line.Post != nil && !proved[line]:
				add(line, "check not proved")
			case demands && !closed[owner]:
				add(line, "left to outside callers")
			}
		}
	}

	set := driver.Result[*annot.Set](pkg, aispec.Analyzer)
	for _, contract := range slices.Concat(set.Contracts, set.Specs) {
		consider(contract.Func, contract.Lines...)
	}
	for _, operator := range set.Operators {
		consider(nil, operator.Lines...)
	}
	for _, invariant := range set.Types {
		consider(nil, invariant.Lines...)
	}
	for _, point := range set.Points {
		consider(nil, point.Line)
	}
	slices.SortStableFunc(list, func(a, b assumption) int { return comparePlaces(a.At, b.At) })
	return list
}
