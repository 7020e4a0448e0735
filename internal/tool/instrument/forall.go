package instrument

// This file writes "for i, v := range x { Cond }" as a function literal that is called at once.

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// loop returns the start of a for statement that runs through the elements of n, up to its first statement.
func (p place) loop(c *annot.Cond, n *annot.Node) string {
	name := func(v *types.Var) string {
		if v == nil {
			return ""
		}
		return v.Name()
	}
	x, key := p.code(c, written(n.Args[0])), cmp.Or(name(n.Key), p.fresh())
	if annot.AllAre(n.Args[0].Type, types.IsInteger) { // the file's version of Go may not range over one
		return fmt.Sprintf("for %s, %s := %s.UpTo(%s); %[1]s < %[2]s; %[1]s++ { ", key, p.fresh(), support, x)
	}
	return fmt.Sprintf("for %s, %s := range (%s) { _, _ = %[1]s, %[2]s; ", key, cmp.Or(name(n.Elem), p.fresh()), x)
}

func (p place) forAll(c *annot.Cond, n *annot.Node) string {
	return fmt.Sprintf("func() %s.Bool { %sif !%s { return !%[1]s.True } }; return %[1]s.True }()", support, p.loop(c, n), p.holds(c, n.Args[1]))
}

// counterexample returns the values of the first round of n in which its condition is false or panics.
func (p place) counterexample(c *annot.Cond, n *annot.Node) value {
	var values []value
	for _, v := range []*types.Var{n.Key, n.Elem} {
		if v != nil {
			values = p.addValue(values, v.Name(), v.Name(), v.Type(), false)
		}
	}
	passes := fmt.Sprintf("%s.Passes(func() %[1]s.Bool { return %s })", support, p.holds(c, n.Args[1]))
	inner := p
	inner.shown = slices.Concat(p.shown, values)
	shown := message(append(values, inner.addValues(nil, c, n.Args[1])...))
	return value{code: fmt.Sprintf(`%s.Try(func() %[1]s.String { %sif !%s { return %s } }; return "" })`, support, p.loop(c, n), passes, shown)}
}
