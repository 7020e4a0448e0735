// Package closing has the kinds of open site that docs/precision.md lists, each without and with its annotation.
package closing

func Header(b []byte) byte {
	return b[3] // open
}

//ai:requires len(b) >= 4
func HeaderClosed(b []byte) byte {
	return b[3] // proved
}

type Table struct {
	Keys, Values []int
}

func (t *Table) Sum() (sum int) {
	for i := range t.Keys {
		sum += t.Values[i] // open
	}
	return sum
}

//ai:invariant len(Keys) == len(Values) // proved
type ClosedTable struct {
	Keys, Values []int
}

func (t *ClosedTable) Sum() (sum int) {
	for i := range t.Keys {
		sum += t.Values[i] // proved
	}
	return sum
}

func Chain(next []int) (n int) {
	for i := 0; i < len(next); i = next[i] { // open
		n++
	}
	return n
}

//ai:requires for _, j := range next { 0 <= j }
func ChainClosed(next []int) (n int) {
	for i := 0; i < len(next); i = next[i] { // proved
		n++
	}
	return n
}

func Comment(s string) string {
	if len(s) == 0 || s[0] != '/' { // proved
		return ""
	}
	return s[2:] // open
}

func CommentClosed(s string) string {
	if len(s) == 0 || s[0] != '/' { // proved
		return ""
	}
	//ai:trust len(s) >= 2 // open
	return s[2:] // proved
}

type Picker interface {
	Any(n int) int

	//ai:ensures 0 <= result && result < n // open
	Pick(n int) int
}

func Choose(p Picker, a []int) int {
	return a[p.Any(len(a))] // open
}

func ChooseClosed(p Picker, a []int) int {
	return a[p.Pick(len(a))] // proved
}

func (t *Table) First(notify func()) int {
	if len(t.Keys) == 0 {
		return 0
	}
	notify()
	return t.Keys[0] // open
}

func (t *Table) FirstClosed(notify func()) int {
	if len(t.Keys) == 0 {
		return 0
	}
	notify()
	//ai:check len(t.Keys) > 0 // open
	return t.Keys[0] // proved
}

type Kind uint8

var names = [...]string{"bool", "int", "string"}

func (k Kind) Name() string {
	return names[k] // open
}

//ai:invariant self <= Last // proved
type ClosedKind uint8

const Last ClosedKind = 2

func (k ClosedKind) Name() string {
	return names[k] // proved
}
