// Package contradiction has trusts that the code contradicts, and one that it merely does not prove.
package contradiction

func Point(n int) int {
	if n > 0 {
		//ai:trust n < 0 // always-fails
		return n
	}
	return 0
}

//ai:trust ensures r < 0 // always-fails
func Length(s string) (r int) { return len(s) }

func Invariant(n int) (sum int) {
	//ai:trust invariant i > 0 // always-fails
	for i := 0; i < n; i++ {
		sum += i
	}
	return sum
}

//ai:trust ensures r >= 0 // open
func Unproved(m map[string]int) (r int) { return m["size"] }
