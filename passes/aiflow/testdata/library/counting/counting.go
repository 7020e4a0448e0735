// Package counting has a Swap that is also called directly. It must keep the invariant: sort calls it too, and restores nothing.
package counting

import "sort"

//ai:invariant 0 <= swaps && swaps < 4 // open
type counting struct {
	a     []int
	swaps int
}

func (c *counting) Len() int           { return len(c.a) }
func (c *counting) Less(i, j int) bool { return true }
func (c *counting) Swap(i, j int)      { c.swaps += 3 }

func Sort(a []int) {
	c := &counting{a: a}
	c.Swap(0, 0)
	c.swaps = 0
	sort.Sort(c)
}
