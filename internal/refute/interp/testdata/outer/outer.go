// Package outer hands on the code, types and variables of package inner.
package outer

import "github.com/go-aivet/aivet/internal/refute/interp/testdata/inner"

func init() { inner.Register("late", 2+inner.Lookup("early")) }

func Lookup(name string) int { return inner.Lookup(name) }

func New[T ~int8 | ~int](first T) inner.Box[T] { return inner.Box[T]{First: first} }

func Secret() interface{ Size() int } { return inner.Secret().(interface{ Size() int }) }
