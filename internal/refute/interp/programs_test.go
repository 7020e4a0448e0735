package interp_test

// The tests parse this file, so each function here is both compiled and interpreted.
// Those that start with "same" must behave alike both ways; the interpreter must stop in those that start with "stop".

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"math/rand"
	"net/url"
	"os"
	"regexp"
	"sort"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode/utf8"
	"unsafe"

	"github.com/go-aivet/aivet/internal/refute/interp/testdata/outer"
)

var compiled = []func(a, b int) int{
	sameNarrow, sameUnsigned, sameDivide, sameShift,
	sameFloat, sameIndex, sameSlice, sameSubstring, sameMake,
	sameArrayPointer, sameAppend, sameCopies, sameRunes,
	sameMap, sameClosure, sameDefer, sameInterface,
	sameGeneric, sameIterator, sameTable, sameText,
	sameAliasedPiece, sameLibrary, sameErrors, sameOnce,
	sameNil, sameAssertion, sameEquality, sameChannels, sameSelect, sameMapRange, sameHeaders, sameGenericTypes, sameEmbedding, sameImported, sameSleep, sameGenericArrays,
}

func sameNarrow(a, b int) int {
	x, y := int8(a), int8(b)
	return int(x+y) ^ int(x*y)<<8 ^ int(-x)<<16 ^ int(^y&^x)<<24 ^ int(uint16(x))<<32 ^ int(min(x, y))<<48
}

func sameUnsigned(a, b int) int {
	x, y := uint64(a), uint64(b)
	if x < y {
		return int(y/(x|1) + uint64(uint32(x)-uint32(y)))
	}
	return int(max(x, y)>>3 + x%(y|1))
}

func sameDivide(a, b int) int { return a/b + a%b + int(int8(a)/int8(b|1)) }

func sameShift(a, b int) int { return a<<b ^ a>>b ^ int(uint8(a)>>uint(b)) ^ int(int16(a)<<uint8(b)) }

func sameFloat(a, b int) int {
	f := float64(int8(a))/4 + float64(float32(int8(b))*0.5)
	if f < 0 {
		f = -f
	}
	return int(f)
}

func sameIndex(a, b int) int {
	grid := [][3]int{{1, 2, 3}, {4, 5, 6}}
	return grid[a][uint8(b)]
}

func sameSlice(a, b int) int {
	s := make([]int, 2, 4)[a:b]
	return len(s)*10 + cap(s[:len(s):len(s)]) + cap(s)*100
}

func sameSubstring(a, b int) int { return len("héllo"[a:][:b]) }

func sameMake(a, b int) int { return cap(make([]byte, int8(a), int8(b))) }

func sameArrayPointer(a, b int) int {
	s := make([]int, a&3)
	(*[2]int)(s)[1] = b
	return s[1]
}

func sameAppend(a, b int) int {
	base := make([]int, 1, 3)
	x, y := append(base, a), append(base, b)
	z := append(x, 1, 2, 3)
	z[1]++
	copy(z[1:], z)
	return x[1] + y[1]*3 + z[2]*5 + len(z)
}

type pair struct {
	n     int
	cells [2]int
}

func sameCopies(a, b int) int {
	p := pair{a, [2]int{b, 1}}
	q, cell := p, &p.cells[0]
	q.cells[0]++
	p = pair{n: q.cells[0], cells: [2]int{7}}
	if p == q {
		return 0
	}
	return *cell + p.n + q.n
}

func sameRunes(a, b int) (sum int) {
	s := string(rune(int32(a))) + string([]byte{byte(b)}) + "é"
	for i, r := range s {
		sum = sum*31 + i + int(r)
	}
	return sum + len([]rune(s)) + utf8.RuneCountInString(s)
}

func sameMap(a, b int) int {
	m := map[int]int{1: 10, 2: 20}
	m[a] += 5
	delete(m, b)
	keyed := map[pair]bool{{n: a}: true}
	if v, ok := m[2]; ok && !keyed[pair{n: b}] {
		return v + len(m)
	}
	return m[1]
}

func sameClosure(a, b int) (sum int) {
	var fns []func() int
	for i := 0; i < 3; i++ {
		fns = append(fns, func() int { a += i; return a })
	}
	for _, fn := range fns {
		sum = sum*b + fn()
	}
	return sum
}

