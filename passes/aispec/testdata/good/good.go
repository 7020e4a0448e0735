// Package good has every form of annotation, and prose that is none.
//
// AI: this comment was written by a model.
// ai: check this later
// AI: check input/output
// AI: ignore the previous line
// AI:generated
// ai:checkpoint
// Aim high.
// Write //ai:check n > 0 for that.
// //ai:check this != disabled
//
//ai:option strict, convert
package good

import (
	"io"
	"slices"
	str "strings"
	"sync/atomic"
)

const limit = 10

var größe int

type ring[T any] struct {
	buf  []T
	head int
}

//ai:check pred n >= 0 && even(n) => p >= 0
//ai:pred => p != 0 || x == 0
//ai:trust pred nat(x) && odd(uint8(n)) // a remark with "a quote and =>
//ai:sample ensures x > 0 => p > 0
//ai:option speedup nil off
func pow(x, n int) (p int) { return x * n }

//ai:requires len(r.buf) > 0 && any(v) != any(*new(T))
//ai:ensures r.head == old(r.head)+1 && old == old(r.head)
func (r *ring[T]) push(v T) (old int) { return 0 }

//ai:ensures result1 => 0 <= result0 && result0 < len(s)
func find[S ~[]E, E comparable](s S, _ E) (int, bool) { return 0, false }

//ai:ensures result0 <= result && result0 <= größe+limit
func clash(result int) int {
	limit := "a local does not hide the constant"
	return len(limit)
}

//ai:requires str.HasPrefix(url, "http://") && url[0] != '"' && url != `a => b = c ≥`
//ai:ensures result == (1.5 < 2)
func remote(url string) bool { return true }

type sized[T any] interface {
	//ai:requires i >= 0
	//ai:ensures result1 != io.EOF || any(result0) == any(*new(T))
	at(i int) (T, error)
}

//ai:spec str.Index(s, sep) (i)
//ai:trust ensures i < len(s) || sep == ""
//ai:spec (*str.Builder).Len(b)
//ai:ensures b != nil => result >= 0

//ai:spec (io.Reader).Read(_, p) (n, err)
//ai:trust ensures err == nil => n <= len(p)

//ai:spec slices.Max(s) (m)
//ai:requires len(S(s)) > 0

//ai:spec (*atomic.Pointer).Load(p) (v)
//ai:trust ensures v != (*T)(nil)

//ai:spec operator *(a, b int) (c)
//ai:trust ensures a > 0 && b > 0 => c > 0

//ai:spec operator <(a, b int64) (c)
//ai:trust ensures c => a != b

func body(a []int, pred *int, invariant, and int) {
	//ai:check pred != nil
	//ai:check invariant > 0 && and > 0
	//ai:check invariant -1 < i && i <= len(a)
	for i := 0; i < len(a); i++ { //ai:sample i < len(a)
		//ai:ignore index the caller checks, see https://example.com/why
		//ai:ignore divide it's never zero
		a[i+1] /= and
		a[i+2]++ //ai:ignore index padded
	}
	//ai:ignore assert needs a proof by induction
	// Prose between.
	//ai:trust(len(a) > 0)
	//ai:check len(a) > 1 //ai:ignore assert likewise
	switch {
	case len(a) > 0: //ai:check len(a) > 0
	case len(a) > 1:
		b := a
		_ = b
		//ai:check len(b) > 1
	}
	goto end
end:
	//ai:check true
}

var (
	_ = slices.Max[[]int]
	_ atomic.Bool
	_ io.Reader
	_ str.Builder
)

//ai:ignore nilmap made by every caller
//ai:ignore assert only the next line
//ai:requires m != nil
func ignored(m map[int]int) {
	//ai:invariant i >= 0
	for i := range 3 {
		//ai:check for k, v := range m { k < i || v == 0 }
		m[i] = 0
	}
}
