package outer

import "example/trees/middle"

var colour, ring, table = middle.Colour, middle.Ring, middle.Table
