package aiflow

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

// A focus holds the sites that the user is told of if they stay open. Only those are worth a second attempt.
type focus struct {
	checks   []*unit.Check
	listsAll bool
}

func (f focus) Has(id chc.Site) bool {
	site := f.checks[id].Site
	switch {
	case site == nil: // a candidate invariant, on which any other site may rest
		return true
	case f.listsAll || site.Func.Options.Strict:
		return true
	case site.Kind == verdict.Convert:
		return site.Func.Options.Convert
	case site.Kind == verdict.Call:
		return site.Duty == nil || !site.Duty.Builtin
	}
	return site.Kind == verdict.Assert
}
