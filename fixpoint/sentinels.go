package fixpoint

// This file finds the variables in which a negative number stands for "none".

import (
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/transfer"
)

// splitSentinels returns p's variables, with Split set in those that carry a negative constant to a branch on its sign.
func splitSentinels(p *chc.Proc) []chc.Decl {
	var given, tested []chc.Var
	eachArgument(p, func(param chc.Var, arg *chc.Expr) {
		if arg.Op == chc.Const && transfer.Constant(arg).Negative() {
			given = append(given, param)
		}
	})
	for i := 0; given != nil && i < len(p.Blocks); i++ {
		p.Blocks[i].Literals(func(l *chc.Literal) {
			if e := l.Expr; l.Kind == chc.Assume && e.Op.IsComparison() && e.X.Op == chc.Variable && e.Y.Op == chc.Const && !transfer.Constant(e.Y).Positive() {
				tested = append(tested, e.X.Var)
			}
		})
	}
	if tested == nil {
		return p.Vars
	}
	copies, sources := map[chc.Var][]chc.Var{}, map[chc.Var][]chc.Var{}
	eachArgument(p, func(param chc.Var, arg *chc.Expr) {
		if arg.Op == chc.Variable && arg.Var != param {
			copies[arg.Var], sources[param] = append(copies[arg.Var], param), append(sources[param], arg.Var)
		}
	})
	vars, needed := slices.Clone(p.Vars), reach(tested, sources)
	for v := range reach(given, copies) {
		vars[v].Split = vars[v].Split || needed[v]
	}
	return vars
}

func eachArgument(p *chc.Proc, f func(param chc.Var, arg *chc.Expr)) {
	for _, b := range p.Blocks {
		for _, c := range b.Clauses {
			for i := 0; c.Next >= 0 && i < len(c.Args); i++ {
				if c.Args[i] != nil {
					f(p.Blocks[c.Next].Params[i], c.Args[i])
				}
			}
		}
	}
}

func reach(from []chc.Var, edges map[chc.Var][]chc.Var) map[chc.Var]bool {
	reached := map[chc.Var]bool{}
	for ; len(from) > 0; from = from[1:] {
		if !reached[from[0]] {
			reached[from[0]], from = true, append(from, edges[from[0]]...)
		}
	}
	return reached
}
