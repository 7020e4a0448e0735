package arithmetic

// Counters that wrap together stay equal.
func InStep(a [1]int, more func() bool) int {
	i, j := 0, 0
	for more != nil && more() {
		i++
		j++
	}
	return a[i-j] + a[i] // proved, open
}

// A sum that is seen not to have wrapped is exact.
func Exactly(b []byte, off, n int) byte {
	end := off + n
	if off < 0 || end < off || end > len(b) || n < 1 {
		return 0
	}
	field := b[off:end]          // proved
	return field[n-1] + field[n] // proved, fails
}

// Only the greatest n lets i wrap, and then the loop never ends.
func Inclusive(a [1]int, n int8) int {
	i, count := int8(1), int8(0)
	for ; i <= n; i++ {
		if i < 0 {
			return a[i] // always-fails
		}
		count++
	}
	if n >= 0 {
		return a[count-n] // proved
	}
	return a[count-n] // fails
}
