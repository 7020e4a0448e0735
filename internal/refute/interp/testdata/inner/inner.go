// Package inner is seen by the programs only through package outer.
package inner

var table = map[string]int{"early": 1}

func Register(name string, n int) { table[name] = n }

func Lookup(name string) int { return table[name] }

type hidden struct{ sizes [2]int }

func (h hidden) Size() int { return h.sizes[1] }

type wrapper struct{ hidden }

// Secret returns a value whose type is in no export data.
func Secret() any { return &wrapper{hidden{[2]int{1, 5}}} }

type Box[T ~int8 | ~int] struct{ First T }

func (b Box[T]) Total(more T) int { return int(b.First + more + 1) }
