// Package assigned reads a table before it is initialised, when another package calls what was put in its variable.
package assigned

import "verdicts/initialisers/registry"

type plugin struct{}

func (plugin) Size() int { return size() }

func size() int { return sizes[3] } // open: it panics as the program starts

func install() bool {
	registry.Default = plugin{}
	return true
}

var _ = install()

var _ = registry.Total()

var sizes = make([]int, 4)
