package chcgen

// This file assumes the guesses about a field at its loads, and tests them at its stores.

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
)

// A guessStep assumes or tests a guess, for the struct that a value is or points to.
type guessStep struct {
	*guess
	of     ssa.Value
	tested bool // after the step's instruction
	cond   *term
}

// appendGuesses adds the steps for the instruction at a point.
func (f *function) appendGuesses(steps []*step, at point) []*step {
	instr := at.block.instrs[at.index]
	add := func(guesses []*guess, of ssa.Value, tested bool) {
		for _, g := range guesses {
			steps = append(steps, &step{at: at, instr: instr, seed: tested, guess: &guessStep{guess: g, of: of, tested: tested}})
		}
	}
	switch instr := instr.(type) {
	case *ssa.UnOp, *ssa.Field:
		m, of := memberRead(instr.(ssa.Value))
		add(f.guessesOf(m), of, false)
	case *ssa.Store:
		m, of := memberAt(instr.Addr)
		guesses := f.guessesOf(m)
		for _, g := range guesses {
			if !slices.Contains(f.unsettled, g) {
				f.unsettled = append(f.unsettled, g)
				if g.low.field != noField && g.high.field != noField {
					add([]*guess{g}, of, false)
				}
			}
		}
		if len(guesses) > 0 && !f.storeFollows(at, of) {
			add(f.unsettled, of, true)
			f.unsettled = nil
		}
	}
	return steps
}

// storeFollows reports whether another guessed field of *of is stored before anything can see the first.
func (f *function) storeFollows(at point, of ssa.Value) bool {
	for _, instr := range at.block.instrs[at.index+1:] {
		switch instr := instr.(type) {
		case *ssa.FieldAddr:
			if effects.Root(instr) != effects.Root(of) {
				return false
			}
		case *ssa.Store:
			m, next := memberAt(instr.Addr)
			if !sameAddress(of, next) {
				return false
			} else if len(f.guessesOf(m)) > 0 {
				return true
			}
		case *ssa.BinOp:
			if instr.Op != token.ADD && instr.Op != token.SUB {
				return false
			}
		default:
			return false
		}
	}
	return false
}

func sameAddress(a, b ssa.Value) bool {
	x, ok := a.(*ssa.FieldAddr)
	y, same := b.(*ssa.FieldAddr)
	return a == b || ok && same && x.Field == y.Field && sameAddress(x.X, y.X)
}

type assumption struct {
	guess     *guess
	low, high *term
}

func (f *function) fillGuess(s *step) {
	g, at := s.guess, s.at
	if g.tested {
		at.index++
	}
	o := f.value(g.of)
	if p := f.pointee(o); p != nil {
		o = f.read(p, at)
	}
	term := func(s side) *term {
		if s.field == noField {
			return f.number(s.constant)
		}
		if t := f.part(f.field(o, s.field), s.part); t != nil && t.typ != chc.Bool {
			return t
		}
		return nil
	}
	key := assumption{g.guess, term(g.low), term(g.high)}
	earlier, assumed := f.assumed[key]
	switch {
	case key.low == nil || key.high == nil:
		g.Failed, g.cond = true, trueTerm
	case !g.tested && assumed && earlier.dominates(at):
		g.cond = trueTerm
	default:
		if g.cond = f.compare(chc.Le, key.low, key.high); !g.tested {
			f.assumed[key] = at
		}
	}
	s.seed = s.seed && g.cond != trueTerm
}

func (e *emitter) emitGuess(g *guessStep) {
	l := &chc.Literal{Kind: chc.Assume, Expr: e.expr(g.cond)}
	if g.tested {
		l.Kind, l.Status, l.Site = chc.Test, chc.Sample, g.Site
		g.Testers = append(g.Testers, e.routine.Proc)
	} else {
		g.Users = append(g.Users, e.routine.Proc)
	}
	e.literals, g.Literals = append(e.literals, l), append(g.Literals, l)
}
