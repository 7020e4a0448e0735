package elements

//ai:requires for _, i := range order { 0 <= i && i < len(names) }
func Arranged(names []string, order []int) (text string) {
	for _, i := range order {
		text += names[i] // proved
	}
	return text
}

//ai:requires for _, i := range order { 0 <= i && i <= len(names) }
func Loose(names []string, order []int) (text string) {
	for _, i := range order {
		text += names[i] // open
	}
	return text
}

//ai:ensures for _, i := range result { 0 <= i && i < n } // proved
func Evens(n int) []int {
	var evens []int
	for i := range n {
		if i%2 == 0 {
			evens = append(evens, i)
		}
	}
	return evens
}

//ai:ensures for i := range result { result[i] > 0 } // open
func Ones(n uint8) []int {
	return make([]int, n) // proved
}

func Callers(names []string) string {
	Arranged(names, nil)                        // proved
	Arranged(names, Evens(len(names)))          // proved
	return Arranged(names, Evens(len(names)+1)) // open
}

// The condition differs from element to element, in a way that extremes cannot say.
//
//ai:requires for i, v := range a { v == b[i] }
func Alike(a, b []int) int {
	if len(a) > 1 && a[0] != a[1] { // proved
		return four[a[0]] // open, proved
	}
	return 0
}

//ai:invariant for _, at := range index { 0 <= at && at < len(words) } // proved
type Dictionary struct {
	index map[string]int
	words []string
}

func (d *Dictionary) Add(word string) {
	if d.index == nil {
		d.index = map[string]int{}
	}
	d.words = append(d.words, word)
	d.index[word] = len(d.words) - 1
}

func (d *Dictionary) Get(word string) string {
	if at, ok := d.index[word]; ok {
		return d.words[at] // proved
	}
	return ""
}

//ai:invariant for _, at := range order { 0 <= at && at < len(rows) } // open
type Copyable struct {
	order []int
	rows  []string
}

func (c *Copyable) Clone() *Copyable {
	clone := *c
	return &clone
}

//ai:invariant for _, size := range sizes { size > 0 } // open
type Exposed struct{ sizes []int }

func (e *Exposed) Sizes() []int { return e.sizes }

//ai:ensures ok => for _, v := range a { v > 0 } // proved
func AllPositive(a []int) (ok bool) {
	for _, v := range a {
		if v <= 0 {
			return false
		}
	}
	return true
}
