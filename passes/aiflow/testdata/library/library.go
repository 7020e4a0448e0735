// Package library uses the built-in contracts. In each function the last site is unsafe.
package library

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand/v2"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

var four [4]int

func Index(s, sep string) byte {
	i := strings.Index(s, sep)
	if i < 0 {
		return 0
	}
	_, _ = s[:i], s[i+len(sep):] // proved
	return s[i]                  // fails: sep may be empty
}

func IndexInSuffix(b []byte, i int) byte {
	if i < 0 || i > len(b) {
		return 0
	}
	j := bytes.IndexByte(b[i:], '=') // proved
	if j >= 0 {
		return b[i+j] // proved
	}
	return b[i+j] // fails
}

func Affixes(s string) string {
	if strings.HasPrefix(s, "'") && strings.HasSuffix(s, "'") {
		_ = s[1:]              // proved
		return s[1 : len(s)-1] // fails: the two may overlap
	}
	return s
}

func Split(s, sep string) string {
	_ = strings.Split(s, ",")[0]    // proved
	return strings.Split(s, sep)[0] // fails
}

func Repeat(n int8) string {
	if n >= 0 {
		return strings.Repeat(" ", int(n)) // proved
	}
	return strings.Repeat(" ", int(n)+1) // fails
}

func Decode(s string) byte {
	_, n := utf8.DecodeRuneInString(s)
	_ = s[n:]     // proved
	return s[n-1] // fails
}

func Itoa(n int) byte {
	s := strconv.Itoa(n)
	c := s[0]       // proved
	return c + s[1] // fails
}

func Search(a []int, x int) int {
	i := sort.SearchInts(a, x)
	_ = a[:i] // proved
	if j, found := slices.BinarySearch(a, x); found {
		return a[j] // proved
	}
	return a[i] // fails
}

func Bits(x uint8) int {
	var table [8]int
	if x != 0 {
		return table[bits.TrailingZeros8(x)] // proved
	}
	return table[bits.TrailingZeros8(x)] // fails
}

func Random(a []int) int {
	if len(a) > 0 {
		return a[rand.IntN(len(a))] // proved
	}
	return rand.IntN(cap(a)) // fails
}

func Binary(b []byte) uint32 {
	if len(b) < 3 {
		return 0
	}
	_ = binary.BigEndian.Uint16(b[1:]) // proved
	return binary.BigEndian.Uint32(b)  // fails
}

func Hex(src []byte) {
	hex.Encode(make([]byte, hex.EncodedLen(len(src))), src) // proved
	hex.Encode(make([]byte, len(src)), src)                 // fails, proved
}

func read(r io.Reader, buf []byte) byte {
	n, _ := r.Read(buf)
	_ = buf[:n]     // proved
	return buf[n-1] // fails
}

func Read(s string, buf []byte) byte { return read(strings.NewReader(s), buf) }

var errEmpty = errors.New("empty")

func nonEmpty(s string) error {
	if s == "" {
		return errEmpty
	}
	return nil
}

func Errors(s string) byte {
	if nonEmpty(s) != nil {
		return 0
	}
	c := s[0]       // proved
	return c + s[1] // fails
}

type Shared struct {
	mu sync.Mutex
	at int
}

func Lock() int {
	s, ready := new(Shared), make(chan bool)
	s.mu.Lock()
	go func() {
		<-ready
		s.at = 4
		s.mu.Unlock()
	}()
	s.at = 0
	close(ready)
	s.mu.Lock()
	return four[s.at] // fails
}

func Atomic(s *Shared, written *atomic.Bool) int {
	s.at = 0
	if written.Load() {
		return four[s.at] // open: another goroutine may have written it
	}
	return 0
}

func Callback(s string) int {
	i := 0
	strings.IndexFunc(s, func(rune) bool {
		i = 4
		return false
	})
	return four[i] // fails
}

type sink struct{ at int }

func (s *sink) Write(p []byte) (int, error) {
	s.at = 4
	return len(p), nil
}

func MethodCalledByLibrary() int {
	s := new(sink)
	s.at = 0
	io.WriteString(s, "x")
	return four[s.at] // fails
}

func ElementsWrittenByLibrary(which uint8) int {
	a, b := []int{4, 0}, []byte{0, 0}
	a[1], b[1] = 0, 0 // proved
	switch which % 3 {
	case 0:
		slices.Reverse(a)
		return four[a[1]] // fails, proved
	case 1:
		binary.BigEndian.PutUint16(b, 4) // proved
		return four[b[1]]                // fails, proved
	}
	strconv.AppendInt(b[:0], 11, 10) // proved
	return four[b[1]]                // fails, proved
}

func Less(a, b []int) {
	sort.Slice(a, func(i, j int) bool {
		if a[i] != a[j] { // proved
			return false
		}
		return b[i] < 0 // fails
	})
}

func LessShortens(a []int) {
	sort.Slice(a, func(i, j int) bool {
		less := a[i] < 0 // fails
		a = nil
		return less
	})
}

func LessSeesSwaps() {
	rows := [][]int{{1}, nil, nil}
	if len(rows[0]) > 0 { // proved
		sort.Slice(rows, func(i, j int) bool {
			return rows[0][0] > 0 // proved, fails
		})
	}
}

func SearchUpToLength(a []int) int {
	_ = sort.Search(len(a), func(i int) bool { return a[i] > 0 })      // proved
	return sort.Search(len(a)+1, func(i int) bool { return a[i] > 0 }) // fails
}

type noisy int

var printed int

func (noisy) String() string {
	printed = 4
	return ""
}

func Formatting(n int) int {
	printed = 0
	_ = fmt.Sprint(n)
	x := four[printed] // proved
	_ = fmt.Sprint([]noisy{1})
	return x + four[printed] // fails
}
