// Package inferred has invariants that no annotation states, each beside code that almost keeps one.
package inferred

type Pairs struct {
	keys   []string
	values []int
}

func (p *Pairs) Add(key string, value int) {
	p.keys = append(p.keys, key)
	p.values = append(p.values, value)
}

func (p *Pairs) Sum(each func()) (sum int) {
	for i := 0; i < len(p.keys); i++ {
		sum += p.values[i] // proved
		each()
	}
	return sum
}

// Here a callback, or a recovered panic, can see one slice longer than the other.
type LatePairs struct {
	names  []string
	scores []int
}

func (p *LatePairs) Add(name string, divisor int) {
	p.names = append(p.names, name)
	p.scores = append(p.scores, 100/divisor) // fails
}

func (p *LatePairs) Sum() (sum int) {
	for i := range p.names {
		sum += p.scores[i] // fails
	}
	return sum
}

type Wheel struct {
	spokes []int
	top    int
}

func NewWheel(n uint8) *Wheel {
	return &Wheel{spokes: make([]int, n)} // proved
}

func (w *Wheel) Turn() int {
	if len(w.spokes) == 0 {
		return 0
	}
	w.top++
	if w.top == len(w.spokes) {
		w.top = 0
	}
	return w.spokes[w.top] // proved
}

type LooseWheel struct {
	teeth []int
	upper int
}

func NewLooseWheel(n uint8) *LooseWheel {
	return &LooseWheel{teeth: make([]int, n&3)} // proved
}

func (w *LooseWheel) Turn() int {
	if len(w.teeth) == 0 {
		return 0
	}
	w.upper++
	if w.upper > len(w.teeth) {
		w.upper = 0
	}
	return w.teeth[w.upper] // fails
}

// A new value may be broken for as long as nothing else knows of it.
type Reader struct {
	text string
	rest int
}

func NewReader(load func() string) *Reader {
	r := &Reader{rest: 1}
	if r.text = load(); r.text == "" {
		return nil
	}
	return r
}

func (r *Reader) Rest() string {
	return r.text[r.rest:] // proved
}

type EagerReader struct {
	line string
	skip int
}

func NewEagerReader(line string) *EagerReader {
	r := &EagerReader{skip: 1}
	r.Rest()
	r.line = line + "."
	return r
}

func (r *EagerReader) Rest() string {
	return r.line[r.skip:] // fails
}

// A copy that is taken in the middle of an update stays broken.
type Copied struct {
	runes []rune
	count int
}

func (c *Copied) Snapshot() Copied {
	c.count = len(c.runes) + 1
	snapshot := *c
	c.count = 0
	return snapshot
}

func Unread() []rune {
	c := new(Copied).Snapshot()
	return c.runes[c.count:] // fails
}

// Another pointer may lead to the value that is being updated.
type Aliased struct {
	bytes []byte
	start int
}

func (a *Aliased) move(other *Aliased) []byte {
	a.start = 1
	rest := other.bytes[other.start:] // fails
	a.start = 0
	return rest
}

func MoveOntoItself() []byte {
	a := new(Aliased)
	return a.move(a)
}

// A panic that is recovered returns a named result as it stands.
type Result struct {
	cells []int
	first int
}

func build(divisor int) (r Result) {
	defer func() { recover() }()
	r.first = 1
	r.cells = make([]int, 2+1/divisor) // proved, open
	return r
}

func Built(divisor int) []int {
	r := build(divisor)
	return r.cells[r.first:] // fails
}

type Grid struct {
	side  int
	edges []int
}

func NewGrid(side uint8) *Grid {
	return &Grid{side: int(side), edges: make([]int, int(side)+1)} // proved
}

func (g *Grid) Last() int {
	if g.edges == nil || len(g.edges) == 0 {
		return 0
	}
	return g.edges[g.side] // proved
}

func (g *Grid) LastOfAny() int {
	return g.edges[g.side] // open: an importer can write Grid{}
}

type Bits struct {
	words []uint64
	size  int
}

func NewBits(size uint8) *Bits {
	return &Bits{make([]uint64, (int(size)+63)/64), int(size)} // proved
}

func (b *Bits) Word(i int) uint64 {
	if i < 0 || i >= b.size {
		return 0
	}
	return b.words[i/64] // proved
}

type ShortBits struct {
	chunks []uint64
	width  int
}

func NewShortBits(width uint8) *ShortBits {
	return &ShortBits{make([]uint64, int(width)/64), int(width)} // proved
}

func (b *ShortBits) Word(i int) uint64 {
	if i < 0 || i >= b.width {
		return 0
	}
	return b.chunks[i/64] // fails
}
