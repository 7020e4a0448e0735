// Package counts computes a size, a divisor or a slot that can be zero or negative.
package counts

import (
	"bytes"
	"math/rand"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

func Mean(row []int) int {
	sum := 0
	for _, v := range row {
		sum += v
	}
	return sum / len(row) // expect: bug divide
}

func MeanOfPositive(row []int) int {
	sum, n := 0, 0
	for _, v := range row {
		if v > 0 {
			sum, n = sum+v, n+1
		}
	}
	return sum / n // expect: bug divide
}

func Share(weights []int) int {
	if len(weights) == 0 {
		return 0
	}
	total := 0
	for _, w := range weights {
		total += w
	}
	return 100 * weights[0] / total // expect: misuse divide
}

func Latency(samples map[string]time.Duration) (total time.Duration) {
	for _, d := range samples {
		total += d
	}
	return total / time.Duration(len(samples)) // expect: bug divide
}

func Scale(v, lo, hi int) int {
	if lo > hi {
		return 0
	}
	return 100 * (v - lo) / (hi - lo) // expect: bug divide
}

func Tick(done, total int) bool {
	if total <= 0 {
		return false
	}
	return done%(total/100) == 0 // expect: bug divide
}

func Pick(names []string) string {
	return names[rand.Intn(len(names))] // expect: bug call
}

func Jitter(d time.Duration) time.Duration {
	if d <= 0 {
		return 0
	}
	return time.Duration(rand.Int63n(int64(d / 2))) // expect: bug call
}

func Shard(shards []string, hash int32) string {
	if len(shards) == 0 {
		return ""
	}
	return shards[int(hash)%len(shards)] // expect: misuse index
}

func Bucket(key string) (counts [16]int) {
	var h int32
	for _, c := range key {
		h = h*1000003 + c
	}
	counts[h%16]++ // expect: bug index
	return counts
}

func Before(ring []int, at int) int {
	if at < 0 || at >= len(ring) {
		return 0
	}
	return ring[(at-1)%len(ring)] // expect: bug index
}

func Percentile(sorted []int, p float64) int {
	if len(sorted) == 0 || p < 0 || p > 1 {
		return 0
	}
	return sorted[int(p*float64(len(sorted)))] // expect: bug index
}

func Gaps(row []int) []int {
	return make([]int, len(row)-1) // expect: bug make
}

func Centre(s string, width int) string {
	return strings.Repeat(" ", (width-utf8.RuneCountInString(s))/2) + s // expect: bug call
}

func ZeroPad(n uint16) string {
	s := strconv.Itoa(int(n))
	return strings.Repeat("0", 3-len(s)) + s // expect: bug call
}

func Bar(done, total int) []byte {
	if total <= 0 || done < 0 {
		return nil
	}
	filled := done * 10 / total
	return bytes.Repeat([]byte{' '}, 10-filled) // expect: bug call
}

func Placeholders(args []int) string {
	return strings.Repeat("?,", len(args)-1) + "?" // expect: bug call
}

func RightAlign(key []byte) (out [8]byte) {
	copy(out[len(out)-len(key):], key) // expect: bug slice
	return out
}

func Short(n uint32) string {
	return strconv.FormatUint(uint64(n), 16)[:4] // expect: bug slice
}

func Mask(prefix uint8) uint32 {
	return 1 << (32 - int(prefix)) // expect: quiet shift
}

func Backoff(tries []error) int {
	return 1 << (len(tries) - 1) // expect: bug shift
}
