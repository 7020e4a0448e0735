package middle

import "example/trees/inner"

var (
	Ring   inner.Ring[int8]
	Colour inner.Colour
	Table  inner.Table
)
