// Package initialisers has a variable that is changed before the statement that seems to initialise it.
package initialisers

var four [4]int

type bumper struct{}

func (bumper) bump() int {
	changed = 4
	return 0
}

var hidden interface{ bump() int } = bumper{}

var (
	_       = hidden.bump()
	changed = 3
	fixed   = 3
	_       = four[fixed]   // proved
	_       = four[changed] // open: it panics as the program starts
)
