// Package user inherits the specs of the package that it imports.
package user

import (
	_ "verdicts/annotations"
	"verdicts/annotations/lib"
)

func Specified(p []byte) byte {
	n := new(lib.File).Fill(p)
	_ = p[:n]   // proved
	return p[n] // fails
}
