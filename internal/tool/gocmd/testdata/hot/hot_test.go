// Package hot times one function under each status. Run it through aivet:
//
//	go run ./cmd/aivet test -bench . ./internal/tool/gocmd/testdata/hot
package hot

import "testing"

//go:noinline
func Plain(table *[256]byte, n int) byte {
	i := n & 0xff
	return table[i]
}

//go:noinline
func Proved(table *[256]byte, n int) byte {
	i := n & 0xff
	//ai:check i < len(table)
	return table[i]
}

//go:noinline
func Unproved(table *[256]byte, n int) byte {
	i := n & 0xff
	//ai:check i <= n
	return table[i]
}

//go:noinline
func Sampled(table *[256]byte, n int) byte {
	i := n & 0xff
	//ai:sample i <= n
	return table[i]
}

func BenchmarkCall(b *testing.B) {
	for _, c := range []struct {
		name string
		f    func(*[256]byte, int) byte
	}{{"plain", Plain}, {"proved", Proved}, {"unproved", Unproved}, {"sample", Sampled}} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			table := new([256]byte)
			for n := range b.N {
				c.f(table, n)
			}
		})
	}
}

// TestTestsAreCompiledIn fails under plain go test, where the benchmark would time the same code four times.
func TestTestsAreCompiledIn(t *testing.T) {
	for _, f := range []func(*[256]byte, int) byte{Unproved, Sampled} {
		func() {
			defer func() {
				if recover() == nil {
					t.Error("a false annotation went unnoticed")
				}
			}()
			f(new([256]byte), -1)
		}()
	}
}
