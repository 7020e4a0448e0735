package interp_test

// The tests of symbolic runs parse this file. Each function has two numbers and a text as its input.

import (
	"encoding/binary"
	"strconv"
	"strings"
)

var cells [4]int

func twoEquations(x, y int, _ string) int {
	if 3*x+y == 100003 && x-y == 777 {
		return cells[x]
	}
	return 0
}

func packedFields(_, _ int, s string) int {
	b := []byte(s)
	if len(b) >= 4 && b[0]>>4 == 9 && b[0]&0x0e == 6 && binary.BigEndian.Uint16(b[1:]) == 0xbeef {
		return len(b[4:][:b[3]%7*40])
	}
	return 0
}

func parsedNumber(x, _ int, s string) int {
	n, err := strconv.Atoi(s[1:])
	if err != nil || x < 50 {
		return 0
	}
	return 1 / (7*n - x - 1000)
}

func shortGuard(i, _ int, s string) int {
	if len(s)-i < 0 {
		return 0
	}
	return int(s[i])
}

func untestedResult(_, _ int, s string) int { return int(s[strings.IndexByte(s, '=')]) }

func missingEntry(k, _ int, _ string) int { return *map[int]*int{}[k] }

func wrappedSum(x, y int, _ string) int { return cells[int8(x)+int8(y)] }
