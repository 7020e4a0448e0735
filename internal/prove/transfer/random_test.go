package transfer_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/internal/dev/chctest"
	"github.com/go-aivet/aivet/internal/num"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// TestNestedExpressions covers the wider types. It picks values, constrains a
// state closely around them, and makes a few assignments that must not exclude them.
func TestNestedExpressions(t *testing.T) {
	from, to := chctest.Seeds(15000)
	for seed, failures := from, 0; seed < to && failures < 5; seed++ {
		if err := assignAtRandom(rand.New(rand.NewPCG(seed, 0))); err != nil {
			failures++
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}

func assignAtRandom(r *rand.Rand) error {
	defer func() {
		if r := recover(); r != nil && r != transfer.ErrTooWide { // a refusal excludes nothing
			panic(r)
		}
	}()
	names := chctest.Domains[r.IntN(2)*r.IntN(len(chctest.Domains))]
	d, _ := domains.New(names...)
	g := &chctest.Exprs{Rand: r, Types: chctest.Types(r)}
	sc, states := &transfer.Scope{Ideal: r.IntN(5) == 0}, []domains.State{d.Top()}
	var point []num.Int
	var types []chc.Type
	declare := func(t chc.Type, x num.Int) num.Var {
		v := chc.Var(len(point))
		point, types, g.Vars = append(point, x), append(types, t), append(g.Vars, &chc.Expr{Op: chc.Variable, Type: t, Var: v})
		sc.Bind(v, sc.New(states, t))
		return num.Var(v)
	}
	for range 1 + r.IntN(3) {
		t := g.Types[r.IntN(len(g.Types))]
		declare(t, chctest.Random(r, t))
	}
	for range r.IntN(8) {
		states[0].Assume(chctest.Fact(r, sc.Slots, point))
	}
	allows := func(s domains.State) bool { return chctest.Allows(s, point) }
	for range 3 {
		t := append(slices.Clip(g.Types), chc.Bool)[r.IntN(len(g.Types)+1)]
		e := g.Of(t, 1+r.IntN(3))
		x, overflow := chctest.Eval(e, point)
		if overflow && sc.Ideal || !num.Type(t).Range().Has(x) {
			continue
		}
		states = []domains.State{states[slices.IndexFunc(states, allows)]}
		before := states[0].Constraints()
		possible := t != chc.Bool || sc.Possible(states[0], e, !x.IsZero())
		if states = sc.Assign(states, declare(t, x), e); !possible || !slices.ContainsFunc(states, allows) {
			return fmt.Errorf("in %v (ideal: %t), %s excludes %v, of types %v (possible: %t)\nbefore: %v", names, sc.Ideal, show(e, types...), point, types, possible, before)
		}
	}
	return nil
}
