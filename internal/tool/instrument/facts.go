package instrument

// This file audits the facts inferred at a function's entry and returns.

import (
	"fmt"
	"go/types"
	"math/big"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// auditFacts tests that some context describes each call, and each return.
func (fn *function) auditFacts(info *verdict.Func) {
	if info.Reason != "" || len(info.Contexts) == 0 {
		return
	}
	sig := annot.NewSignature(&annot.Config{Fset: fn.Fset, Pkg: fn.Pkg, Info: fn.TypesInfo, Sizes: fn.TypesSizes}, fn.typ, fn.sig)
	b := &clauseBuilder{frame: &fn.frame, contract: sig.Contract, saved: map[string]string{}}
	entry, exit := &terms{clauseBuilder: b, sig: sig}, &terms{clauseBuilder: b, sig: sig, atExit: true}
	var calls, returns []formula
	for _, context := range info.Contexts {
		call := entry.all(context.Call)
		var successes []formula
		for _, facts := range context.Success {
			successes = append(successes, exit.all(facts))
		}
		calls, returns = append(calls, call), append(returns, and(call, or(successes...)))
	}
	onEntry, onExit := or(calls...), or(returns...)
	if slices.Equal(calls, returns) {
		onExit = always
	}
	if onEntry == always && onExit == always {
		return
	}
	if !fn.auditable {
		fn.leftOut++
		return
	}
	test := func(f formula, when string, values []value) string {
		text := fmt.Sprintf("facts %s %s (%.300s)", when, info.Name, f.text)
		return "_ = " + claim{code: f.code, values: values}.test(fn.newTest(Promise, "inferred facts", info.Pos, info.Pos, text), Promise)
	}
	fn.entry = slices.Concat(fn.entry, b.saves, entry.statements)
	if onEntry != always {
		fn.entry = append(fn.entry, test(onEntry, "on entry to", entry.values))
	}
	if onExit != always {
		fn.exit = slices.Concat(fn.exit, exit.statements, []string{test(onExit, "on return from", slices.Concat(entry.values, exit.values))})
	}
}

// A formula is a condition as code and as the user would read it.
type formula struct{ code, text string }

var (
	always = formula{support + ".True", "true"}
	never  = formula{"!" + support + ".True", "false"}
)

func and(parts ...formula) formula { return connect(parts, always, never, " && ") }
func or(parts ...formula) formula  { return connect(parts, never, always, " || ") }

func connect(parts []formula, unit, zero formula, op string) formula {
	var codes, texts []string
	for _, p := range parts {
		if p == zero {
			return zero
		}
		if p != unit && !slices.Contains(codes, p.code) {
			codes, texts = append(codes, p.code), append(texts, p.text)
		}
	}
	switch len(codes) {
	case 0:
		return unit
	case 1:
		return formula{codes[0], texts[0]}
	}
	return formula{"(" + strings.Join(codes, op) + ")", "(" + strings.Join(texts, op) + ")"}
}

// terms evaluates, once each, the terms of the facts at a function's entry or exit.
type terms struct {
	*clauseBuilder
	sig    *annot.Signature
	atExit bool

	variables  map[string]string // of type rt.Wide, by expression; empty if it cannot be evaluated
	statements []string
	values     []value
}

func (ts *terms) all(facts []verdict.Fact) formula {
	var parts []formula
	for _, fact := range facts {
		if code, ok := ts.fact(fact); ok {
			parts = append(parts, formula{code, fact.String()})
		} else {
			ts.leftOut++
		}
	}
	return and(parts...)
}

// fact compares the positive terms with the negative ones and the constant.
func (ts *terms) fact(fact verdict.Fact) (string, bool) {
	// These limits keep every sum within 128 bits.
	const maxTerms, maxCoef, maxConstBits = 1 << 8, 1 << 50, 120
	if len(fact.Terms) > maxTerms || fact.Const.BitLen() > maxConstBits || fact.Rel == verdict.Congruent && fact.Modulus <= 0 {
		return "", false
	}
	var left, right []string
	for _, t := range fact.Terms {
		code := ts.variable(t.Expr)
		if code == "" || t.Coef > maxCoef || t.Coef < -maxCoef {
			return "", false
		}
		if size := max(t.Coef, -t.Coef); size != 1 {
			code += fmt.Sprintf(".Times(%d)", size)
		}
		if t.Coef > 0 {
			left = append(left, code)
		} else {
			right = append(right, code)
		}
	}
	switch {
	case left == nil:
		left = []string{wide(new(big.Int).Neg(fact.Const))}
	case fact.Const.Sign() != 0:
		right = append(right, wide(fact.Const))
	}
	method := [...]string{verdict.AtMost: "AtMost", verdict.Equal: "Equals", verdict.NotEqual: "Differs", verdict.Congruent: "Congruent"}[fact.Rel]
	if fact.Rel == verdict.Congruent {
		return fmt.Sprintf("%s.%s(%s, %d)", sum(left), method, sum(right), fact.Modulus), true
	}
	return fmt.Sprintf("%s.%s(%s)", sum(left), method, sum(right)), true
}

func sum(parts []string) string {
	if parts == nil {
		return wide(new(big.Int))
	}
	code := parts[0]
	for _, p := range parts[1:] {
		code += ".Plus(" + p + ")"
	}
	return code
}

func wide(n *big.Int) string {
	hi := new(big.Int).Rsh(n, 64)
	return fmt.Sprintf("%s.Const(%v, %v)", support, hi, new(big.Int).Sub(n, new(big.Int).Lsh(hi, 64)))
}

func (ts *terms) variable(expr string) string {
	name, known := ts.variables[expr]
	if !known {
		if name = ts.evaluate(expr); name != "" {
			ts.values = append(ts.values, value{expr, name + ".String()"})
		}
		if ts.variables == nil {
			ts.variables = map[string]string{}
		}
		ts.variables[expr] = name
	}
	return name
}

// evaluate returns a variable for expr, which is left unknown if it would panic.
func (ts *terms) evaluate(expr string) string {
	c, err := ts.sig.Expr(expr, ts.atExit)
	if err != nil {
		return ""
	}
	e, p, statements := c.Tree, ts.place(ts.atExit), &ts.statements
	if e.Op == annot.Old {
		e, p, statements = e.Args[0], ts.place(false), &ts.saves
	} else if (e.Op == annot.Len || e.Op == annot.Cap) && e.Args[0].Op == annot.Old {
		p, statements = ts.place(false), &ts.saves
		p.old = func(c *annot.Cond, e *annot.Node) string { return p.code(c, e) }
	}
	convert := "Of"
	if t := e.Type; annot.AllAre(t, types.IsBoolean) {
		convert = "OfBool"
	} else if !annot.AllAre(t, types.IsInteger) {
		return ""
	}
	guards, ok := p.guards(c, e)
	if !ok || guards != nil && !(ts.isPredeclared("nil", ts.pos) && ts.isPredeclared("len", ts.pos)) {
		return ""
	}
	name := ts.fresh()
	assign := fmt.Sprintf("%s = %s.%s(%s)", name, support, convert, p.code(c, e))
	for _, guard := range guards {
		assign = fmt.Sprintf("if %s { %s }", guard, assign)
	}
	*statements = append(*statements, fmt.Sprintf("var %s %s.Wide; %s; _ = %[1]s", name, support, assign))
	return name
}

// guards returns the conditions under which e does not panic, last first, if it can tell.
func (p place) guards(c *annot.Cond, e *annot.Node) (guards []string, ok bool) {
	for n := range e.Preorder() {
		switch {
		case !stepMayPanic(n):
		case n.Op == annot.Deref && n.Args[0].Syntax != nil:
			guards = append(guards, p.code(c, n.Args[0])+" != nil")
		case n.Op != annot.Index || n.Args[1].Op != annot.Const:
			return nil, false
		case isSequence(n.Args[0].Type):
			guards = append(guards, fmt.Sprintf("len(%s) > %v", p.code(c, n.Args[0]), n.Args[1].Value))
		case arrayLen(n.Args[0].Type) < 0:
			return nil, false
		}
	}
	return guards, true
}
