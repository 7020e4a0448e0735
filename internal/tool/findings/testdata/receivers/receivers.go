// Package receivers has slips whose witnesses need values of many types.
package receivers

import (
	"errors"
	"strings"
)

type Ring struct{ cells []int }

func NewRing(size uint8) (*Ring, error) {
	if size == 0 {
		return nil, errors.New("empty")
	}
	return &Ring{make([]int, size)}, nil
}

// Only a Ring that NewRing did not make is empty.
func (r *Ring) Slot(n uint) uint {
	return n % uint(len(r.cells)) // expect: quiet divide
}

func (r *Ring) Get(i uint) int {
	if i > uint(len(r.cells)) {
		return 0
	}
	return r.cells[i] // expect: bug index
}

type Source interface{ Byte(i uint8) byte }

type text struct{ s string }

func Open(s string) Source { return &text{s} }

func (t *text) Byte(i uint8) byte {
	if int(i) > len(t.s) {
		return 0
	}
	return t.s[i] // expect: bug index
}

type Queue[T any] struct{ Items []T }

func (q Queue[T]) Second() (zero T) {
	if len(q.Items) == 0 {
		return zero
	}
	return q.Items[1] // expect: bug index
}

type Options struct {
	Limit  *int
	Names  map[string][]string
	Accept func(string) bool
}

func Chosen(o *Options) string {
	if o.Limit == nil || *o.Limit != 7 || o.Accept == nil || !o.Accept("x") {
		return ""
	}
	return o.Names["x"][0] // expect: bug index
}

func Cursor(row []int) func(int) int {
	return func(i int) int {
		if i < 0 || i > len(row) {
			return 0
		}
		return row[i] // expect: bug index
	}
}

func Second(values ...any) any {
	if len(values) > 0 && values[0] != nil {
		return values[1] // expect: bug index
	}
	return nil
}

type Code struct{ digits string }

var Decimal = NewCode("0123456789")

func NewCode(digits string) *Code {
	if digits != "0123456789" && digits != "01234567" {
		panic("unknown digits")
	}
	return &Code{digits}
}

func (c *Code) Digit(n uint8) byte {
	if int(n) > len(c.digits) {
		return '?'
	}
	return c.digits[n] // expect: bug index
}

// Whoever has Filters can call these. Only the first has a plain slip.
var Filters = []func(string) byte{checksum, afterColon}

func checksum(s string) (sum byte) {
	for i := 0; i <= len(s); i++ {
		sum += s[i] // expect: bug index
	}
	return sum
}

func afterColon(s string) byte {
	return s[strings.Index(s, ":")] // expect: quiet index
}
