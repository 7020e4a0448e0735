// Package history remembers the last few lines that were typed.
package history

// A History keeps its lines in a ring, and overwrites the oldest when it is full.
type History struct {
	ring         []string
	oldest, used int
}

// New returns a History with room for n lines.
func New(n int) *History {
	return &History{ring: make([]string, n)}
}

// Add remembers a line.
func (h *History) Add(line string) {
	h.ring[(h.oldest+h.used)%len(h.ring)] = line
	if h.used < len(h.ring) {
		h.used++
	} else {
		h.oldest = (h.oldest + 1) % len(h.ring)
	}
}

// Oldest returns the first of the lines that it still has, or "".
func (h *History) Oldest() string {
	return h.ring[h.oldest]
}
