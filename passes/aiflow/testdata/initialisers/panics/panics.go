// Package panics reads a table before it is initialised, on a path of another package that does not return.
package panics

import "verdicts/initialisers/registry"

type plugin struct{}

func (plugin) Size() int { return size() }

func size() int { return sizes[3] } // open: it panics as the program starts

var _ = registry.Must(plugin{})

var sizes = make([]int, 4)
