package chctest

import (
	"math/rand/v2"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/num"
)

// A Machine runs clauses on concrete values, and makes every choice at random.
// A run ends silently where the clauses say that it does not go on: at a false
// check or trust, at a value outside its variable's type, and out of fuel.
type Machine struct {
	Rand  *rand.Rand
	Ideal bool // a run ends where signed arithmetic overflows

	Called   func(p *chc.Proc, inputs []num.Int)
	Returned func(p *chc.Proc, inputsAndOutputs []num.Int)

	// Tested is told which conjunct of a site's condition was the first to be false, or -1.
	Tested func(site chc.Site, conjunct int, operands []num.Int)

	// Passed is called at each Test that has no site.
	Passed func(p *chc.Proc, l *chc.Literal, args []num.Int)

	fuel int
}

// Run calls p with random inputs.
func (m *Machine) Run(p *chc.Proc) {
	m.fuel = 150
	inputs := make([]num.Int, p.NumIn)
	for i := range inputs {
		inputs[i] = Random(m.Rand, p.Vars[i].Type)
	}
	m.call(p, inputs, chc.NoDuties)
}

// Random returns a value of type t, most often a small one or one near a limit.
func Random(r *rand.Rand, t chc.Type) num.Int {
	near := int64(r.IntN(7) - 3)
	x := num.I(near)
	switch r.IntN(10) {
	case 0:
		x = num.U(r.Uint64())
	case 1:
		x = num.Pow2(r.UintN(uint(t.Bits))).Times(int64(r.IntN(2)*2 - 1)).Plus(near / 2)
	case 2:
		x = num.Type(t).Range().Hi.Plus(near)
	case 3, 4, 5, 6:
		x = num.I(int64(r.IntN(13)))
	}
	return num.Type(t).Wrap(x)
}

// A frame holds the variables of one clause or condition. Once it has ended, its values mean nothing.
type frame struct {
	*Machine
	proc   *chc.Proc
	values map[chc.Var]num.Int
	ended  bool
}

// frame binds the first variables of p.
func (m *Machine) frame(p *chc.Proc, first []num.Int) *frame {
	f := &frame{Machine: m, proc: p, values: map[chc.Var]num.Int{}}
	for i, x := range first {
		f.bind(chc.Var(i), x)
	}
	return f
}

func (f *frame) bind(v chc.Var, x num.Int) {
	old, bound := f.values[v]
	f.ended = f.ended || bound && old != x || !num.Type(f.proc.Vars[v].Type).Range().Has(x)
	f.values[v] = x
}

// meetsRequires tests p's preconditions, and reports whether the call goes ahead.
func (m *Machine) meetsRequires(p *chc.Proc, inputs []num.Int, duties [chc.NumStatuses]chc.Site) bool {
	for _, status := range [...]chc.Status{chc.Trust, chc.Check, chc.Sample} {
		if cond := p.Requires[status]; cond != nil {
			if f := m.frame(p, inputs); !f.test(duties[status], cond, inputs) && status != chc.Sample || f.ended {
				return false
			}
		}
	}
	return true
}

// call returns p's outputs, if it returns.
func (m *Machine) call(p *chc.Proc, inputs []num.Int, duties [chc.NumStatuses]chc.Site) ([]num.Int, bool) {
	if m.fuel -= 2; m.fuel < 0 || !m.meetsRequires(p, inputs, duties) {
		return nil, false
	}
	m.Called(p, inputs)
	outputs, ok := m.body(p, inputs)
	all := slices.Concat(inputs, outputs)
	if !ok || !m.meetsAssertions(p, all, chc.Trust) || !m.meetsAssertions(p, all, chc.Check, chc.Sample) {
		return nil, false
	}
	if p.Summary != nil {
		if f := m.frame(p, all); !f.holds(p.Summary) || f.ended {
			return nil, false
		}
	}
	m.Returned(p, all)
	return outputs, true
}

func (m *Machine) meetsAssertions(p *chc.Proc, all []num.Int, statuses ...chc.Status) bool {
	met := true
	for _, a := range p.Assertions {
		if f := m.frame(p, all); slices.Contains(statuses, a.Status) {
			if (a.Pre == nil || f.holds(a.Pre)) && !f.test(a.Site, a.Post, all) && a.Status != chc.Sample || f.ended {
				met = false
			}
		}
	}
	return met
}