func sameDefer(a, b int) (n int) {
	defer func(by int) { n *= by }(a)
	defer func() { n += a }()
	a = b
	return 1
}

type sized interface{ size() int }

func (p pair) size() int { return p.n }

type wrapped struct{ *pair }

func sameInterface(a, b int) int {
	switch v := []any{a, "text", pair{n: b}, wrapped{&pair{n: a}}, nil}[a&7].(type) {
	case int:
		return v
	case sized:
		method := v.size
		return method()
	case nil:
		return -1
	}
	return -2
}

func total[T ~int8 | ~int](values ...T) (sum T) {
	for _, v := range values {
		sum += v
	}
	return sum
}

func sameGeneric(a, b int) int { return int(total(int8(a), int8(b), 100)) + total(a, b, 100) }

func sameIterator(a, b int) (sum int) {
	for i := range func(yield func(int) bool) { _ = yield(a) && yield(b) && yield(3) } {
		if i == 2 {
			return -sum
		}
		sum += i
	}
	return sum
}

var squares = func() (table [5]int) {
	for i := range table {
		table[i] = i * i
	}
	return table
}()

func sameTable(a, b int) int { return squares[a] }

var number = regexp.MustCompile(`-?(\d)\d`)

func sameText(a, b int) int {
	var out strings.Builder
	out.WriteString(fmt.Sprintf("%d,%s", a, strconv.Itoa(b)))
	out.WriteByte(' ')
	pieces := strings.Split(strings.TrimSpace(out.String()), ",")
	n, err := strconv.ParseInt(pieces[1], 10, 8)
	if err != nil {
		return len(number.FindStringSubmatch(pieces[0])[1])
	}
	return int(n) + strings.Index(out.String(), "1")
}

func sameAliasedPiece(a, b int) int {
	text := []byte{' ', byte(a), ',', byte(b)}
	before, _, _ := bytes.Cut(bytes.TrimSpace(text), []byte(","))
	before[0] = 9
	return int(text[1]) + len(before)
}

func sameLibrary(a, b int) int {
	var (
		lock  sync.Mutex
		once  sync.Once
		count atomic.Int32
	)
	lock.Lock()
	defer lock.Unlock()
	row := []int{a, b, 2}
	for range 2 {
		once.Do(func() { count.Add(int32(a)) })
	}
	sort.Ints(row)
	first := row[0]
	sort.Slice(row, func(i, j int) bool { return row[i] > row[j] })
	return first + row[0]*3 + int(count.Load())
}

func sameOnce(a, b int) int {
	pool := sync.Pool{New: func() any { return &pair{n: a} }}
	next := sync.OnceValues(func() (int, int) { b++; return b, bits.Len8(uint8(b)) })
	x, _ := next()
	y, size := next()
	return pool.Get().(*pair).n + x + y + size
}

type code int

func (code) Error() string { return "code" }

var errFirst = errors.New("one")

func sameErrors(a, b int) int {
	err := []error{nil, errFirst, errors.New("one"), io.EOF, bufio.ErrBufferFull, code(b)}[uint(a)%6]
	if err == io.EOF {
		return -1
	} else if err == bufio.ErrBufferFull || err == code(b) {
		return -2
	} else if errors.Is(err, errFirst) {
		return len(err.Error())
	} else if err != nil {
		return b
	}
	return 0
}

func sameNil(a, b int) int {
	w := []wrapped{{}, {&pair{n: b}}}[a&1]
	table := []map[int]int{nil, {}}[a&1]
	var fn func() int
	var s sized
	switch b & 7 {
	case 0:
		return w.n + w.cells[0]
	case 1:
		table[a]++
	case 2:
		return fn()
	case 3:
		return s.size()
	case 4:
		*w.pair = pair{}
	case 5:
		return w.size()
	}
	return table[a]
}

func sameAssertion(a, b int) int {
	v := []any{a, nil, pair{n: b}, (*pair)(nil)}[a&3]
	if b&1 == 0 {
		return v.(int)
	}
	_ = v.(sized)
	return 1
}

type padded struct{ _, n int }

func sameEquality(a, b int) (sum int) {
	p := new([2]int)
	for i, equal := range []bool{
		padded{a, 2} == padded{b, 2}, (*[2]int)(p[:]) == p, (*[2]int)(make([]int, 2)) == p,
		any(a) == any(b), any(int8(a)) == any(uint8(a)), [1]any{strconv.Itoa(a)} == [1]any{strconv.Itoa(b)},
	} {
		if equal {
			sum |= 1 << i
		}
	}
	return sum
}

