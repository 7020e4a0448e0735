package traps

// This file has fields whose bounds seem to hold at every store.

// These two have the same field names, but not the same types.
type (
	ByteScanner struct {
		off  int
		data []byte
	}
	TextScanner struct {
		off  int
		data string
	}
)

func (s *ByteScanner) Rest() []byte {
	return s.data[s.off:] // todo: it shares its bounds with TextScanner
}

func (s *TextScanner) Shorten() string {
	s.data = "ab"
	s.off = 2
	s.data = s.data[:len(s.data)/2] // proved
	return s.rest()
}

func (s *TextScanner) rest() string {
	return s.data[s.off:] // fails
}

type register[T any] struct{ value T }

func (r *register[T]) load(x T) { r.value = x }

func StoredByGenericCode(i int) int {
	r := new(register[int])
	r.load(i)
	return four[r.value] // fails
}

type view[S any] struct {
	start int
	items S
}

func (v *view[S]) replace(items S) { v.items = items }

func SiblingStoredByGenericCode() []int {
	v := &view[[]int]{items: []int{1}}
	v.start = len(v.items)
	v.replace(nil)
	return v.items[v.start:] // fails
}

type Interrupted struct {
	cursor int
	cells  []int
}

func (t *Interrupted) Fill() {
	t.cells = []int{1, 2}
	t.cursor = 2
}

func (t *Interrupted) Empty(n int) {
	t.cells = nil
	t.cursor = 0 / n // fails
}

func (t *Interrupted) Rest() []int {
	return t.cells[t.cursor:] // fails
}

type Paired struct {
	mark  int
	marks []int
}

func (p *Paired) Fill() {
	p.marks = []int{1, 2}
	p.mark = 2
}

func (p *Paired) Empty(other *Paired) { p.marks, other.mark = nil, 0 }

func (p *Paired) Rest() []int {
	return p.marks[p.mark:] // fails
}

type Deferring struct{ depth int }

func (d *Deferring) Enter() {
	defer func() { d.depth += 4 }()
	d.depth = 0
}

func (d *Deferring) Level() int {
	return four[d.depth] // fails
}

type Wrapping struct{ turn int8 }

func (w *Wrapping) Turn() int {
	w.turn += 100
	var table [128]int
	return table[w.turn] // fails
}

type Nested struct{ inner [2]struct{ level int } }

func (n *Nested) Raise(i int) { n.inner[i&1].level = 4 } // proved

func (n *Nested) Level() int {
	return four[n.inner[0].level] // fails
}

// The stored value is read after the call, though go/ssa reads it before.
type Reordered struct{ step int }

func (r *Reordered) Store() int {
	position = 0
	r.step = position + bump()
	return four[r.step] // fails
}

var ascending, descending = [...]int{0, 1, 2, 3}, [...]int{3, 2, 1, 0}

func TableOrder(i int) []int {
	i &= 1
	_ = four[ascending[i]:ascending[i+1]]      // proved
	return four[descending[i]:descending[i+1]] // fails, proved, proved
}

func TableOrderBackwards(i int) []int {
	i &= 1
	return four[ascending[i+1]:ascending[i]] // fails, proved, proved
}
