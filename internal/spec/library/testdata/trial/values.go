package main

// This file draws numbers, text, slices and functions, with a bias to the edges.

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

func pick[T any](t *trial, choices ...T) T { return choices[t.IntN(len(choices))] }

func draw[T any](t *trial) T {
	var v T
	if !drawObject(t, &v) {
		t.fill(reflect.ValueOf(&v).Elem())
	}
	return given(t, v)
}

// given records an argument for the report of a failure.
func given[T any](t *trial, v T) T {
	t.args = append(t.args, v)
	return v
}

func (t *trial) fill(v reflect.Value) {
	switch typ := v.Type(); {
	case typ.Kind() == reflect.Int:
		v.SetInt(int64(t.count()))
	case typ == reflect.TypeFor[time.Duration]():
		v.SetInt(int64(pick(t, math.MinInt64, -1, 0, time.Hour, math.MaxInt64)))
	case v.CanInt():
		v.SetInt(int64(t.bits()))
	case v.CanUint():
		v.SetUint(t.bits())
	case v.CanFloat():
		v.SetFloat(pick(t, 0, 1, -1, math.NaN(), math.Inf(1)))
	case v.CanComplex():
		v.SetComplex(pick(t, 0, 1i))
	case typ.Kind() == reflect.Array:
	case typ.Kind() == reflect.Bool:
		v.SetBool(t.IntN(2) == 0)
	case typ.Kind() == reflect.String:
		v.SetString(t.text())
	case typ == reflect.TypeFor[[]byte]():
		v.SetBytes(t.bytes())
	case typ == reflect.TypeFor[any]():
		v.Set(reflect.ValueOf(t.text()))
	case typ.Kind() == reflect.Slice:
		if n := t.IntN(8) - 1; n >= 0 {
			v.Set(reflect.MakeSlice(typ, n, n+t.IntN(3)))
			for i := range n {
				t.fill(v.Index(i))
			}
		}
		t.huge = false
	case typ.Kind() == reflect.Func:
		// An inconsistent callback is the hardest kind.
		v.Set(reflect.MakeFunc(typ, func([]reflect.Value) (results []reflect.Value) {
			for out := range typ.Outs() {
				results = append(results, reflect.New(out).Elem())
				t.fill(results[len(results)-1])
			}
			return results
		}))
	default:
		panic("no way to draw a " + typ.String())
	}
}

// count returns an int that is either cheap to allocate or impossible to.
func (t *trial) count() int {
	switch t.IntN(12) {
	case 0:
		if strconv.IntSize == 64 {
			t.huge = true
			return math.MaxInt - t.IntN(2)
		}
		return 1000
	case 1:
		return math.MinInt + t.IntN(2)
	case 2, 3:
		return pick(t, 7, 8, 10, 15, 16, 31, 32, 33, 36, 37, 63, 64, 65)
	}
	return t.IntN(9) - 2
}

func (t *trial) bits() uint64 {
	switch t.IntN(5) {
	case 0:
		return uint64(t.IntN(5) - 2)
	case 1:
		return uint64(pick(t, 'a', 'b', ',', ' ', 0x7F, 0x7FF, 0xD7FF, 0xDFFF, 0xFFFD, 0xFFFF, 0x10FFFF) + t.Int32N(2))
	case 2:
		return 1<<t.IntN(64) - uint64(t.IntN(2))
	case 3:
		return -(1 << t.IntN(64))
	}
	return t.Uint64() >> t.IntN(64)
}

var fragments = []string{
	"a", "a", "b", "ab", "A", ",", " ", "\n", "0", "7", "f", "=", "==", "QUJD", "AAAAAAAA", `"`, `\`, `\n`, `\x4`, "\x00",
	"é", "İ", "世", "😀", "\uFFFD", "\xff", "\x80", "\xe4\xb8", "\xf0\x9f\x98", "\xed\xa0\x80",
}

func (t *trial) text() string {
	switch t.IntN(12) {
	case 0:
		return strconv.FormatInt(int64(t.bits()), 10)
	case 1:
		return strconv.Quote(t.text())
	case 2:
		return strings.Repeat(pick(t, fragments...), t.IntN(70)) + t.text()
	case 3:
		return pick(t, "1.2.3.4", "::1", "::ffff:1.2.3.4", "", "0:1:2:3:4:5", "00:01:02:03:04:05", "a/b.c", "/", "a,b\nc,d\n\ne\n")
	}
	var s string
	for range t.IntN(5) {
		s += pick(t, fragments...)
	}
	return s
}

func (t *trial) bytes() []byte {
	s := t.text()
	if s == "" && t.IntN(2) == 0 {
		return nil
	}
	return append(make([]byte, 0, len(s)+t.IntN(9)), s...)
}

// needle returns a pattern of a length that the assembly searches accept.
func (t *trial) needle() string { return (t.text() + "ab")[:2] + pick(t, "", "", "a", "bab") }

// alphabet returns text with no byte twice, of about the length that an encoding takes.
func (t *trial) alphabet() string {
	var text []byte
	for i := range pick(t, 0, 31, 32, 33, 63, 64, 65) {
		text = append(text, byte('>'+i))
	}
	return string(text)
}

// block returns bytes of about the length of a key, a nonce or a cipher's block.
func (t *trial) block() []byte {
	n := pick(t, 0, 1, 7, 8, 12, 12, 15, 16, 16, 17, 24, 32, 33, 64)
	return make([]byte, n, n+t.IntN(2))
}
