// Package branch reads a table before it is initialised, on the right of ||.
package branch

type plugin struct{}

func (plugin) Size() int { return size() }

func size() int { return sizes[3] } // open: it panics as the program starts

var Forced bool

var _ = Forced || interface{ Size() int }(plugin{}).Size() > 0

var sizes = make([]int, 4)
