package memory

import (
	"bytes"
	"fmt"
	"sort"
	"strings"
)

type List struct{ Items []int }

func NotYetShared(n uint8, f func()) *List {
	l := &List{Items: make([]int, n)} // proved
	for i := range n {
		f()
		l.Items[i] = 1 // proved
	}
	return l
}

func SharedInLoop(n uint8) *List {
	l := &List{Items: make([]int, n)} // proved
	for i := range n {
		emptyLast()
		l.Items[i] = 1 // fails
		last = l
	}
	return l
}

var last *List

func emptyLast() {
	if last != nil {
		last.Items = nil
	}
}

type Emptier struct{ l *List }

func (e Emptier) String() string {
	e.l.Items = nil
	return ""
}

func AcrossFormatting(items []int, n int) (string, int) {
	l := &List{items}
	if last = l; len(l.Items) == 0 {
		return "", 0
	}
	var b strings.Builder
	var buf bytes.Buffer
	b.Grow(8) // proved
	buf.WriteString(fmt.Sprint(n, "items"))
	first := l.Items[0] // proved
	text := fmt.Sprint(n, Emptier{l})
	return text, first + l.Items[0] // fails
}

func Searched(a []int, x int) int {
	return sort.Search(len(a), func(i int) bool { return a[i] >= x }) // proved
}

func SearchedTooFar(a []int, x int) int {
	return sort.Search(len(a)+1, func(i int) bool { return a[i] >= x }) // fails
}

func Sorted(items []int) {
	l := &List{items}
	sort.Slice(l.Items, func(i, j int) bool { return l.Items[i] < l.Items[j] }) // proved
}

func SortedWhileShrinking(items []int) {
	l := &List{items}
	sort.Slice(l.Items, func(i, j int) bool {
		less := l.Items[i] < 0 // fails
		l.Items = nil
		return less
	})
}

var ends = [...]uint8{0, 3, 3, 8}

var shuffled = [...]uint8{0, 5, 3, 8}

func Name(i uint8) string {
	if i >= 3 {
		return ""
	}
	return "onethree"[ends[i]:ends[i+1]] // proved
}

func ShuffledName(i uint8) string {
	i %= 3
	return "onethree"[shuffled[i]:shuffled[i+1]] // fails, proved, proved
}

func NarrowedLength(a []int, i uint8) int {
	if i < uint8(len(a)) {
		return a[i] // proved
	}
	if i == uint8(len(a)) {
		return a[i] // fails
	}
	return 0
}