func (m *Machine) body(p *chc.Proc, inputs []num.Int) ([]num.Int, bool) {
	outputs := p.Vars[p.NumIn:][:p.NumOut]
	if len(p.Blocks) == 0 {
		return m.frame(p, nil).args(make([]*chc.Expr, p.NumOut), outputs), true
	}
	block := p.Blocks[0]
	var args []num.Int
	for _, v := range block.Params {
		args = append(args, inputs[v])
	}
	for ; m.fuel > 0; m.fuel-- {
		f, c := m.choose(p, inputs, block, args)
		switch {
		case c == nil || c.Next == chc.Fail:
			return nil, false
		case c.Next == chc.Return:
			return f.args(c.Args, outputs), !f.ended
		}
		block = p.Blocks[c.Next]
		var decls []chc.Decl
		for _, v := range block.Params {
			decls = append(decls, p.Vars[v])
		}
		if args = f.args(c.Args, decls); f.ended {
			break
		}
	}
	return nil, false
}

// choose tries the clauses of a block until it gets through one.
func (m *Machine) choose(p *chc.Proc, inputs []num.Int, b *chc.Block, args []num.Int) (*frame, *chc.Clause) {
	for _, i := range m.Rand.Perm(len(b.Clauses)) {
		f := m.frame(p, inputs)
		for j, v := range b.Params {
			f.bind(v, args[j])
		}
		for _, l := range b.Clauses[i].Body {
			if !f.ended {
				f.literal(l)
			}
		}
		if !f.ended {
			return f, &b.Clauses[i]
		}
	}
	return nil, nil
}

func (f *frame) literal(l *chc.Literal) {
	switch l.Kind {
	case chc.Assume:
		f.ended = !f.holds(l.Expr) || f.ended
	case chc.Let:
		f.bind(l.Var, f.eval(l.Expr))
	case chc.Test:
		var operands []num.Int
		for _, e := range l.Args {
			operands = append(operands, f.eval(e))
		}
		if l.Site == chc.NoSite && len(operands) > 0 && !f.ended {
			f.Passed(f.proc, l, operands)
		}
		f.ended = !f.test(l.Site, l.Expr, operands) && l.Status != chc.Sample || f.ended
	default:
		inputs := f.args(l.Args, l.Callee.Vars)
		if f.ended {
			return
		}
		outputs, ok := f.call(l.Callee, inputs, l.Duties)
		f.ended = !ok && l.Kind == chc.Call
		for i, v := range l.Outs {
			if ok && v != chc.NoVar {
				f.bind(v, outputs[i])
			}
		}
	}
}

func (f *frame) test(site chc.Site, cond *chc.Expr, operands []num.Int) bool {
	failed := slices.IndexFunc(cond.Conjuncts(nil), func(c *chc.Expr) bool { return !f.holds(c) })
	if site != chc.NoSite && !f.ended {
		f.Tested(site, failed, operands)
	}
	return failed < 0
}

func (f *frame) args(args []*chc.Expr, params []chc.Decl) []num.Int {
	values := make([]num.Int, len(args))
	for i, e := range args {
		if e == nil {
			values[i] = Random(f.Rand, params[i].Type)
		} else if values[i] = f.eval(e); !num.Type(params[i].Type).Range().Has(values[i]) {
			f.ended = true
		}
	}
	return values
}

func (f *frame) holds(cond *chc.Expr) bool {
	switch {
	case cond.Op == chc.Not:
		return !f.holds(cond.X)
	case cond.Op == chc.And:
		return f.holds(cond.X) && f.holds(cond.Y)
	case cond.Op == chc.Or:
		return f.holds(cond.X) || f.holds(cond.Y)
	case cond.Op.IsComparison():
		return Compare(cond.Op, f.eval(cond.X), f.eval(cond.Y))
	}
	return !f.eval(cond).IsZero()
}

func (f *frame) eval(e *chc.Expr) num.Int {
	switch {
	case e.Op == chc.Const:
		return Constant(e)
	case e.Op == chc.Variable:
		if _, bound := f.values[e.Var]; !bound {
			f.values[e.Var] = Random(f.Rand, e.Type)
		}
		return f.values[e.Var]
	case e.Op == chc.Property:
		if inputs := f.args(e.Apply.Args, e.Apply.Callee.Vars); !f.ended {
			if outputs, ok := f.call(e.Apply.Callee, inputs, chc.NoDuties); ok {
				return outputs[0]
			}
		}
		f.ended = true
	case e.Op == chc.Convert:
		return num.Type(e.Type).Wrap(f.eval(e.X))
	case e.Op.IsArithmetic():
		z, overflow := Arithmetic(e.Op, e.Type, f.eval(e.X), f.eval(e.Y))
		f.ended = f.ended || overflow && f.Ideal
		return z
	case f.holds(e):
		return num.I(1)
	}
	return num.Int{}
}

// Eval returns the value of e, which has no property, where variable i is point[i].
// It also reports whether signed arithmetic overflowed.
func Eval(e *chc.Expr, point []num.Int) (x num.Int, overflow bool) {
	f := &frame{Machine: &Machine{Ideal: true}, values: map[chc.Var]num.Int{}}
	for i, x := range point {
		f.values[chc.Var(i)] = x
	}
	return f.eval(e), f.ended
}
