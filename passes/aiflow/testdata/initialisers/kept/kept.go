// Package kept reads a table before it is initialised, when another package calls what it was given earlier.
package kept

import "verdicts/initialisers/registry"

type plugin struct{}

func (plugin) Size() int { return size() }

func size() int { return sizes[3] } // open: it panics as the program starts

var _, _ = registry.Set(plugin{}), 0

var _ = registry.Total()

var sizes = make([]int, 4)
