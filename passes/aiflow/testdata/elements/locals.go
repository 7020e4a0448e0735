// Package elements has facts about all the elements of slices and maps.
package elements

var four [4]int

func Positions(text string) (sum int) {
	var commas []int
	for i := range len(text) {
		if text[i] == ',' { // proved
			commas = append(commas, i)
		}
	}
	for _, i := range commas {
		sum += int(text[i]) // proved
	}
	return sum
}

func PositionsAfter(text string) (sum int) {
	var ends []int
	for i := range len(text) {
		ends = append(ends, i+1)
	}
	for _, i := range ends {
		sum += int(text[i]) // fails
	}
	return sum
}

func Literal(i int) int {
	order := []int{2, 0, 3}
	return four[order[i&1]] // proved
}

func Overwritten(i, j int) int {
	order := []int{2, 0, 3}
	order[j&1] = 4          // proved
	return four[order[i&1]] // fails, proved
}

func OverwrittenThroughAlias(i int) int {
	order := []int{2, 0, 3}
	tail := order[1:]       // proved
	tail[0] = 4             // proved
	return four[order[i&1]] // fails, proved
}

func OverwrittenByAppend(i int) int {
	order := []int{2, 0, 3}
	_ = append(order[:1], 4) // proved
	return four[order[i&1]]  // fails, proved
}

func OverwrittenByCopy(i int, from []int) int {
	order := []int{2, 0, 3}
	copy(order, from)
	return four[order[i&1]] // fails, proved
}

func spoil(a []int) {
	for i := range a {
		a[i] = 4 // proved
	}
}

func OverwrittenByCallee(i int) int {
	order := []int{2, 0, 3}
	spoil(order)
	return four[order[i&1]] // fails, proved
}

func OutOfReach(i int, unknown func()) int {
	order := []int{2, 0, 3}
	unknown()
	return four[order[i&1]] // proved
}

func BroughtBack(i int) int {
	order := append(make([]int, 0, 4), 1, 4)
	order = append(order[:0], 1) // proved
	order = order[:2]            // open
	return four[order[i&1]]      // fails, proved
}

func Zeros(n uint8, i int) int {
	counts := make([]int, int(n)+2) // proved
	counts[0] = 2                   // proved
	return 6 / counts[i&1]          // fails, proved
}

func Rows(n uint8) int {
	rows := make([][]int, int(n)+1) // proved
	for i := range rows {
		rows[i] = make([]int, 3) // proved
	}
	return rows[n][2] // proved
}

func RowsButTheFirst(n uint8) int {
	rows := make([][]int, int(n)+1) // proved
	for i := 1; i < len(rows); i++ {
		rows[i] = make([]int, 3) // proved
	}
	return rows[n][2] // proved, fails
}

func RowsButTheLast(n uint8) int {
	rows := make([][]int, int(n)+1) // proved
	for i := range int(n) {
		rows[i] = make([]int, 3) // proved
	}
	return rows[n][2] // proved, fails
}

type span struct{ from, to int }

func Spans(text string) (last string) {
	var spans []span
	for i := range len(text) {
		spans = append(spans, span{i, i + 2})
	}
	for _, s := range spans {
		last = text[s.from:] // proved
		last = text[s.to:]   // fails
	}
	return last
}

func Lookups(key int) int {
	sizes := map[int]int{1: 1, 2: 3}
	sum := four[sizes[key]] // proved
	if size, ok := sizes[key]; ok {
		sum /= size // proved
	}
	for _, size := range sizes {
		sum /= size // proved
	}
	return sum / sizes[key] // fails
}

func update(m map[int]int) { m[0] = 4 }

func LookupAfterUpdate(key int) int {
	sizes := map[int]int{1: 1}
	update(sizes)
	return four[sizes[key]] // fails
}

func SameKey(m map[int]int, key int) int {
	if m[key] < 0 || m[key] > 3 {
		return 0
	}
	sum := four[m[key]] // proved
	update(m)
	return sum + four[m[key]] // open
}

// An element of no slice says nothing of what its statement does first.
func OfNothing(n uint8) int {
	var zeros []int
	for range n & 1 {
		zeros = append(zeros, 0)
	}
	return four[zeros[0]] + 1/len(zeros) // todo, open, open
}

func Histogram(a []uint16) []int {
	top := 0
	for _, v := range a {
		top = max(top, int(v))
	}
	counts := make([]int, top+1) // proved
	for _, v := range a {
		counts[v]++ // proved
	}
	return counts
}

func Validated(a []int) (sum int) {
	for _, v := range a {
		if v < 0 || v > 3 {
			return 0
		}
	}
	for _, v := range a {
		sum += four[v] // proved
	}
	return sum
}

func ValidatedButTheFirst(a []int) (sum int) {
	for i := 1; i < len(a); i++ {
		if a[i] < 0 || a[i] > 3 { // proved
			return 0
		}
	}
	for _, v := range a {
		sum += four[v] // fails
	}
	return sum
}

func ValidatedUpToZero(a []int) (sum int) {
	for _, v := range a {
		if v < 0 || v > 3 {
			return 0
		} else if v == 0 {
			break
		}
	}
	for _, v := range a {
		sum += four[v] // fails
	}
	return sum
}

func ValidatedAndChanged(a []int) (sum int) {
	for i, v := range a {
		if v < 0 || v > 3 {
			return 0
		}
		a[i] = v + 4 // proved
	}
	for _, v := range a {
		sum += four[v] // fails
	}
	return sum
}

func offsets(text string, step int) (list []int) {
	for i := range len(text) {
		list = append(list, i+step)
	}
	return list
}

func FromHelper(text string) (sum int) {
	for _, i := range offsets(text, 0) {
		sum += int(text[i]) // proved
	}
	for _, i := range offsets(text, 1) {
		sum += int(text[i]) // fails
	}
	return sum
}
