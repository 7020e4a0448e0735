// Package narrowing converts integers, by mistake or on purpose.
package narrowing

import (
	"math"
	"strconv"
)

func Port(text string) uint16 {
	n, _ := strconv.Atoi(text)
	return uint16(n) // expect: bug convert
}

func Signed(n uint64) (int64, bool) {
	if n > math.MaxInt64+1 {
		return 0, false
	}
	return int64(n), true // expect: bug convert
}

func OnlyCeiling(n int) int32 {
	if n > math.MaxInt32 {
		return math.MaxInt32
	}
	return int32(n) // expect: bug convert
}

func BothBounds(n int) int32 {
	if n < math.MinInt32 || n > math.MaxInt32 {
		return 0
	}
	return int32(n) // expect: safe convert
}

func Position(row []int) (out []uint8) {
	for i := range row {
		out = append(out, uint8(i)) // expect: bug convert
	}
	return out
}

func Prefixed(s string) []byte {
	return append([]byte{byte(len(s))}, s...) // expect: bug convert
}

func BigEndian(v uint32) []byte {
	return []byte{byte(v >> 24), byte(v >> 16), byte(v >> 8), byte(v)} // expect: quiet convert
}

func Varint(v uint64) (out []byte) {
	for ; v >= 0x80; v >>= 7 {
		out = append(out, byte(v)|0x80) // expect: quiet convert
	}
	return append(out, byte(v)) // expect: safe convert
}