func sameChannels(a, b int) (sum int) {
	numbers, squares := make(chan int), make(chan int, a&1)
	go func() {
		defer close(numbers)
		for i := range b & 3 {
			numbers <- a + i
		}
	}()
	go func() {
		for n := range numbers {
			squares <- n * n
		}
		close(squares)
	}()
	for n := range squares {
		sum = sum*3 + n
	}
	return sum + cap(squares)
}

func sameSelect(a, b int) int {
	c, never := make(chan int, 1), (chan int)(nil)
	if a > 0 {
		c <- a
	}
	select {
	case n, open := <-c:
		if open {
			return n / b
		}
	case never <- 1:
	default:
	}
	return len(c)
}

func sameMapRange(a, b int) (sum int) {
	m := map[int]int{3: 3, 4: 4, 5: 5, 6: 6, 7: 7, 8: 8, 9: 9, 10: 10}
	m[a], m[b] = 1, 2
	delete(m, 3)
	for k, v := range m {
		sum += k * v
		delete(m, k)
	}
	return sum + len(m)
}

type header struct {
	data unsafe.Pointer
	len  int
}

func sameHeaders(a, b int) int {
	data := []byte{'x', byte(a), 'y', byte(b)}
	s := *(*string)(unsafe.Pointer(&data))
	piece := s[a&1+1:]
	offset := uintptr((*header)(unsafe.Pointer(&piece)).data) - uintptr((*header)(unsafe.Pointer(&s)).data)
	again := unsafe.Slice(unsafe.StringData(piece), len(piece))
	var built []byte
	words := (*struct {
		data     unsafe.Pointer
		len, cap int
	})(unsafe.Pointer(&built))
	words.data = (*header)(unsafe.Pointer(&piece)).data
	words.cap = len(piece)
	words.len = len(piece)
	return int(built[1]) + int(offset) + int(again[0]) + int(unsafe.String(&data[1], 3)[b&3])
}

type stack[T any] struct{ items []T }

func (s *stack[T]) push(v T) { s.items = append(s.items, v) }
func (s stack[T]) size() int { return len(s.items) }

func describe[T any, N ~int8 | ~uint8 | ~float64](v T, n N) int {
	type local struct{ v T }
	s := new(stack[local])
	push := s.push
	push(local{v})
	if _, ok := any(v).(sized); ok {
		return sized(s).size() + int(n/2+100)
	}
	return int(n + 100)
}

func sameGenericTypes(a, b int) int {
	return describe(a, int8(b)) + describe(pair{}, uint8(b))<<10 + describe[sized](&stack[int]{}, float64(int8(a)))<<20 + describe[sized](nil, int8(1))
}

func last[Row [2]int | [3]int](rows []Row, i int) int {
	row := rows[0]
	return row[i] + rows[0][len(row)-1]
}

func sameGenericArrays(a, b int) int {
	return last([][3]int{{1, 2, b}}, a&3) + last([][2]int{{4, b}}, a&3)
}

type grower interface{ push(int) }

type nested struct {
	stack[int]
	error
}

func sameEmbedding(a, b int) int {
	n := &struct{ *nested }{&nested{error: code(a)}}
	grower(n).push(b)
	return sized(*n).size() + len(error(n).Error()) + (*nested).size(n.nested) + n.items[0]
}

func sameImported(a, b int) int {
	shelf := outer.New[int8](int8(a))
	return shelf.Total(int8(b)) + outer.Lookup("late") + outer.Secret().Size()
}

var counter int

var (
	registry = map[string]int{}
	tokens   = make(chan int, 5)
)

func countCalls(a, b int) int {
	counter++
	squares[1]++
	registry["calls"]++
	tokens <- 1
	return counter + squares[1] + registry["calls"] + len(tokens)
}

func bump() int { counter += 5; return 0 }

