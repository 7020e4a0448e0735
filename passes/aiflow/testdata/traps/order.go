// Package traps has legal Go on which a plausible shortcut gives a wrong proof.
package traps

// This file has statements that go/ssa and the compiler evaluate in different orders.

var four [4]int

var position int

func bump() int {
	position += 4
	return 0
}

func LoadBeforeCall(a []int, i int) int {
	position = i
	if position >= 0 && position < len(a) {
		return a[position] + bump() // fails
	}
	return 0
}

func LoadInEarlierStatement(a []int, i int) int {
	position = i
	if position >= 0 && position < len(a) {
		x := a[position] // proved
		return x + bump()
	}
	return 0
}

func pair(i, _ int) int {
	return four[i] // fails
}

func LoadAsArgument() int {
	position = 0
	return pair(position, bump())
}

func LoadAsResult() (int, int) {
	position = 0
	i, j := position, bump()
	return four[i], j // fails
}

func LoadOnTheLeft() {
	position = 0
	four[position] = bump() // fails
}

func LoadInCompound() int {
	position = 0
	position += bump()
	return four[position] // fails
}

func LoadInLiteral() int {
	position = 0
	c := Cursor{At: position, End: bump()}
	return four[c.At] // fails
}

func LoadInCondition() int {
	position = -4
	if position < bump() {
		return 0
	}
	return four[position-1] // fails
}

func LoadOfCaptured() int {
	i := 0
	move := func() int {
		i = 4
		return 0
	}
	return four[i] + move() // fails
}

func LoadOfSlice(a []int) int {
	drop := func() int {
		a = nil
		return 0
	}
	if len(a) == 0 {
		return 0
	}
	return a[drop()] // fails
}

func LoadBeforeShortCircuit(c bool) (int, bool) {
	position = 0
	return four[position], c && bump() == 0 // fails
}

func LoadBeforeCopy(a []int) int {
	if len(a) == 0 {
		return 0
	}
	a[0] = 0                               // proved
	return four[a[0]] + copy(a, []int{99}) // fails, proved
}

func second(i int) int {
	return four[i] // fails
}

// The call may come first, so it cannot rely on the check to its left.
func CheckBeforeCall(i int) int {
	return four[i] + second(i) // open
}

func third(i int) int {
	return four[i] // proved
}

func CheckInEarlierStatement(i int) int {
	x := four[i] // fails
	return x + third(i)
}

// The check on the left of an assignment comes after its right.
func CheckOnTheLeft(a *[4]int, i int) {
	a[i] = four[i] // proved, fails
}

func CheckOnTheLeftOfCompound(a *[4]int, i int) {
	a[i] += four[i] // fails, open
}

func DivisionBeforeCall(n int) int {
	return 8/n + share(n) // open
}

func share(n int) int {
	return 8 / n // fails
}

func Swap(i int) int {
	var a [4]int
	j := 0
	j, a[j] = i, 1 // proved
	return a[j]    // fails
}

func StoreAfterFailedStore(a []int) (r int) {
	i := 0
	defer func() {
		recover()
		r = four[i] // fails
	}()
	i, a[0] = 4, 0 // fails
	i = 0
	return 0
}

// The length of an array is constant, so its operand is not evaluated.
func NotEvaluated(i int) int {
	var grid [4][2]int
	n := len(grid[i])   // unreachable
	for range grid[i] { // unreachable
		n++
	}
	return four[i] + n // fails
}

func BlankElement(i int) int {
	var grid [4][2]int
	for j, _ := range grid[i] { // fails
		grid[0][j] = 1 // proved
	}
	return 0
}

func EvaluatedForElements(i int) (sum int) {
	var grid [4][2]int
	for _, x := range grid[i] { // fails
		sum += x
	}
	return sum
}

func EvaluatedForCall(i int) (sum int) {
	var grid [4][2]int
	for range grid[min(i, 9)] { // fails
		sum++
	}
	return sum
}

func EvaluatedForConversion(a []int) (sum int) {
	for range [2]int(a) { // unreachable
		sum++
	}
	return a[1] // fails
}

