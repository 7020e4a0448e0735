package traps

// This file has writes that do not name what they change.

import "verdicts/traps/lib"

type Cursor struct{ At, End int }

type (
	twin   Cursor
	tagged struct {
		At, End int `tag:""`
	}
	number int
	outer  struct{ Cursor }
)

func SameType(c, d *Cursor) int {
	c.At = 0
	d.At = 4
	return four[c.At] // fails
}

func ConvertedStruct(c *Cursor) int {
	c.At = 0
	(*twin)(c).At = 4
	return four[c.At] // fails
}

func setTagged(t *tagged) { t.At = 4 }

func ConvertedAcrossTags(c *Cursor) int {
	c.At = 0
	setTagged((*tagged)(c))
	return four[c.At] // fails
}

func setNumber(p *number) { *p = 4 }

func ConvertedScalar(c *Cursor) int {
	p := (*number)(&c.At)
	c.At = 0
	setNumber(p)
	return four[c.At] // fails
}

func FieldByPointer(c *Cursor, p *int) int {
	c.At = 0
	*p = 4
	return four[c.At] // fails
}

func PointerByField(c *Cursor, p *int) int {
	*p = 0
	c.At = 4
	return four[*p] // fails
}

func WholeStruct(c, d *Cursor) int {
	c.At = 0
	*d = Cursor{At: 4}
	return four[c.At] // fails
}

func WholeOuterStruct() int {
	o := new(outer)
	return overwrite(&o.Cursor, o)
}

func overwrite(c *Cursor, o *outer) int {
	c.At = 0
	*o = outer{Cursor{At: 4}}
	return four[c.At] // fails
}

func StructElement(c *Cursor, all []Cursor) int {
	c.At = 0
	for i := range all {
		all[i] = Cursor{At: 4} // proved
	}
	return four[c.At] // fails
}

func Copy(c *Cursor, all []Cursor) int {
	c.At = 0
	copy(all, []Cursor{{At: 4}})
	return four[c.At] // fails
}

func Append(p *int, a []int) int {
	*p = 0
	_ = append(a[:0], 4) // proved
	return four[*p]      // fails
}

func Clear(c *Cursor, all []Cursor) int {
	c.At = 1
	clear(all)
	return 8 / c.At // fails
}

func CopyFromString(a []byte) int {
	if len(a) == 0 {
		return 0
	}
	a[0] = 0 // proved
	copy(a, "x")
	return four[a[0]] // fails, proved
}

func ArrayOverSlice(a []int) int {
	if len(a) < 2 {
		return 0
	}
	a[0] = 0                  // proved
	*(*[2]int)(a) = [2]int{4} // proved
	return four[a[0]]         // fails, proved
}

func SliceOverArray() int {
	var a [2]int
	s := a[:]
	a[0] = 0
	s[0] = 4          // proved
	return four[a[0]] // fails
}

func OtherIndex(i int) int {
	var a [2]int
	a[0] = 0
	a[i&1] = 4        // proved
	return four[a[0]] // fails
}

func MovedIndex(a *[4]int, i int) int {
	if i &= 1; a[i] == 0 { // proved
		i++
		return four[a[i]] // fails, proved
	}
	return 0
}

func EitherLocal(c bool) int {
	x, y := 0, 0
	p := &x
	if c {
		p = &y
	}
	*p = 4
	return four[x] + y // fails
}

func OtherLocal(c bool) int {
	x, y := 4, 4
	p := &x
	if c {
		p = &y
	}
	*p = 0
	return four[x] // fails
}

func TwoLocals(c bool) int {
	x, y := new(int), new(int)
	p := x
	if c {
		p = y
	}
	*x = 4
	*y = 0
	return four[*p] // fails
}

func EarlierRound(n int) (sum int) {
	old := new(int)
	for range n {
		fresh := new(int)
		sum += four[*old] // fails
		*fresh = 4
		old = fresh
	}
	return sum
}

type node struct {
	next *node
	n    int
}

func MovedPointer() (sum int) {
	p := &node{next: &node{n: 4}}
	for p.n = 0; p != nil; p = p.next {
		sum += four[p.n] // fails
	}
	return sum
}

func MovedPath() int {
	p, other := &node{next: new(node)}, &node{n: 4}
	p.next.n = 0
	relink(p, other)
	return four[p.next.n] // fails
}

func relink(p, next *node) { p.next = next }

func CopiedStruct(c *Cursor) int {
	c.At = 4
	d := *c
	c.At = 0
	return four[d.At] // fails
}

