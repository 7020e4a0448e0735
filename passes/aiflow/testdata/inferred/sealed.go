package inferred

// This file has fields that only constructors write.

type table struct{ rows []int }

func (t *table) each(f func()) (sum int) {
	for i := range t.rows {
		f()
		sum += t.rows[i] // proved
	}
	return sum
}

func Sealed(rows []int, f func()) int { return (&table{rows}).each(f) }

type resettable struct{ lines []int }

func (r *resettable) each(f func()) (sum int) {
	for i := range r.lines {
		f()
		sum += r.lines[i] // fails
	}
	return sum
}

func Reset(lines []int) int {
	r := &resettable{lines}
	return r.each(func() { *r = resettable{} })
}

type handedOver struct{ words []int }

func (h *handedOver) each(f func()) (sum int) {
	for i := range h.words {
		f()
		sum += h.words[i] // fails
	}
	return sum
}

func wipe[T any](p *T) { *p = *new(T) }

func WipedByGenericCode(words []int) int {
	h := &handedOver{words}
	return h.each(func() { wipe(h) })
}

// Another package can write *p = *q with what Open returns, though it cannot name the type.
type returned struct{ pages []int }

func Open(pages []int) *returned { return &returned{pages} }

func (r *returned) Each(f func()) (sum int) {
	for i := range r.pages {
		f()
		sum += r.pages[i] // open
	}
	return sum
}
