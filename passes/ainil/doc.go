// Package ainil defines an Analyzer that reports uses of nil and type assertions that fail.
//
// # Analyzer ainil
//
// ainil: report nil dereferences, writes to nil maps and type assertions that fail
//
// By default it reports an operation that always panics, and one that panics
// on some input through the code's own fault:
//
//	u, err := url.Parse(s)
//	if err != nil {
//		log.Print(err)
//	}
//	return u.Host // u is nil after an error
//
// The message then has a call that triggers the panic. To pass nil for a
// receiver or an argument is the caller's mistake, and is reported at a call
// that does it.
//
// With -strict and -nil together, it reports every such operation that is not
// proved safe.
package ainil
