// Package refute groups the search for failing inputs: the exact form of Go code,
// the interpreter that runs it, and the search that chooses what to run.
package refute

import (
	"go/types"
	"weak"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Subject is what the prover leaves for the search of one package. It is the
// result of the aiflow analyzer, and keeps no SSA alive, so it is cheap to keep.
type Subject struct {
	Verdicts *verdict.Package

	// SSA is the prover's. The search tends to come right after it, and seldom has to build it again.
	SSA weak.Pointer[ssa.Package]

	Imports exact.Imports // the code of imported functions
	Clues   []*clue.Clue  // where to look

	// Relaying names the imported functions that have an unstated precondition: see [clue.Relays].
	Relaying map[*types.Package][]string
}
