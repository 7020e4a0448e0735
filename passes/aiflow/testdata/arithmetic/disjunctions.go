package arithmetic

// A disjunction waits for a guard, through joins and loops.
//
//ai:requires len(buf) == 0 || 0 <= head && head < len(buf)
func Front(buf []int, head, n int) (sum int) {
	for i := range n % 4 {
		if i > head {
			sum++
		}
	}
	if len(buf) > 0 {
		sum += buf[head]   // proved
		sum += buf[head+1] // fails
	}
	return sum + buf[head] // fails
}

// Too many for a state to each combination of cases.
//
//ai:requires len(a) == 0 || 0 <= i && i < len(a)
//ai:requires len(b) == 0 || 0 <= j && j < len(b)
//ai:requires len(c) == 0 || 0 <= k && k < len(c)
//ai:requires len(d) == 0 || 0 <= l && l < len(d)
func Fronts(a, b, c, d []int, i, j, k, l int) (sum int) {
	if len(a) > 0 {
		sum += a[i] // proved
	}
	if len(b) > 0 {
		sum += b[j] // proved
	}
	if len(c) > 0 {
		sum += c[k] // proved
	}
	if len(d) > 0 {
		sum += d[l] // proved
		sum += c[k] // open
	}
	return sum
}

type Ring struct {
	Buf     []int
	Head, N int
}

func (r *Ring) ok() bool {
	return 0 <= r.N && r.N <= len(r.Buf) && (len(r.Buf) == 0 || 0 <= r.Head && r.Head < len(r.Buf)) && (r.N > 0 || r.Head == 0)
}

//ai:requires r.ok()
//ai:ensures r.ok() // proved
func (r *Ring) Idle() {}

//ai:requires r.ok()
//ai:ensures r.ok() // proved
func (r *Ring) Pop() (v int) {
	if r.N > 0 {
		v = r.Buf[r.Head]                  // proved
		r.Head = (r.Head + 1) % len(r.Buf) // proved
		if r.N--; r.N == 0 {
			r.Head = 0
		}
	}
	return v
}

//ai:requires r.ok()
//ai:ensures r.ok() // open
func (r *Ring) Skip() {
	if r.N > 0 {
		r.Head++
	}
}

func peek(s string, pos int) byte {
	if uint(pos) >= uint(len(s)) {
		return 0
	}
	return s[pos] // proved
}

// A callee's cases are told apart by an integer result.
func Peeked(s string, pos int) (string, string) {
	if peek(s, pos) != 0 {
		return s[pos+1:], s[pos+2:] // proved, fails
	}
	return s[pos:], "" // fails
}

// Either there has been no iteration, or last is an index.
func LastSeen(a []int) int {
	last, seen := -1, 0
	for i := range a {
		if a[i] > 0 { // proved
			last = i
			seen++
		}
	}
	if seen > 0 {
		return a[last] // proved
	}
	return a[last] // fails
}

func Apart(a []int, i, j int) int {
	if i < 0 || j < 0 || i >= len(a) || j >= len(a) || i == j {
		return 0
	}
	if i <= j {
		return a[i+1] + a[i+2] // proved, fails
	}
	return a[j+1] // proved
}

// The mask of an empty ring is -1, which bounds nothing.
func Masked(buf []int, i int) int {
	at := i & (len(buf) - 1)
	//ai:sample at < len(buf) || len(buf) == 0 // proved
	//ai:sample at < len(buf) // fails
	if len(buf) > 0 {
		return buf[at] // proved
	}
	return 0
}
