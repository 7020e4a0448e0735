// Package library holds aivet's contracts for the standard library.
package library

import (
	"go/types"

	"github.com/go-aivet/aivet/internal/annot"
)

// Contract returns the built-in contract of a function, method or interface method, or nil.
// It is quick for a function that has none, and safe for concurrent use.
func Contract(fn *types.Func) *annot.Contract { return nil }
