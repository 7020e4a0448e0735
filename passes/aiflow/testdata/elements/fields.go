package elements

type Slots[T any] struct {
	items []T
	at    int
}

func (s *Slots[T]) Swap(v T) (old T) {
	if s.at < 0 || s.at >= len(s.items) {
		return old
	}
	s.items[s.at] = v    // proved
	return s.items[s.at] // proved
}

// These items may be the very array that holds the struct.
type Borrowed[T any] struct {
	values []T
	cursor int
}

func (b *Borrowed[T]) swap(v T) (old T) {
	if b.cursor < 0 || b.cursor >= len(b.values) {
		return old
	}
	b.values[b.cursor] = v    // proved
	return b.values[b.cursor] // fails
}

type holder struct{ b Borrowed[holder] }

func OverwritesItself() {
	holders := make([]holder, 1)
	holders[0].b.values = holders // proved
	holders[0].b.swap(holder{})   // proved
}

type Forest struct{ parent []int }

func NewForest(n uint8) *Forest {
	f := &Forest{parent: make([]int, n)} // proved
	for i := range f.parent {
		f.parent[i] = i / 2 // proved
	}
	return f
}

func (f *Forest) Grandparent(i int) int {
	if i < 0 || i >= len(f.parent) {
		return 0
	}
	return f.parent[f.parent[i]] // proved
}

// A copy that is cut short shares its elements with the original.
type Cut struct{ next []int }

func NewCut() *Cut { return &Cut{next: make([]int, 2)} }

func (c *Cut) Link() {
	if len(c.next) > 1 {
		c.next[0] = 1 // proved
	}
}

func (c *Cut) follow() int {
	if len(c.next) == 0 {
		return 0
	}
	return c.next[c.next[0]] // fails, proved
}

func CutShort() int {
	c := NewCut()
	short := *c
	if len(short.next) > 0 && short.next[0] == 0 { // proved
		short.next = append(short.next[:0], 0) // proved
	}
	c.Link()
	return short.follow()
}

type Codes struct{ codes []int }

func (c *Codes) Add(code int) { c.codes = append(c.codes, code&3) }

func (c *Codes) Sum(each func()) (sum int) {
	for _, code := range c.codes {
		each()
		sum += four[code] // proved
	}
	return sum
}

// What is appended and dropped again lands in a copy that is still as long.
type Scratch struct{ marks []int }

func (s *Scratch) scribble() {
	if len(s.marks) > 0 {
		_ = append(s.marks[:0], 4) // proved
	}
}

func Scribbled() (sum int) {
	s := &Scratch{marks: []int{1}}
	s.scribble()
	return s.sum()
}

func (s *Scratch) sum() (sum int) {
	for _, mark := range s.marks {
		sum += four[mark] // fails
	}
	return sum
}

type Lent struct{ keys []int }

func (l *Lent) add(key int) { l.keys = append(l.keys, key&3) }
func (l *Lent) all() []int  { return l.keys }

func Spoiled() (sum int) {
	l := new(Lent)
	l.add(1)
	spoil(l.all())
	for _, key := range l.keys {
		sum += four[key] // fails
	}
	return sum
}

type Shuffled struct{ order []int }

func (s *Shuffled) Add(i int) { s.order = append(s.order, i&3) }

func (s *Shuffled) Swap(i, j int) {
	s.order[i], s.order[j] = s.order[j], s.order[i] // proved, proved, open, open
}

func (s *Shuffled) Sum() (sum int) {
	for _, i := range s.order {
		sum += four[i] // proved
	}
	return sum
}
