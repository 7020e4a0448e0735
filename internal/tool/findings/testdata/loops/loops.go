// Package loops runs one step too far, or starts one too early.
package loops

func Backward(row []int) (sum int) {
	for i := len(row); i > 0; i-- {
		sum += row[i] // expect: bug index
	}
	return sum
}

func WrongWay(row []int) (sum int) {
	for i := len(row) - 1; i >= 0; i++ {
		sum += row[i] // expect: bug index
	}
	return sum
}

func Unsigned(row []int) (sum int) {
	for i := uint(len(row)) - 1; i >= 0; i-- {
		sum += row[i] // expect: bug index
	}
	return sum
}

func Rising(row []int) bool {
	for i := range row {
		if row[i] > row[i+1] { // expect: bug index
			return false
		}
	}
	return true
}

func Repeats(s string) (n int) {
	for i := 0; i < len(s); i++ {
		if s[i] == s[i-1] { // expect: bug index
			n++
		}
	}
	return n
}

func Unescape(s string) (out []byte) {
	for i := 0; i < len(s); i++ {
		if s[i] == '\\' { // expect: safe index
			i++
		}
		out = append(out, s[i]) // expect: bug index
	}
	return out
}

func Percents(s string) (codes []string) {
	for i := 0; i < len(s); i++ {
		if s[i] == '%' && i+2 <= len(s) {
			codes = append(codes, s[i+1:i+3]) // expect: bug slice
		}
	}
	return codes
}

func Flag(args []string) string {
	for i, arg := range args {
		if arg == "-o" {
			return args[i+1] // expect: bug index
		}
	}
	return ""
}

func AfterSpaces(s string) byte {
	i := 0
	for i < len(s) && s[i] == ' ' {
		i++
	}
	return s[i] // expect: bug index
}

func Closing(s string) int {
	if len(s) == 0 {
		return 0
	}
	i := 0
	for s[i] != ']' { // expect: bug index
		i++
	}
	return i
}

func Sentinel(b []byte) int {
	n := 0
	for b[n] != 0 { // expect: bug index
		n++
	}
	return n
}

func TrimZeros(s string) string {
	if s == "" {
		return s
	}
	for s[0] == '0' { // expect: bug index
		s = s[1:]
	}
	return s
}

func TrimSlashes(s string) string {
	for s[len(s)-1] == '/' { // expect: bug index
		s = s[:len(s)-1]
	}
	return s
}

func RemoveAll(row []int, x int) []int {
	for i := range row {
		if row[i] == x { // expect: bug index
			row = append(row[:i], row[i+1:]...)
		}
	}
	return row
}

func Chunks(s string) (out []string) {
	for i := 0; i < len(s); i += 3 {
		out = append(out, s[i:i+3]) // expect: bug slice
	}
	return out
}

func Search(sorted []int, x int) bool {
	for lo, hi := 0, len(sorted); lo <= hi; {
		mid := (lo + hi) / 2
		switch v := sorted[mid]; { // expect: bug index
		case v == x:
			return true
		case v < x:
			lo = mid + 1
		default:
			hi = mid - 1
		}
	}
	return false
}

func Insert(row []int) {
	for i := 1; i < len(row); i++ {
		for j := i; row[j-1] > row[j] && j > 0; j-- { // expect: bug index
			row[j], row[j-1] = row[j-1], row[j]
		}
	}
}

func Runes(s string) (out []rune) {
	runes := []rune(s)
	for i := range s {
		out = append(out, runes[i]) // expect: bug index
	}
	return out
}

func Table(n uint8) int {
	fib := make([]int, int(n)+1)
	fib[1] = 1 // expect: bug index
	return fib[n]
}

func Sieve(n uint8) []bool {
	seen := make([]bool, n)
	for i := 2; i <= int(n); i++ {
		seen[i] = true // expect: bug index
	}
	return seen
}

func Squares(row []int) []int {
	out := make([]int, 0, len(row))
	for i, v := range row {
		out[i] = v * v // expect: bug index
	}
	return out
}

func Octets(parts []byte) (ip [4]byte) {
	for i, p := range parts {
		ip[i] = p // expect: bug index
	}
	return ip
}

func Histogram(s string) (counts [128]int) {
	for _, r := range s {
		counts[r]++ // expect: bug index
	}
	return counts
}

func Unit(size uint64) string {
	units := []string{"B", "kB", "MB"}
	i := 0
	for size >= 1000 {
		size /= 1000
		i++
	}
	return units[i] // expect: bug index
}

func Digits(n uint32) []byte {
	var buf [8]byte
	i := len(buf)
	for ; n > 0; n /= 10 {
		i--
		buf[i] = '0' + byte(n%10) // expect: bug index
	}
	return buf[i:]
}

func Balanced(s string) bool {
	var stack []rune
	for _, r := range s {
		if r == '(' {
			stack = append(stack, r)
		} else if r == ')' {
			stack = stack[:len(stack)-1] // expect: bug slice
		}
	}
	return len(stack) == 0
}

func Newer(a, b []int) bool {
	if len(b) == 0 {
		return true
	}
	for i := range a {
		if a[i] != b[i] { // expect: bug index
			return a[i] > b[i]
		}
	}
	return false
}

func Merge(a, b []int) (out []int) {
	for i, j := 0, 0; i < len(a) || j < len(b); {
		if a[i] < b[j] { // expect: bug index
			out, i = append(out, a[i]), i+1
		} else {
			out, j = append(out, b[j]), j+1
		}
	}
	return out
}
