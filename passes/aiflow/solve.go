package aiflow

import (
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/unit"
)

// solve solves a package's clauses, and withdraws the candidate invariants that cannot be proved.
func solve(u *unit.Unit, opts fixpoint.Options) *fixpoint.Result {
	var hypotheses []fixpoint.Hypothesis
	for _, c := range u.Candidates {
		if c.Failed {
			c.Withdraw()
		} else {
			hypotheses = append(hypotheses, fixpoint.Hypothesis{Site: c.Site, Users: c.Users, Testers: c.Testers, Withdraw: c.Withdraw})
		}
	}
	return fixpoint.SolveAssuming(u.Program, hypotheses, opts)
}