func StaleGuard(c *Cursor) int {
	old := c.At
	c.At = 0
	if c.At == 0 {
		return four[old] // fails
	}
	return 0
}

func (c Cursor) rewound() { c.At = 0 }

func ValueReceiver(c *Cursor) int {
	c.rewound()
	return four[c.At] // fails
}

func (c *Cursor) skip() { c.At = 4 }

func ThroughInterface(c *Cursor) int {
	var s interface{ skip() } = c
	c.At = 0
	s.skip()
	return four[c.At] // fails
}

func ThroughMethodValue() int {
	var c Cursor
	skip := c.skip
	c.At = 0
	skip()
	return four[c.At] // fails
}

func ThroughMap() int {
	i := 0
	m := map[bool]*int{true: &i}
	*m[true] = 4
	return four[i] // fails
}

func ThroughRangeVariable(c *Cursor) int {
	c.At = 0
	for c.At = range 5 {
	}
	return four[c.At] // fails
}

func ThroughGoroutine(c *Cursor) int {
	start, done := make(chan bool), make(chan bool)
	go func() {
		<-start
		c.At = 4
		close(done)
	}()
	c.At = 0
	start <- true
	<-done
	return four[c.At] // fails
}

func ThroughSelect() int {
	i, done := 0, make(chan bool)
	go func() {
		i = 4
		done <- true
	}()
	select {
	case <-done:
	case <-make(chan int):
	}
	return four[i] // fails
}

func ThroughChannelLoop() int {
	i, done := 0, make(chan bool)
	go func() {
		i = 4
		close(done)
	}()
	for range done {
	}
	return four[i] // fails
}

func ThroughImport(b *lib.Box) int {
	b.N = 0
	lib.Set(&b.N)
	return four[b.N] // fails
}

func ThroughCallback() int {
	i := 0
	lib.Each(func() { i = 4 })
	return four[i] // fails
}

func ThroughGeneric(c *Cursor) int {
	c.At = 0
	lib.Store(c, Cursor{At: 4})
	return four[c.At] // fails
}

func HiddenField(b *lib.Box) int {
	b.Reset()
	b.Grow()
	return four[b.Size()] // fails
}

func HiddenFieldByPointer(b *lib.Box) int {
	p := b.Address()
	b.Reset()
	*p = 4
	return four[b.Size()] // fails
}

func PointerByHiddenField(b *lib.Box) int {
	p := b.Address()
	*p = 0
	b.Grow()
	return four[*p] // fails
}

func HiddenFieldByWholeStruct(b *lib.Box) int {
	b.Grow()
	*b = lib.Box{}
	return 8 / b.Size() // fails
}

func HiddenElement() {
	copy(lib.Hidden(), []int{4})
}

func Promoted(c *lib.Counter) int { return c.Overrun(c) }

func ping(c *Cursor, n int) {
	if n > 0 {
		pong(c, n-1)
	}
}

func pong(c *Cursor, n int) {
	ping(c, n)
	c.At = 4
}

func ThroughRecursion(c *Cursor) int {
	c.At = 0
	ping(c, 1)
	return four[c.At] // fails
}

type slot[T any] struct{ x T }

func (s *slot[T]) put(x T) { s.x = x }

func ThroughGenericField() int {
	s := new(slot[int])
	s.x = 0
	s.put(4)
	return four[s.x] // fails
}

func assign[T any](p *T, x T, c *Cursor) int {
	c.At = 0
	*p = x
	return four[c.At] // fails
}

func TypeParameter(c *Cursor) int { return assign(&c.At, 4, c) }

func fillBytes(p *byte, a []uint8) int {
	*p = 0
	for i := range a {
		a[i] = 4 // proved
	}
	return four[*p] // fails
}

func ByteIsUint8() int {
	a := make([]uint8, 1)
	return fillBytes(&a[0], a) // proved
}

func SharedInFirstRound(n int) (sum int) {
	var first *Cursor
	for range n {
		c := new(Cursor)
		if first == nil {
			first = c
		}
		c.At = 0
		first.At = 4
		sum += four[c.At] // fails
	}
	return sum
}

func SharedOnOneBranch(shared bool) int {
	var s []int
	a := new([2]int)
	if shared {
		s = a[:]
	}
	a[0] = 0
	copy(s, []int{4})
	return four[a[0]] // fails
}

func SharedWithItself() int {
	p := new(node)
	p.next, p.n = p, 0
	p.next.next.n = 4
	return four[p.n] // fails
}
