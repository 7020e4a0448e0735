// Package aifindings defines an Analyzer that turns verdicts into diagnostics, and reports aivet's own errors.
//
// # Analyzer aifindings
//
// For each site that aiflow left open, it looks for an input that fails there.
// It then applies the flags, //ai:option, //ai:ignore and aivet.baseline. The
// analyzers aiassert, aibounds, aiarith, aiconv and ainil require it, and each
// reports the diagnostics of its own kinds.
//
// It reports only what went wrong in aivet, in the category "internal": an
// internal error, and a baseline that cannot be read. List it in a driver
// beside the others, or those go unsaid.
package aifindings

import "github.com/go-aivet/aivet/internal/tool/findings"

// Analyzer reports internal errors. Its result is for aivet's other analyzers.
var Analyzer = findings.Analyzer
