package clue

// This file collects a function's comparisons, and what they say on the way to a block.

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A guard is a condition read as: diff op 0.
type guard struct {
	diff   form
	op     token.Token
	oneWay bool // it says nothing when false
	sliced bool // it is about what is left of a sequence
	pos    token.Pos
	block  *ssa.BasicBlock
}

type guards struct {
	byValue map[ssa.Value]*guard
	byAtom  map[atom][]*guard
}

// A fact says that form >= 0, because a guard had the value holds.
type fact struct {
	form
	guard *guard
	holds bool
}

func (w *view) allGuards() *guards {
	if w.guards != nil {
		return w.guards
	}
	w.guards = &guards{map[ssa.Value]*guard{}, map[atom][]*guard{}}
	for _, b := range w.fn.Blocks {
		for _, instr := range b.Instrs {
			v, _ := instr.(ssa.Value)
			if g := w.readGuard(v); g != nil {
				w.guards.byValue[v] = g
				w.guards.add(g, instr)
			} else if call, ok := v.(*ssa.Call); ok && isBool(call.Type()) {
				w.addTests(call)
			}
		}
	}
	return w.guards
}

func (all *guards) add(g *guard, at ssa.Instruction) {
	g.pos, g.block = at.Pos(), at.Block()
	for _, t := range g.diff.terms {
		if len(all.byAtom[t.atom]) < 2*maxKin {
			all.byAtom[t.atom] = append(all.byAtom[t.atom], g)
		}
	}
}

func isBool(t types.Type) bool { return types.Identical(t, types.Typ[types.Bool]) }

// tests returns what a small predicate compares, so that a call of it can count as a guard.
func (w *view) tests() (tests []Sum) {
	const predicateBlocks = 5
	if results := w.fn.Signature.Results(); results.Len() != 1 || !isBool(results.At(0).Type()) || len(w.fn.Blocks) > predicateBlocks {
		return nil
	}
	for _, b := range w.fn.Blocks {
		for _, instr := range b.Instrs {
			if op, ok := instr.(*ssa.BinOp); ok {
				if g := w.readGuard(op); g != nil && g.diff.has(isLen) {
					if s, visible := w.sum(g.diff); visible {
						tests = append(tests, s)
					}
				}
			}
		}
	}
	return tests
}

// addTests adds the guards within a predicate. They have no operator, and so give no facts.
func (w *view) addTests(call *ssa.Call) {
	if summary := w.callee(call.Common()); summary != nil {
		for _, test := range summary.Tests {
			if diff, ok := w.substitute(test, call); ok {
				w.guards.add(&guard{diff: diff}, call)
			}
		}
	}
}

func (w *view) readGuard(v ssa.Value) *guard {
	switch v := v.(type) {
	case *ssa.BinOp:
		if v.Op.Precedence() != token.EQL.Precedence() {
			return nil
		}
		if isInteger(v.X) {
			g := &guard{diff: w.value(v.X).plus(-1, w.value(v.Y)), op: v.Op}
			if call, ok := v.X.(*ssa.Call); ok && builtinName(call) == "len" {
				_, g.sliced = call.Call.Args[0].(*ssa.Slice)
			}
			return g
		}
		_, isSlice := gotypes.Core(v.X.Type()).(*types.Slice)
		if (isSlice || gotypes.MayBe(v.X.Type(), types.IsString)) && (v.Op == token.EQL || v.Op == token.NEQ) {
			if y := w.length(v.Y); y.isConst() && y.c == 0 {
				_, sliced := v.X.(*ssa.Slice)
				return &guard{diff: w.length(v.X), op: v.Op, sliced: sliced}
			}
		}
	case *ssa.Call:
		switch pkg, name := calleeName(v); name {
		case "HasPrefix", "HasSuffix", "Contains":
			if pkg == "strings" || pkg == "bytes" {
				return &guard{diff: w.length(v.Call.Args[0]).plus(-1, w.length(v.Call.Args[1])), op: token.GEQ, oneWay: true}
			}
		}
	}
	return nil
}

// calleeName returns the package path and name of the function that call calls, if it is known.
func calleeName(call *ssa.Call) (pkg, name string) {
	if method := call.Call.Method; method != nil && method.Pkg() != nil {
		return method.Pkg().Path(), method.Name()
	}
	if fn := call.Call.StaticCallee(); fn != nil {
		if obj := fn.Object(); obj != nil && obj.Pkg() != nil {
			return obj.Pkg().Path(), obj.Name()
		}
	}
	return "", ""
}

var negated = map[token.Token]token.Token{
	token.EQL: token.NEQ, token.NEQ: token.EQL, token.LSS: token.GEQ, token.GEQ: token.LSS, token.GTR: token.LEQ, token.LEQ: token.GTR,
}

// facts appends what follows from the guard's having the value holds.
func (g *guard) facts(facts []fact, holds bool) []fact {
	op := g.op
	if !holds && g.oneWay {
		return facts
	} else if !holds {
		op = negated[op]
	}
	add := func(sign, c int64) { facts = append(facts, fact{form{c: c}.plus(sign, g.diff), g, holds}) }
	switch op {
	case token.GEQ:
		add(1, 0)
	case token.GTR:
		add(1, -1)
	case token.LEQ:
		add(-1, 0)
	case token.LSS:
		add(-1, -1)
	case token.EQL:
		add(1, 0)
		add(-1, 0)
	case token.NEQ:
		// People write i != n, n != 0 and i != -1 for a bound.
		if len(g.diff.terms) > 1 || g.diff.c == 0 || g.diff.c == 1 {
			add(1, -1)
		}
		if len(g.diff.terms) > 1 {
			add(-1, -1)
		}
	}
	return facts
}

const maxDominators = 64

// factsAt returns what the guards on every way to b say, nearest first.
func (w *view) factsAt(b *ssa.BasicBlock) (facts []fact) {
	all := w.allGuards()
	for n := 0; b != nil && n < maxDominators; b, n = b.Idom(), n+1 {
		// A range over an integer tests its counter on each edge into the body.
		if phi, ok := b.Instrs[0].(*ssa.Phi); ok && phi.Comment == "rangeint.iter" {
			if test, ok := condition(b.Preds[0]).(*ssa.BinOp); ok {
				facts = append(facts, fact{w.value(test.Y).plus(-1, w.value(phi)).add(-1), new(guard), true})
			}
		}
		if len(b.Preds) == 1 {
			if g := all.byValue[condition(b.Preds[0])]; g != nil {
				facts = g.facts(facts, b.Preds[0].Succs[0] == b)
			}
		}
	}
	return facts
}

func condition(b *ssa.BasicBlock) ssa.Value {
	if branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If); ok {
		return branch.Cond
	}
	return nil
}

// precedes reports whether the guard may be tested on the way to instr.
func (g *guard) precedes(instr ssa.Instruction) bool {
	to := instr.Block()
	if g.block != to && g.block.Dominates(to) {
		return true
	}
	if !g.pos.IsValid() || g.pos > instr.Pos() {
		return false
	}
	// Look for a way back that goes round no loop.
	way := []*ssa.BasicBlock{to}
	for i := 0; i < len(way) && i < maxDominators; i++ {
		if way[i] == g.block {
			return true
		}
		for _, pred := range way[i].Preds {
			if len(way) < maxDominators && !way[i].Dominates(pred) && !slices.Contains(way, pred) {
				way = append(way, pred)
			}
		}
	}
	return false
}