// Each of these would end in a failed check, if the interpreter went on.
var stoppers = []func(a, b int) int{
	stopAtSystem, stopAtGoroutine, stopAtChannel, stopAtChance, stopAtMapOrder, stopAtNilStore, stopAtPanic, stopAtRecover,
	stopAtDeadlock, stopAtUsedPool, stopAtOpenOrder, stopAtLongLoop, stopAtDeepRecursion, stopAtHugeSlice, stopAtHugeString, stopAtHugeRepeat,
	stopAtEmptyPointers, stopAtChangedString, stopAtUnsafeWrite, stopAtSelectOrder, stopAtUnevaluatedRange, stopAtUnsetTable,
	stopAtLateLookup, stopAtLateConversion, stopAtEqualErrors,
}

func stopAtSystem(a, b int) int { os.Chdir("."); return a / b }

func stopAtGoroutine(a, b int) int { go bump(); return a / counter }

func stopAtChannel(a, b int) int { <-make(chan int); return a / b }

func stopAtChance(a, b int) int { return a / (rand.Int() & 1) }

func stopAtMapOrder(a, b int) int {
	for k := range map[int]bool{0: true, 1: true} {
		a = k
	}
	return 1 / a
}

// The compiler tests p before it divides.
func stopAtNilStore(a, b int) int {
	var p *int
	*p, a = 1, a/b
	return a
}

func stopAtPanic(a, b int) int {
	if a == 0 {
		panic("zero")
	}
	return a / b
}

func stopAtRecover(a, b int) int {
	defer func() { _ = recover() }()
	return a / b
}

func stopAtDeadlock(a, b int) int {
	var lock sync.Mutex
	lock.Lock()
	lock.Lock()
	return a / b
}

func stopAtUsedPool(a, b int) int {
	pool := sync.Pool{New: func() any { return new(int) }}
	one := 1
	pool.Put(&one)
	return 1 / *pool.Get().(*int)
}

// The compiler calls bump before it reads counter, and go/ssa after.
func stopAtOpenOrder(a, b int) int { return 1/counter + bump() }

func stopAtLongLoop(a, b int) int {
	for i := 0; i < 1<<30; i++ {
		a ^= i
	}
	return a / b
}

func stopAtDeepRecursion(a, b int) int {
	if a < 1<<30 {
		return stopAtDeepRecursion(a+1, b)
	}
	return a / b
}

func stopAtHugeSlice(a, b int) int { return len(make([]byte, a+1<<30)) / b }

func stopAtHugeString(a, b int) int {
	s := "a"
	for range 40 {
		s += s
	}
	return len(s) / b
}

func stopAtHugeRepeat(a, b int) int {
	return len(strings.Repeat(strings.Repeat("a", 1<<16), 1<<16)) / b
}

var sink *struct{}

func stopAtEmptyPointers(a, b int) int {
	p, q := new(struct{}), new(struct{})
	if sink = p; any(p) == any(q) {
		return 0
	}
	return a / b
}

func stopAtChangedString(a, b int) int {
	data := []byte{0}
	s := unsafe.String(unsafe.SliceData(data), 1)
	data[0] = 1
	return 1 / int(s[0])
}

func stopAtUnsafeWrite(a, b int) int {
	n := int64(0)
	*(*[8]byte)(unsafe.Pointer(&n)) = [8]byte{1}
	return int(1 / n)
}

func stopAtSelectOrder(a, b int) int {
	c := make(chan int, 2)
	c <- 0
	select {
	case <-c:
		return a / b
	case c <- 1:
		return 0
	}
}

func stopAtUnevaluatedRange(a, b int) int {
	for i := range new(wrapped).cells {
		a += i
	}
	return a
}

var setByMain []int

func stopAtUnsetTable(a, b int) int { return setByMain[a] }

func stopAtLateLookup(a, b int) int {
	m := map[int]int{}
	return m[0] + func() int { m[0] = 1; return 0 }()
}

func stopAtLateConversion(a, b int) int {
	data := []byte{0}
	return int((string(data) + func() string { data[0] = 1; return "" }())[0])
}

// The library's error is a string, and not a pointer.
func stopAtEqualErrors(a, b int) int {
	_, first := url.QueryUnescape("%z")
	if _, second := url.QueryUnescape("%z"); first == second {
		return 0
	}
	return a / b
}

func sameSleep(a, b int) int {
	var n atomic.Int64
	done := make(chan bool)
	go func() {
		time.Sleep(time.Hour)
		n.Store(1)
	}()
	go func() {
		time.Sleep(time.Microsecond)
		close(done)
	}()
	<-done
	return int(n.Load()) + a
}
