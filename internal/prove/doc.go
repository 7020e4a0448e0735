// Package prove groups what surrounds the solver: the meaning of a clause's expressions
// (transfer), the settings (options), what importers are told (summary), the clauses in
// a form for other solvers (smt), and the outcome (verdict).
//
// Its neighbours num and unit belong here too. They stand apart because the exported
// API names their types, which would change if they moved.
package prove
