// Operations has each kind of site, in the shapes that are awkward to rewrite.
// All are safe, so an audit tests them, and must not change what is printed.
package main

type (
	small uint8
	bytes []byte
	flag  bool
)

type buffer struct {
	data []int
	at   int
	next *buffer
}

var (
	cursor int
	table  = [4]int{10, 11, 12, 13}
	first  = table[cursor&3]
)

func bump() int { cursor++; return 100 }

// Order reads cursor after the call, though it is written before.
func Order() int { return table[cursor&3] + bump() }

func Captured() int {
	i := 0
	step := func() int { i++; return 100 }
	return table[i&3] + step()
}

func Indexes(a []int, p *[4]int, s string, i small) (sum int) {
	for j := range a {
		a[j]++
		a[j], sum = sum, a[j]
		sum += *(&a[j])
	}
	if int(i) < len(s) {
		sum += int(s[i]) + int("abcd"[i%4]) + p[i&3] + [...]int{1, 2}[i&1]
	}
	return sum + len([2][3]int{}[i&1])
}

func Slices(b bytes, s string, i, j int) (int, string) {
	if i < 0 || j < i || j > len(b) || j > len(s) {
		return 0, ""
	}
	return len(b[i:]) + len(b[:j]) + cap(b[i:j:j]) + len(b[i:j][:0]) + len(b[ // a remark
	i:j]), s[i:j] + s[j:]
}

func Arithmetic(x int, n int8, u uint64) int {
	if n <= 0 || n > 20 {
		return 0
	}
	x /= int(n)
	x <<= n
	var wide int64 = 1 << n
	return x%int(n) + int(wide>>n) + int(u%(u&7+1)) + int(small(n)) + table[1<<(n&1)]
}

func Makes(b []byte, n int) int {
	if n < 0 || n > 8 || len(b) < 2 {
		return 0
	}
	return len(make([]int, n)) + cap(make([]int, n, 8)) + cap(make([]int, 0, n)) + cap(make(chan int, n)) +
		int([2]byte(b)[1]) + int((*[1]byte)(b)[0])
}

func Last[S ~[]byte | ~string](s S) (byte, S) {
	if len(s) == 0 {
		return 0, s
	}
	return s[len(s)-1], s[:len(s)-1]
}

func Shadowed(a []int, i int) int {
	if i < 0 || i >= len(a) {
		return 0
	}
	len, nil := 1, 2
	return a[i] + len + nil
}

func (b *buffer) Next() (v int, ok flag) {
	if b == nil || b.at < 0 || b.at >= len(b.data) {
		return 0, false
	}
	v = b.data[b.at]
	b.at++
	return v, true
}

// Store never fails at a[0]: a[i] would have panicked first.
func Store(a []int, i int) {
	defer func() { println(recover() != nil) }()
	a[0] = a[i]
}

func Stores(a []int, flags []flag) int {
	if len(a) > 0 && len(flags) > 0 {
		table[cursor&3] = bump()
		a[0] += 1 << half(4)
		flags[0] = bump() > 0
		a[0], table[a[0]&1] = bump(), a[0]
	}
	return table[0] + 2*table[1] + 3*table[2] + 4*table[3]
}

// Vacuous has a postcondition that is never false, but can panic.
//
//ai:ensures a[0] > 0 => len(a) >= 0
func Vacuous(a []int) {}

func Dead(a []int, n uint8) int {
	if int(n) > 300 {
		return a[n]
	}
	return 0
}

// quoted has facts about an element that may not exist.
func quoted(s string) bool { return len(s) > 0 && s[0] == '"' }

func half(n int) int { return n / 2 }

func deferring(n int) (_ int, r int) {
	defer func() { r++ }()
	return n, n
}

func main() {
	println(first, Order(), Order(), Captured())
	println(Indexes([]int{1, 2, 3}, &table, "hello", 3))
	println(Slices(bytes("hello"), "world", 1, 3))
	println(Arithmetic(100, 3, 1<<63+5), Makes([]byte{1, 2}, 3))
	println(Last("abc"))
	println(Shadowed([]int{1, 2}, 1), Dead(nil, 255), half(8), half(-9))
	println(quoted(""), quoted(`"`))
	Store(nil, 0)
	Vacuous(nil)
	println(Stores([]int{1}, []flag{false}))
	println(deferring(2))
	b := &buffer{data: []int{7}}
	println(b.Next())
	println(b.Next())
	println(b.next.Next())
}
