package traps

// This file has arithmetic that differs from that of the whole numbers.

func SumWraps(a []byte, off, n int) []byte {
	if off < 0 || n < 0 || off+n > len(a) {
		return nil
	}
	return a[off : off+n] // fails
}

func SuccessorWraps(a []int, i int) int {
	if i >= 0 && i+1 < len(a) {
		return a[i] // fails
	}
	return 0
}

func NegationWraps(i int) int {
	if i < 0 {
		i = -i
	}
	return 1 << i // fails
}

func QuotientWraps(x, y int) int {
	if x < 0 && y < 0 {
		return 1 << (x / y) // fails, proved
	}
	return 0
}

func UnsignedDifference(a []int) int {
	if n := uint(len(a)) - 1; n >= 0 {
		return a[n] // fails
	}
	return 0
}

func NegativeRemainder(i int) int {
	return four[i%4] // fails
}

func QuotientRoundsToZero(i int) int {
	if i < 0 {
		return 8 / (i / 2) // fails
	}
	return 0
}

func ShiftRoundsDown(i int8) int {
	return four[i>>7] // fails
}

func ShiftOut(n uint) int {
	return 8 / (1 << n) // fails
}

func ShiftIntoSign(n uint8) int {
	return 1 << (int8(1) << (n & 7)) // fails
}

func ProductIsZero(x uint8) uint8 {
	if x > 0 {
		return 8 / (x * x) // fails
	}
	return 0
}

func CongruenceAfterWrap(x uint8) int {
	return 8 / int(x*3%3-1) // fails
}

func MaskOfNegatives(x, y int) int {
	if y < 4 {
		return four[x&y] // fails
	}
	return 0
}

func Truncated(i int) int {
	if uint8(i) < 4 {
		return four[i] // fails
	}
	return 0
}

func SignExtended(b int8) int {
	var table [256]int
	return table[uint16(b)] // fails
}

func UnsignedCompareWithNegative(i, n int) int {
	if n <= 4 && uint(i) < uint(n) {
		return four[i] // fails
	}
	return 0
}

func HugeIndex(a []int, i uint64) int {
	if int(i) < len(a) {
		return a[i] // fails
	}
	return 0
}

func CounterWraps() (sum int) {
	for i := int8(120); i <= 127; i++ {
		sum += 1 << i // fails
	}
	return sum
}

func StrideWraps(n int8) (sum int) {
	for i := int8(0); i < n; i += 100 {
		sum += 1 << i // fails
	}
	return sum
}

func NotANumber(x float64) int {
	if x < 0 || x >= 4 {
		return 0
	}
	return four[int(x)] // fails
}

func NotEqualToItself(x float64) int {
	i := 0
	if x != x {
		i = 4
	}
	return four[i] // fails
}

func EmptyElements(a []struct{}) {
	if len(a) > 0 {
		_ = a[(len(a)+len(a)-1)/2] // fails
	}
}

func midpoint[T any](a []T) {
	if len(a) > 0 {
		_ = a[(len(a)+len(a)-1)/2] // fails
	}
}

func ElementsThatMayBeEmpty(a [][0]int) { midpoint(a) }

func successor[T ~int8 | ~int](x T) int {
	if x >= 0 && x <= 127 {
		return 1 << (x + 1) // fails
	}
	return 0
}

func NarrowestType(x int8) int { return successor(x) }

func negative[T ~int | ~uint](x T) int {
	i := 0
	if x == 0 && x-1 > 0 {
		i = 4
	}
	return four[i] // fails
}

func EitherSign(x uint) int { return negative(x) }

func half[T ~int | ~float64](x T) int {
	i := 0
	if x > 0 && x < 1 {
		i = 4
	}
	return four[i] // fails
}

func MayBeFloat(x float64) int { return half(x) }

func last[A [2]int | [4]int](a A, i int) int {
	return a[i&3] // fails
}

func ShortestArray(i int) int { return last([2]int{}, i) }

func RunesAreFewer(s string) rune {
	if len(s) > 0 {
		return []rune(s)[len(s)-1] // fails
	}
	return 0
}

func RuneIsLonger(b byte) []int {
	return four[:3+len(string(rune(b)))] // fails
}

func InvalidRunesGrow(s string) string {
	return s[:len(string([]rune(s)))] // fails
}

func EqualStringsOnly(s, t string) byte {
	if s != t && len(t) == 0 || s < t {
		return s[0] // fails
	}
	return 0
}

func EmptyIsNotNil(a []int) int {
	if a != nil {
		return a[0] // fails
	}
	return 0
}

func NilPointerInInterface() int {
	var p *Cursor
	i := 0
	if any(p) != nil {
		i = 4
	}
	return four[i] // fails
}

func boxed[T any](x T) any { return x }

func NilInterfaceAsTypeParameter() int {
	i := 0
	if boxed[error](nil) == nil {
		i = 4
	}
	return four[i] // fails
}

func MapGrows(m map[int]int) int {
	if m != nil && len(m) == 0 {
		m[1] = 1
		return four[3+len(m)] // fails
	}
	return 0
}

func ChannelGrows() int {
	c := make(chan int, 1)
	if len(c) == 0 {
		c <- 1
		return four[3+len(c)] // fails
	}
	return 0
}

func SliceUpToCapacity(a []int, n int) int {
	b := a[:n] // fails
	if len(b) > 0 {
		return a[n-1] // fails
	}
	return 0
}

func RangeOverOldSlice(a []int) (sum int) {
	for i := range a {
		a = a[:len(a)/2] // proved
		sum += a[i]      // fails
	}
	return sum
}

func FailedAssertionIsZero(x any) int {
	n, ok := x.(int)
	if !ok || n > 0 {
		return 8 / n // fails
	}
	return 0
}
