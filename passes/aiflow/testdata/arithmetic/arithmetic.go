// Package arithmetic has facts about three variables, and about operators that are not linear.
// In each function the last site is the unsafe twin of those before it.
package arithmetic

var four [4]int

func Suffix(s string, i int) byte {
	if i < 0 || i >= len(s) {
		return 0
	}
	t := s[i:]      // proved
	c := t[0]       // proved
	return c + t[1] // fails
}

func Window(s []byte, i int) byte {
	if i < 0 || i > len(s)-4 {
		return 0
	}
	t := s[i : i+3] // proved
	c := t[2]       // proved
	return c + t[3] // fails
}

func SearchInSuffix(s string, i int) byte {
	if i < 0 || i > len(s) {
		return 0
	}
	for j, c := range []byte(s[i:]) { // proved
		if c == '=' {
			c = s[i+j]          // proved
			return c + s[i+j+1] // fails
		}
	}
	return 0
}

func FromTheEnd(a []int) (sum int) {
	for i := range a {
		sum += a[len(a)-1-i] // proved
		sum += a[len(a)-i]   // fails
	}
	return sum
}

func Reverse(a []int) {
	for i, j := 0, len(a)-1; i < j; i, j = i+1, j-1 {
		a[i], a[j] = a[j], a[i] // proved
		a[j+1] = 0              // fails
	}
}

func Field(b []byte, off, n uint16) []byte {
	if int(off)+int(n) <= len(b) {
		return b[off:][:n] // proved
	}
	if int(off+n) <= len(b) {
		return b[off : off+n] // fails
	}
	return nil
}

func Remaining(b []byte, off, n int) []byte {
	if off < 0 || off > len(b) || n < 0 || n > len(b)-off {
		return nil
	}
	_ = b[off : off+n]      // proved
	return b[off : off+n+1] // fails
}

func Midpoint(a []int, x int) int {
	lo, hi := 0, len(a)
	for lo < hi {
		if mid := (lo + hi) / 2; a[mid] < x { // proved
			lo = mid + 1
		} else {
			hi = mid
		}
	}
	return a[lo] // fails
}

func OtherMidpoints(a []int, lo, hi int) int {
	if lo < 0 || lo >= hi || hi > len(a) {
		return 0
	}
	x := a[lo+(hi-lo)/2]        // proved
	x += a[int(uint(lo+hi)>>1)] // proved
	return x + a[(lo+hi+1)/2]   // fails
}

func Copied(dst []byte, parts []string) []byte {
	n := 0
	for _, p := range parts {
		n += copy(dst[n:], p) // proved
	}
	_ = dst[:n] // proved
	dst[n] = 0  // fails
	return dst
}

func Header(body []byte) []byte {
	b := make([]byte, 4+len(body)) // proved
	b[3] = 1                       // proved
	for i, c := range body {
		b[4+i] = c // proved
	}
	b[4] = 0 // fails
	return b
}

func Appended(a, b []int) int {
	c := append(append(a, 1), b...)
	x := c[len(a)]                // proved
	x += c[len(a)+len(b)]         // proved
	return x + c[len(a)+len(b)+1] // fails
}

func Concatenated(s, t string) string {
	u := s + "/" + t
	_ = u[len(s)]       // proved
	_ = u[len(s)+1:]    // proved
	return u[len(s)+2:] // fails
}

func Doubled(src []byte) []byte {
	dst := make([]byte, 2*len(src)) // proved
	for i, c := range src {
		dst[2*i], dst[2*i+1] = c>>4, c&15 // proved
		dst[2*i+2] = 0                    // fails
	}
	return dst
}

func Pairs(a []int) (sum int) {
	for i := 0; i < len(a)/2; i++ {
		sum += a[2*i+1] // proved
	}
	for i := 0; i < len(a); i += 2 {
		if len(a)%2 == 0 {
			sum += a[i+1] // proved
		}
		sum += a[i+1] // fails
	}
	return sum
}

func Blocks(b []byte) (sum byte) {
	for len(b) >= 4 {
		sum += b[3] // proved
		b = b[4:]   // proved
	}
	return sum + b[0] // fails
}

func Remainder(a []int, h uint, i int) int {
	if len(a) == 0 {
		return 0
	}
	x := a[h%uint(len(a))] // proved
	if i >= 0 {
		x += a[i%len(a)] // proved
	}
	return x + a[i%len(a)] // fails, proved
}

func Masks(a []int, i int) int {
	x := four[i&3] + four[i&1|2] + four[i&3^1] + four[3&^i] // proved
	if len(a) > 0 {
		x += a[i&(len(a)-1)] // proved
	}
	_ = a[:len(a)&^3]    // proved
	return x + four[i&4] // fails
}

func Shifts(b byte, u uint64, n uint) int {
	x := four[b>>6] + four[u>>62] + four[uint(3)>>n] + four[1<<(n&1)] // proved
	return x + four[b>>5]                                             // fails
}

func UnsignedCompare(a []int, i int) int {
	if uint(i) < uint(len(a)) {
		return a[i] // proved
	}
	if uint(i) <= uint(len(a)) {
		return a[i] // fails
	}
	return 0
}

func Digit(c byte) int {
	if c-'0' < 4 {
		return four[int(c)-'0'] // proved
	}
	if int(c)-'0' < 4 {
		return four[int(c)-'0'] // fails
	}
	return 0
}

func NotEqual(a []int, n int) (sum int) {
	for i := 0; i != len(a); i++ {
		sum += a[i] // proved
	}
	if n != 0 {
		sum /= n // proved
	}
	for i := 0; i != len(a); i += 2 {
		sum += a[i] // fails
	}
	return sum
}

func Strings(s string) byte {
	if s == "abc" {
		return s[2] // proved
	}
	if s != "" {
		c := s[0]       // proved
		return c + s[1] // fails
	}
	return 0
}

func Filter(a []int) []int {
	n := 0
	for _, x := range a {
		if x != 0 {
			a[n] = x // proved
			n++
		}
	}
	_ = a[:n] // proved
	a[n] = 0  // fails
	return a
}
