// Package calls breaks what a callee expects without saying so.
package calls

import (
	"strings"

	"example/calls/lib"
)

func third(row []int) int { return row[2] }

func Pair() int {
	return third([]int{1, 2}) // expect: bug index
}

func AtLeastTwo(row []int) int {
	if len(row) < 2 {
		return 0
	}
	return third(row) // expect: bug index
}

func word(b []byte) int { return int(b[0])<<8 | int(b[1]) }

func Zero() int { return word([]byte{0, 0}) }

func field(b []byte, at int) int { return word(b[at:]) }

func Port(b []byte) int {
	if len(b) < 3 {
		return 0
	}
	return field(b, 2) // expect: bug index
}

func End(row []int) int {
	return lib.At(row, len(row)) // expect: bug index
}

func None() int {
	return lib.Last(nil) // expect: bug index
}

func Mean(sum int, row []int) int {
	return lib.Ratio(sum, len(row)) // expect: bug divide
}

func Lookup(row []int, x int) int {
	return row[lib.Find(row, x)] // expect: bug index
}

// A helper with one caller has the diagnostic itself.
func initial(s string) byte { return s[0] } // expect: bug index

func Initials(name string) (out []byte) {
	for _, part := range strings.Split(name, " ") {
		out = append(out, initial(part))
	}
	return out
}

func Closure(row []int) int {
	get := func(i int) int { return row[i] } // expect: bug index
	sum := 0
	for i := 0; i <= len(row); i++ {
		sum += get(i)
	}
	return sum
}

func Nth[T any](row []T, i int) (zero T) {
	if i < 0 || i > len(row) {
		return zero
	}
	return row[i] // expect: bug index
}

func inRange(row []int, i int) bool { return i >= 0 && i <= len(row) }

func Checked(row []int, i int) int {
	if !inRange(row, i) {
		return 0
	}
	return row[i] // expect: bug index
}
