// Package aibounds defines an Analyzer that reports indices, slice bounds and sizes that are out of range.
//
// # Analyzer aibounds
//
// aibounds: report indices, slice bounds and make sizes that are out of range
//
// By default it reports an operation that always panics, and one that
// panics on some input where the code itself shows the slip:
//
//	for i := 0; i <= len(row); i++ {
//		sum += row[i] // the loop's bound is too weak
//	}
//
//	key := s[:strings.Index(s, "=")] // -1 if there is no match
//
// The message then has a call that triggers the panic. A function that
// only expects something of its arguments is left alone, but a call that
// breaks the expectation is reported.
//
// With -strict it reports every such operation that is not proved safe.
package aibounds
