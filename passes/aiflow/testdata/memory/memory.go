// Package memory has what is known of fields, globals and tables. Package traps has more ways to lose it.
package memory

var four [4]int

type Reader struct {
	Buf   []byte
	Pos   int
	Lines int
	Next  *Reader
}

func (r *Reader) Peek() byte {
	if r.Pos < 0 || r.Pos >= len(r.Buf) {
		return 0
	}
	return r.Buf[r.Pos] // proved
}

func (r *Reader) PeekTwin() byte {
	if r.Pos < 0 || r.Pos >= len(r.Buf) {
		return 0
	}
	r.Pos++
	return r.Buf[r.Pos] // fails
}

func (r *Reader) OtherField() byte {
	if len(r.Buf) == 0 {
		return 0
	}
	r.Lines++
	return r.Buf[0] // proved
}

func (r *Reader) OtherObject(other *Reader) byte {
	if len(r.Buf) == 0 {
		return 0
	}
	other.Buf = nil
	return r.Buf[0] // fails
}

func (r *Reader) Path() byte {
	if r.Next == nil || len(r.Next.Buf) == 0 {
		return 0
	}
	return r.Next.Buf[0] // proved
}

func (r *Reader) PathTwin() byte {
	if r.Next == nil || len(r.Next.Buf) == 0 {
		return 0
	}
	r.Next = new(Reader)
	return r.Next.Buf[0] // fails
}

func (r *Reader) Loop() {
	for r.Pos = 0; r.Pos < len(r.Buf); r.Pos++ {
		r.Buf[r.Pos] = 0 // proved
	}
}

func (r *Reader) LoopTwin() {
	for r.Pos = 0; r.Pos < len(r.Buf); r.Pos++ {
		r.Pos -= int(r.Buf[r.Pos]) // fails
	}
}

func (r *Reader) Stored(c byte) {
	r.Buf = append(r.Buf, c)
	r.Buf[len(r.Buf)-1] = 0 // proved
	r.Buf[1] = 0            // fails
}

func (r *Reader) count() { r.Lines++ }
func (r *Reader) drop()  { r.Buf = nil }

func (r *Reader) HarmlessCallee() byte {
	if len(r.Buf) == 0 {
		return 0
	}
	r.count()
	return r.Buf[0] // proved
}

func (r *Reader) HarmfulCallee() byte {
	if len(r.Buf) == 0 {
		return 0
	}
	r.drop()
	return r.Buf[0] // fails
}

func (r *Reader) has(n int) bool { return len(r.Buf) >= n }

func (r *Reader) CalleeTests() byte {
	if !r.has(2) {
		return 0
	}
	c := r.Buf[1]       // proved
	return c + r.Buf[2] // fails
}

func (r *Reader) allocate() { r.Buf = make([]byte, 2) }

func (r *Reader) CalleeStores() byte {
	r.allocate()
	c := r.Buf[1]       // proved
	return c + r.Buf[2] // fails
}

func (r *Reader) head() byte {
	c := r.Buf[0]       // proved
	return c + r.Buf[1] // fails
}

func (r *Reader) CallerTests() byte {
	if len(r.Buf) == 0 {
		return 0
	}
	return r.head()
}

func ByValue(r Reader) byte {
	if len(r.Buf) == 0 {
		return 0
	}
	c := r.Buf[0]       // proved
	return c + r.Buf[1] // fails
}

func Element(rows [][]int, i int) int {
	if i < 0 || i >= len(rows) || len(rows[i]) == 0 { // proved
		return 0
	}
	x := rows[i][0]       // proved
	return x + rows[0][0] // proved, fails
}

var Stack []int

func Global() int {
	if len(Stack) == 0 {
		return 0
	}
	x := Stack[len(Stack)-1]     // proved
	Stack = Stack[:len(Stack)-1] // proved
	return x + Stack[0]          // fails
}

func Captured(a []int, unknown func()) int {
	i := 0
	get := func() int { return i }
	if i++; i >= len(a) {
		return 0
	}
	unknown()
	return a[i] + get() // proved
}

func CapturedTwin(a []int, unknown func()) int {
	i := 0
	skip := func() { i += 4 }
	if i++; i >= len(a) {
		return 0
	}
	skip()
	return a[i] // fails
}

var (
	names   = []string{"zero", "one", "two", "three"}
	shrinks = []string{"zero", "one", "two", "three"}
	classes = [256]uint8{'a': 1, 'b': 3}
	edited  = [256]uint8{'a': 1, 'b': 3}
	widths  = []struct{ bits, bytes int }{{8, 1}, {16, 2}}
)

const digits = "\x00\x01\x03"

func Edit() { shrinks, edited['a'] = nil, 4 }

func TableLength(i int) string {
	s := names[i&3]         // proved
	return s + shrinks[i&3] // fails
}

func TableElements(c byte) int {
	x := four[classes[c]]        // proved
	return x + four[edited['a']] // fails
}

func TableStrings(i int) byte {
	s := names[i&3] // proved
	c := s[2]       // proved
	return c + s[3] // fails
}

func TableFields(i int) int {
	w := widths[i&1]        // proved
	x := four[w.bytes]      // proved
	return x + four[w.bits] // fails
}

func ConstantBytes(i uint) int {
	d := digits[i%3]     // proved
	x := four[d]         // proved
	return x + four[d+1] // fails
}

func DecodedRunes(s string) (sum int) {
	var ascii [128]int
	for _, r := range s {
		if r < 128 {
			sum += ascii[r] // proved
		}
		sum += four[r>>19] // proved
		sum += four[r>>13] // fails
	}
	return sum
}

// Every store keeps at in 0..3 and off at 0 or more, but not so loose.
type Ring struct {
	at, loose, off int
	text           string
}

func (r *Ring) Advance() {
	r.at = (r.at + 1) % 4
	r.loose = (r.loose + 1) % 5
}

func FullCircle() int {
	r := new(Ring)
	for range 4 {
		r.Advance()
	}
	return r.Current()
}

func (r *Ring) Current() int {
	x := four[r.at]          // proved
	return x + four[r.loose] // fails
}

func (r *Ring) Load(text string) { r.text, r.off = text, 0 }

func (r *Ring) Read() (c byte) {
	if r.off < len(r.text) {
		c = r.text[r.off] // proved
		r.off++
	}
	return c
}

func (r *Ring) Rest() string {
	return r.text[r.off:] // proved
}

func (r *Ring) Previous() byte {
	return r.text[r.off-1] // fails
}
