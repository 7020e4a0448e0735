// Package messages has one diagnostic of each wording. They are in ../messages.golden.
package messages

import (
	"encoding/binary"
	"strings"

	"example/calls/lib"
)

func Key(s string) string { return s[:strings.Index(s, "=")] }

func Sum(row []int) (sum int) {
	for i := 0; i <= len(row); i++ {
		sum += row[i]
	}
	return sum
}

func OneCause(b []byte, wide bool) byte {
	if len(b) < 2 {
		return 0
	}
	if wide {
		return b[3]
	}
	return b[2]
}

func Late(s string, i uint8) bool { return s[i] == ' ' && int(i) < len(s) }

func Wraps(b []byte, at, n uint8) []byte {
	if int(at+n) > len(b) {
		return nil
	}
	return b[at : at+n]
}

func Mean(sum int, row []int) int { return sum / len(row) }

func Always(row []int) int { return row[len(row)] }

func Short(b []byte) uint32 {
	if len(b) < 3 {
		return 0
	}
	return binary.BigEndian.Uint32(b)
}

func third(row []int) int { return row[2] }

func Third(row []int) int { return third(row) }

func Pair() int { return third([]int{1, 2}) }

func Imported(sum int, row []int) int { return lib.Ratio(sum, len(row)) }

func Narrow(n int) uint8 { return uint8(min(n, 100)) }

//ai:ensures result > 0
func Size(s string) int { return len(s) }

//ai:ensures result >= 0
func Square(n int16) float64 { return float64(n) * float64(n) }

//ai:option strict
func Strict(row []int, next func() chan int) int {
	if i := <-next(); i >= 0 && i <= len(row) {
		return row[i]
	}
	return 0
}

func Stale(row []int) int {
	//ai:ignore index nothing is indexed any more
	return len(row)
}
