// Package constructs has each construct of Go, once with a safe site and once with an unsafe one.
package constructs

var four [4]int

var (
	offset = 2
	first  = four[offset&3] // proved
	second = four[Index()]  // open
	byInit = func(i int) int {
		return four[i] // open
	}
)

var Chosen int

func Index() int { return Chosen }

func init() {
	for i := range four {
		four[i] = 0 // proved
	}
}

func init() {
	four[Chosen] = 0 // open
}

func _(i int) int {
	return four[i] // open
}

func RangeInt(a []int) (sum int) {
	for i := range len(a) {
		sum += a[i] // proved
	}
	for i := range len(a) + 1 {
		sum += a[i] // fails
	}
	return sum
}

func RangeNarrowInt(n uint8) (sum int) {
	var table [255]int
	for i := range n {
		sum += table[i]   // proved
		sum += table[i+1] // fails
	}
	return sum
}

func RangeString(s string) (sum byte) {
	for i := range s {
		sum += s[i]   // proved
		sum += s[i+1] // fails
	}
	return sum
}

func RangeArrayPointer(p *[4]int) (sum int) {
	for i := range p {
		sum += four[i]   // proved
		sum += four[i+1] // fails
	}
	return sum
}

func RangeMap(m map[uint8]int) (sum int) {
	var table [256]int
	for k, v := range m {
		sum += table[k] // proved
		sum += table[v] // fails
	}
	return sum
}

func upTo(n int) func(func(int) bool) {
	return func(yield func(int) bool) {
		for i := range n {
			if !yield(i) {
				return
			}
		}
	}
}

func RangeFunc(a []int, n int) (sum int) {
outer:
	for i := range upTo(n) {
		for j := range upTo(i) {
			if j < 0 || j >= len(a) {
				continue outer
			}
			sum += a[j] // proved
		}
		sum += a[i] // fails
	}
	return sum
}

func Switch(i int) int {
	switch i {
	case 0, 1, 3:
		return four[i] // proved
	case 2:
		i += 2
		fallthrough
	case -1:
		return four[i+1] // fails
	}
	return 0
}

func TypeSwitch(x any) int {
	switch x := x.(type) {
	case uint8:
		return four[x>>6] // proved
	case int:
		return four[x] // fails
	case string:
		return int(x[1]) // fails
	}
	return 0
}

func Select(i int) int {
	c := make(chan int, 1)
	j := 0
	select {
	case c <- i:
		j = 3
	default:
	}
	select {
	case k, ok := <-c:
		if ok {
			return four[k] // fails
		}
	default:
	}
	return four[j] // proved
}

func Goto(a []int) (sum int) {
	i := 0
test:
	if i >= len(a) {
		goto done
	}
	sum += a[i] // proved
	i++
	goto test
done:
	return sum + a[i/2] // fails
}

func Irreducible(late bool) (sum int) {
	i := 0
	if late {
		goto second
	}
first:
	sum += four[i] // proved
	i++
second:
	if i < 4 {
		goto first
	}
	return sum + four[i] // fails
}

func Labels(rows [][]int) (sum int) {
	i := 0
rows:
	for ; i < len(rows); i++ {
		for _, x := range rows[i] { // proved
			if x == 0 {
				continue rows
			}
			if x < 0 {
				break rows
			}
		}
	}
	return len(rows[i]) // fails
}

func Dead(a []int, i int) int {
	if false {
		return a[i] // unreachable
	}
	if i > 3 && i < 2 {
		return a[i] // unreachable
	}
	return 0
	return func() int {
		return a[i] // todo
	}()
}

func Forever(a []int) int {
	for {
	}
	return a[0] // unreachable
}

func AfterPanic(a []int) int {
	if len(a) == 0 {
		panic("empty")
	}
	return a[0] // proved
}

func Always(a []int) int {
	return a[len(a)] // always-fails
}

func at(a []int, i int) int {
	return a[i] // open
}

func Fatal(c bool) int {
	if c {
		return at(nil, 0) // fatal
	}
	return at([]int{1}, 0)
}

func Operators(x, y int) int {
	if y > 0 {
		x /= y            // proved
		x <<= y           // proved
		return x%y + x>>y // proved
	}
	x >>= y // fails
	x %= y  // fails
	return x
}

func Make(n, m int8) ([]int, chan int) {
	if 0 <= n && n <= m {
		return make([]int, n, m), make(chan int, n) // proved
	}
	if n >= 0 {
		return make([]int, n, 4), nil // fails
	}
	if m > 0 {
		return nil, make(chan int, n) // fails
	}
	return make([]int, m), nil // fails
}

func Slices(a []int, i, j int) []int {
	if 0 <= i && i <= j && j <= cap(a) {
		_ = a[i:j:j] // proved
		return a[i:] // fails
	}
	if 0 <= i && i <= len(a) {
		return a[:i:j] // fails
	}
	return nil
}

func SliceOfString(s string, i int) string {
	if 0 <= i && i <= len(s) {
		_ = s[:i]      // proved
		return s[i+1:] // fails
	}
	return "abc"[i&3:] // proved
}

func ToArray(a []int) int {
	if len(a) >= 2 {
		_ = [2]int(a)          // proved
		return (*[3]int)(a)[0] // fails
	}
	return 0
}

func Builtins(a []int, i int) int {
	p := new(i & 3)
	sum := four[*p]                 // proved
	sum += four[min(max(i, 0), 3)]  // proved
	return sum + four[min(i, 3, 2)] // fails
}

func variadic(a ...int) int {
	return a[1] // proved
}

func spread(a ...int) int {
	return a[1] // fails
}

func Variadic(a []int) int { return variadic(1, 2) + spread(1, 2) + spread(a...) }

func both() (int, int) { return 3, 4 }

func takeBoth(i, j int) int {
	sum := four[i]       // proved
	return sum + four[j] // fails
}

func Tuple() int { return takeBoth(both()) }

func Closure(a []int, i int) int {
	if i < 0 || i >= len(a) {
		return 0
	}
	get := func(j int) int {
		return a[j] // proved
	}
	next := func() int {
		return a[i+1] // fails
	}
	return get(i) + next()
}

type Stack []int

func (s Stack) Top() int {
	if len(s) == 0 {
		return 0
	}
	return s[len(s)-1] // proved
}

func (s *Stack) Pop() {
	*s = (*s)[:len(*s)-1] // fails
}

func Last[S ~[]E, E any](s S) (e E) {
	if len(s) == 0 {
		return e
	}
	return s[len(s)-1] // proved
}

func Prefix[T string | []byte](s T, n int) T {
	if 0 <= n && n <= len(s) {
		return s[:n] // proved
	}
	return s[:n] // fails
}

func Ratio[T ~int | ~uint8](x, y T) T {
	if y != 0 {
		return x / y // todo
	}
	return x % y // fails
}

type queue[T any] struct{ items []T }

func (q *queue[T]) head() (x T) {
	if len(q.items) > 0 {
		x = q.items[0] // proved
	}
	return q.items[1] // fails
}

func Generics(s string, n int) int {
	q := queue[byte]{[]byte(Prefix(s, n))}
	return Ratio(Last([]int{1}), n) + int(q.head())
}

func Literals(i int) int {
	sum := []int{1, 2, 3, 4}[i&3]    // proved
	sum += [...]int{3: 1}[i&3]       // proved
	return sum + []int{1, 2, 3}[i&3] // fails
}

func OtherNumbers(x float64, z complex128, p uintptr) int {
	x, z = 8/x, 8/z
	sum := four[p%4]                         // proved
	return sum + four[int(x)] + int(real(z)) // fails
}
