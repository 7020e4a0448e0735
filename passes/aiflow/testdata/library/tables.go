package library

// How much of a table stays as its initialiser left it.

import (
	"bytes"
	"slices"
)

var (
	digits  = []byte{0, 1, 3}
	trimmed = []byte{0, 1, 3}
	rows    = [][]int{{1, 2}, {3, 0, 1}}
	mode    = 1
	level   int
)

func sum(b []byte) (n int) {
	for _, c := range b {
		n += int(c)
	}
	return n
}

func ReadOnly(b []byte) int {
	if slices.Contains(digits, 7) || string(digits) == "" || sum(digits) == 0 {
		return 0
	}
	copy(bytes.TrimSpace(trimmed), b)
	return four[digits[1]] + four[trimmed[1]] // proved, proved, fails, proved
}

func Rows(n int) int {
	rows[0][1] = n          // proved: the rows keep their lengths
	return four[rows[0][1]] // fails, proved, proved
}

func Assigned(high bool) int {
	n := four[mode] + four[level] // proved, fails
	if level = 2; high {
		mode, level = 3, 4
	}
	return n
}

type op uint8

const opNames = "addsubmul"

var opOffsets = [...]uint8{0, 3, 6, 9}

func OpName(i op) string {
	if 1 <= i && i <= 3 {
		i -= 1
		return opNames[opOffsets[i]:opOffsets[i+1]] // proved
	}
	return ""
}
