// Package refute groups the search for failing inputs: the exact form of Go code,
// the interpreter that runs it, and the search that chooses what to run.
package refute

import (
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
)

// A Subject is what the prover leaves for the search of one package. It is the
// result of the aiflow analyzer, and holds no SSA, so it is cheap to keep.
type Subject struct {
	Verdicts *verdict.Package
	Imports  exact.Imports // the code of imported functions
	Clues    []*clue.Clue  // where to look
}
