package unit

import (
	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A Fact is what an importer learns of a function. It holds no position, so
// that an edit that changes no meaning changes no fact.
type Fact struct {
	Effects effects.Summary

	// Clauses is a program whose first procedure is the function's. It may be empty.
	Clauses  string
	In, Out  []Slot
	Contract bool         // a user wrote some of it
	Demands  []Demand     // none, or one for each chc.Status
	Sites    []RemoteSite // indexed by the sites in Clauses
}

// A RemoteSite describes a site in the clauses of a Fact.
type RemoteSite struct {
	Kind  verdict.Kind
	Parts []string
}

// A Spec is an //ai:spec contract, as importers see it.
type Spec struct {
	Func   string // its types.Func.FullName
	Origin string // the path of the package that states it
	Fact   Fact
}

// HasDemands reports whether the routine has a precondition.
func (r *Routine) HasDemands() bool {
	return r.Proc != nil && r.Proc.Requires != [chc.NumStatuses]*chc.Expr{}
}

// EachSite calls f with each site in the body of proc, so that it can renumber them.
func EachSite(proc *chc.Proc, f func(*chc.Site)) {
	seen := map[*chc.Literal]bool{}
	visit := func(site *chc.Site) {
		if *site != chc.NoSite {
			f(site)
		}
	}
	for _, b := range proc.Blocks {
		b.Literals(func(l *chc.Literal) {
			if seen[l] {
				return
			}
			if seen[l] = true; l.Kind == chc.Test {
				visit(&l.Site)
			}
			for i := 0; l.Callee != nil && i < len(l.Duties); i++ {
				visit(&l.Duties[i])
			}
		})
	}
}
