//go:build go1.21

package traps

// Before Go 1.22, all the rounds of a loop share its variable.

func SharedLoopVariable() int {
	var last func() int
	for i := 0; i < 4; i++ {
		last = func() int {
			return four[i] // fails
		}
	}
	return last()
}

func SharedRangeVariable() int {
	var first *int
	for _, x := range []int{0, 4} {
		if first == nil {
			first = &x
		}
	}
	return four[*first] // fails
}
