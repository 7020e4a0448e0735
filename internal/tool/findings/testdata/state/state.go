// Package state has slips that need a receiver, and sometimes earlier calls on it.
package state

type Lexer struct {
	src string
	pos int
}

func NewLexer(src string) *Lexer { return &Lexer{src: src} }

func (l *Lexer) Next() byte {
	if l.pos > len(l.src) {
		return 0
	}
	l.pos++
	return l.src[l.pos-1] // expect: bug index
}

func (l *Lexer) Peek() byte {
	if l.pos >= len(l.src) {
		return 0
	}
	return l.src[l.pos+1] // expect: bug index
}

func (l *Lexer) done() bool { return l.pos >= len(l.src) }

func (l *Lexer) Escaped() byte {
	if l.done() {
		return 0
	}
	l.pos++
	return l.src[l.pos] // expect: bug index
}

type Ring struct {
	cells [3]int
	next  int
}

func (r *Ring) Put(v int) {
	r.cells[r.next] = v // expect: bug index
	if r.next++; r.next > len(r.cells) {
		r.next = 0
	}
}

type Balancer struct {
	hosts []string
	turn  int
}

func (b *Balancer) Add(host string) { b.hosts = append(b.hosts, host) }

func (b *Balancer) Next() string {
	b.turn = (b.turn + 1) % len(b.hosts) // expect: bug divide
	return b.hosts[b.turn]
}

type Stack struct{ items []int }

func (s *Stack) Push(v int) { s.items = append(s.items, v) }

func (s *Stack) Add() {
	if len(s.items) == 0 {
		return
	}
	n := len(s.items)
	s.items[n-2] += s.items[n-1] // expect: bug index
}

func (s *Stack) Drop() int {
	if len(s.items) == 0 {
		return 0
	}
	s.items = s.items[:len(s.items)-1]
	return s.items[len(s.items)-1] // expect: bug index
}

type Bits struct{ words []uint64 }

func (b *Bits) Set(i uint16) {
	if int(i/64) > len(b.words) {
		return
	}
	b.words[i/64] |= 1 << (i % 64) // expect: bug index
}

type Packet struct {
	Kind    byte
	Payload []byte
}

func (p *Packet) UnmarshalBinary(b []byte) error {
	if len(b) < 1 {
		return nil
	}
	p.Kind, p.Payload = b[0], b[2:] // expect: bug slice
	return nil
}
