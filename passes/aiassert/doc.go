// Package aiassert defines an Analyzer that reports annotations and preconditions that do not hold.
//
// # Analyzer aiassert
//
// aiassert: report assertions, contracts and library preconditions that do not hold
//
// A check annotation is reported if it is false or not proved, and a trust
// or a sample only if it is false. With -strict, a trust that is not proved
// is reported too. A precondition is reported at the call:
//
//	//ai:requires n > 0
//	func Mean(sum, n int) int
//
//	Mean(total, len(rows)) // rows can be empty
//
// A precondition of the standard library, such as the count of
// strings.Repeat, is treated like a panic: by default it is reported only
// if the call always breaks it, or with an input that does.
package aiassert
