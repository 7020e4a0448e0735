package chctest

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
)

// Shrink removes from prog whatever it can while it stays well formed and fails still says so.
func Shrink(prog *chc.Program, fails func() bool) {
	for size := 0; size != len(prog.String()); {
		size = len(prog.String())
		still := func() bool { return prog.Validate() == nil && fails() }
		dropEach(&prog.Procs, still)
		for _, p := range prog.Procs {
			dropEach(&p.Assertions, still)
			for i := range p.Requires {
				try(&p.Requires[i], nil, still)
			}
			try(&p.Blocks, p.Blocks[:max(len(p.Blocks)-1, 0)], still)
			for _, b := range p.Blocks {
				dropEach(&b.Clauses, still)
				for i, c := range b.Clauses {
					try(&b.Clauses[i], chc.Clause{Body: c.Body, Next: chc.Fail}, still)
					dropEach(&b.Clauses[i].Body, still)
				}
			}
		}
	}
}

func try[T any](place *T, simpler T, still func() bool) {
	old := *place
	if *place = simpler; !still() {
		*place = old
	}
}

func dropEach[T any](list *[]T, still func() bool) {
	for i := len(*list) - 1; i >= 0; i-- {
		try(list, slices.Concat((*list)[:i], (*list)[i+1:]), still)
	}
}
