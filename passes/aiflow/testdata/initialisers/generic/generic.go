// Package generic reads a table before it is initialised, through a type parameter.
package generic

import "verdicts/initialisers/registry"

type plugin struct{}

func (plugin) Size() int { return size() }

func size() int { return sizes[3] } // open: it panics as the program starts

var _ = registry.Zero[plugin]()

var sizes = make([]int, 4)