func rowLength[A ~[2]int](grid *[4]A, i int) (n int) {
	for range grid[i] { // fails
		n++
	}
	return four[i] // proved
}

func EvaluatedForTypeParameter(i int) int { return rowLength(new([4][2]int), i) }

func (c Cursor) plus(n int) int {
	return four[c.At] + n // fails
}

func (c *Cursor) jump() int {
	c.At = 4
	return 0
}

func LoadOfReceiver(c *Cursor) int {
	c.At = 0
	return c.plus(c.jump())
}

func (c Cursor) minus(n int) int {
	return four[c.At] - n // fails
}

func LoadOfEmbeddedReceiver() int {
	o := new(outer)
	o.At = 0
	return o.minus(o.jump())
}

func (n number) times(m int) int {
	return four[n] * m // fails
}

func LoadOfScalarReceiver() int {
	n := new(number)
	return n.times(func() int { *n = 4; return 0 }())
}

func LoadOfConvertedArray() int {
	a := []int{0, 0}
	p := (*[2]int)(a) // proved
	p[0] = 0
	b, _ := *p, copy(a, []int{4})
	return four[b[0]] // open
}

func LoadOfEmbeddedPointer() int {
	s := &struct{ *Cursor }{new(Cursor)}
	i, _ := s.At, func() int { s.Cursor = &Cursor{At: 4}; return 0 }()
	return four[i] // fails
}

func StoreThroughMovedPointer() int {
	c, d := &Cursor{At: 4}, new(Cursor)
	p := c
	p.At = func() int { p = d; return 0 }()
	return four[c.At] // fails
}

func LoadInSend() int {
	position = 0
	c := make(chan int, 1)
	c <- four[position] + bump() // fails
	return <-c
}

func LoadInCase() int {
	position = 0
	switch 0 {
	case four[position] + bump(): // fails
	}
	return 0
}

func LoadInMapKey(m map[int]int) {
	position = 0
	m[four[position]] = bump() // fails
}

func LoadInDefer() {
	position = 0
	defer func(i, _ int) {
		four[i] = 0 // fails
	}(position, bump())
}

func LoadInRangeTarget(a []int) {
	var c Cursor
	i := 0
	move := func() []int {
		i = 4
		return []int{c.At}
	}
	for _, four[i] = range move() { // fails
	}
}

func LoadInIncrement() {
	position = 0
	var grid [4][4]int
	grid[position][bump()]++ // fails, proved
}

func LoadInLength(a []int) int {
	if len(a) == 0 {
		return 0
	}
	n := len(a) + func() int { a = nil; return 0 }()
	return 8 / n // open
}

func SliceBeforeCall(a []int, i int) int {
	return len(a[i:]) + tail(a, i) // fails
}

func tail(a []int, i int) int {
	return 1 << i // open
}

func CheckBeforeCondition(i int, c bool) (int, bool) {
	return four[i], c && fourth(i) == 0 // fails
}

func fourth(i int) int {
	return four[i] // fails
}

func ConversionBeforeCall(a []int) ([2]int, int) {
	return [2]int(a), fifth(a) // open
}

func fifth(a []int) int {
	return a[1] // fails
}

func MakeBeforeCall(n int8) ([]int, int) {
	return make([]int, n), sixth(n) // fails
}

func sixth(n int8) int {
	return 1 << n // open
}

func CheckBeforeReceive(i int) int {
	c := make(chan int, 1)
	c <- 0
	return four[i] + <-c + seventh(i) // open
}

func seventh(i int) int {
	return four[i] // fails
}

func CheckOfBlank(i int) int {
	_ = four[i]    // fails
	return four[i] // proved
}

func CheckInUnusedLiteral(i int) int {
	_ = struct{ _ int }{four[i]} // fails
	return four[i]               // proved
}

func CheckOfEmptyElement(a [][0]int, i int) int {
	_ = a[i] == a[i] // fails, open
	return 1 << i    // proved
}

func CheckInSizeof(i int) int {
	n := cap([1][2]int{}[i]) // unreachable
	return n + four[i]       // fails
}
