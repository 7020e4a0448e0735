// Package printed reads a table before it is initialised, when fmt finds a method by reflection.
package printed

import "fmt"

type plugin struct{}

func (plugin) Size() int { return size() }

func size() int { return sizes[3] } // open: it panics as the program starts

func (p plugin) String() string { return fmt.Sprint(p.Size()) }

var _ = fmt.Sprint([]struct{ P plugin }{{}})

var sizes = make([]int, 4)
