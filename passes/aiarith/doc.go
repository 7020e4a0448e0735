// Package aiarith defines an Analyzer that reports integer operations that panic.
//
// # Analyzer aiarith
//
// aiarith: report division by zero and negative shift counts
//
// By default it reports an operation that always panics, and one that
// panics on some input where the code itself shows the slip:
//
//	next := pool[turn%len(pool)] // the pool can be empty
//
// The message then has a call that triggers the panic.
//
// With -strict it reports every such operation that is not proved safe.
package aiarith
