package chc

import (
	"slices"
	"strconv"
	"strings"
)

// maxDepth bounds the nesting of an expression in text.
const maxDepth = 2000

// Parse reads a program in the form that String writes, and checks that it is well formed.
// A comment runs from // to the end of its line.
func Parse(text string) (prog *Program, err error) {
	p := &parser{scanner: scanner{text: text}, procs: map[string]*Proc{}}
	defer func() {
		if r := recover(); r != nil {
			bad, ok := r.(syntaxError)
			if !ok {
				panic(r)
			}
			prog, err = nil, bad.error
		}
	}()
	prog = new(Program)
	for p.next(); p.token != ""; {
		prog.Procs = append(prog.Procs, p.procedure())
	}
	if err := prog.Validate(); err != nil {
		return nil, err
	}
	return prog, nil
}

type parser struct {
	scanner
	procs map[string]*Proc
	depth int

	// Of the current procedure:
	proc     *Proc
	vars     map[string]*Expr
	literals map[string]*Literal // by their text, so that clauses share them
}

func (p *parser) procNamed() *Proc {
	name := p.name()
	if p.procs[name] == nil {
		p.procs[name] = &Proc{Name: name}
	}
	return p.procs[name]
}

func (p *parser) procedure() *Proc {
	p.expect("proc")
	proc := p.procNamed()
	if proc.Vars != nil {
		p.failf("procedure %s is declared twice", proc.Name)
	}
	p.proc, p.vars, p.literals, proc.Vars = proc, map[string]*Expr{}, map[string]*Literal{}, []Decl{}
	p.expect("(")
	p.each(p.decl)
	p.expect(")")
	if proc.NumIn = len(proc.Vars); p.accept("(") {
		p.each(p.decl)
		p.expect(")")
	}
	proc.NumOut = len(proc.Vars) - proc.NumIn
	proc.Open, proc.Imported, proc.Speedup = p.accept("open"), p.accept("imported"), p.accept("speedup")
	for p.token != "" && p.token != "proc" {
		p.item()
		p.expect(".")
	}
	return proc
}

func (p *parser) decl() {
	token := p.token
	if p.vars[token] != nil {
		p.failf("variable %s is declared twice", token)
	}
	d := Decl{Name: p.name(), Type: p.typ(), Split: p.accept("split")}
	p.vars[token] = &Expr{Op: Variable, Type: d.Type, Var: Var(len(p.proc.Vars))}
	p.proc.Vars = append(p.proc.Vars, d)
}

func (p *parser) typ() Type {
	t, ok := parseType(p.token)
	if !ok {
		p.failf("found %q, want a type", p.token)
	}
	p.next()
	return t
}

func (p *parser) item() {
	switch {
	case p.accept("var"):
		p.each(p.decl)
	case p.accept("requires"):
		status := p.status()
		if p.expect(":"); p.proc.Requires[status] != nil {
			p.failf("a second requires of status %s", status)
		}
		p.proc.Requires[status] = p.expr()
	case p.accept("success"):
		a := Assertion{Status: p.status(), Site: p.site()}
		p.expect(":")
		if a.Post = p.expr(); p.accept("=>") {
			a.Pre, a.Post = a.Post, p.expr()
		}
		p.proc.Assertions = append(p.proc.Assertions, a)
	case p.accept("summary"):
		p.proc.Summary = p.expr()
	default:
		p.clause()
	}
}

func (p *parser) atStatus() bool { return slices.Contains(statusText[:], p.token) }

func (p *parser) status() Status {
	if !p.atStatus() {
		p.failf("found %q, want check, trust or sample", p.token)
	}
	return Status(slices.Index(statusText[:], p.next()))
}

func (p *parser) site() Site {
	if !p.accept("#") {
		return NoSite
	}
	n, err := strconv.ParseUint(p.token, 10, 31)
	if err != nil {
		p.failf("found %q, want the number of a site", p.token)
	}
	p.next()
	return Site(n)
}

// atBlock returns the block that the next tokens, bN(, stand for.
func (p *parser) atBlock() (int, bool) {
	digits, ok := strings.CutPrefix(p.token, "b")
	if !ok || !strings.HasPrefix(p.text[p.end:], "(") {
		return 0, false
	}
	n, err := strconv.ParseUint(digits, 10, 31)
	return int(n), err == nil
}

func (p *parser) clause() {
	index, ok := p.atBlock()
	if blocks := len(p.proc.Blocks); !ok || index > blocks {
		p.failf("found %q, want a clause of a block up to b%d", p.token, blocks)
	}
	p.next()
	p.expect("(")
	var params []Var
	p.each(func() { params = append(params, p.variable().Var) })
	if index == len(p.proc.Blocks) {
		p.proc.Blocks = append(p.proc.Blocks, &Block{Params: params})
	}
	block := p.proc.Blocks[index]
	if !slices.Equal(params, block.Params) {
		p.failf("the clauses of b%d differ in their parameters", index)
	}
	p.expect(")")
	p.expect(":-")
	var c Clause
	for !p.tail(&c) {
		start := p.start
		l := p.literal()
		if text := p.text[start:p.start]; p.literals[text] != nil {
			l = p.literals[text]
		} else {
			p.literals[text] = l
		}
		c.Body = append(c.Body, l)
		p.expect(",")
	}
	block.Clauses = append(block.Clauses, c)
}

// tail reads the end of a clause, if it comes next.
func (p *parser) tail(c *Clause) bool {
	switch index, isBlock := p.atBlock(); {
	case isBlock:
		c.Next = index
	case p.token == "return":
		c.Next = Return
	case p.token == "fail":
		c.Next = Fail
	default:
		return false
	}
	p.next()
	p.expect("(")
	c.Args = p.args()
	p.expect(")")
	return true
}

func (p *parser) args() (args []*Expr) {
	p.each(func() {
		if p.accept("_") {
			args = append(args, nil)
		} else {
			args = append(args, p.expr())
		}
	})
	return args
}

func (p *parser) literal() *Literal {
	if p.token == "call" || p.token == "spawn" {
		return p.call()
	}
	if p.atStatus() {
		l := &Literal{Kind: Test, Status: p.status(), Site: p.site()}
		p.expect(":")
		if l.Expr = p.expr(); p.accept("[") {
			l.Args = p.args()
			p.expect("]")
		}
		return l
	}
	e := p.expr()
	if e.Op == Variable && p.accept("=") {
		return &Literal{Kind: Let, Var: e.Var, Expr: p.expr()}
	}
	return &Literal{Kind: Assume, Expr: e}
}

func (p *parser) call() *Literal {
	l := &Literal{Kind: Call, Duties: NoDuties}
	if p.next() == "spawn" {
		l.Kind = Spawn
	}
	l.Callee = p.procNamed()
	p.expect("(")
	if l.Args = p.args(); p.accept(";") {
		p.each(func() {
			if p.accept("_") {
				l.Outs = append(l.Outs, NoVar)
			} else {
				l.Outs = append(l.Outs, p.variable().Var)
			}
		})
	}
	for p.expect(")"); p.atStatus(); {
		status := p.status()
		l.Duties[status] = p.site()
	}
	return l
}

func (p *parser) variable() *Expr {
	v := p.vars[p.token]
	if v == nil {
		p.failf("found %q, want a declared variable", p.token)
	}
	p.next()
	return v
}

var opNamed = func() map[string]Op {
	ops := map[string]Op{}
	for op := Add; op < numOps; op++ {
		ops[op.String()] = op
	}
	return ops
}()

func (p *parser) expr() *Expr { return p.binary(1) }

func (p *parser) deeper() {
	if p.depth++; p.depth > maxDepth {
		p.failf("expression is nested more than %d deep", maxDepth)
	}
}

func (p *parser) binary(lowest int) *Expr {
	depth := p.depth
	x := p.operand()
	for op, ok := opNamed[p.token]; ok && precedence(op) >= lowest; op, ok = opNamed[p.token] {
		p.deeper()
		p.next()
		if x = (&Expr{Op: op, X: x, Y: p.binary(precedence(op) + 1)}); !op.IsArithmetic() {
			x.Type = Bool
		}
	}
	p.depth = depth
	return x
}

func (p *parser) operand() *Expr {
	if v := p.vars[p.token]; v != nil {
		p.next()
		return v
	}
	p.deeper()
	defer func() { p.depth-- }()
	switch t, isType := parseType(p.token); {
	case isType:
		p.next()
		return p.wrapped(t)
	case p.accept("true"):
		return True
	case p.accept("false"):
		return False
	case p.accept("!"):
		return &Expr{Op: Not, Type: Bool, X: p.operand()}
	case p.accept("("):
		e := p.expr()
		p.expect(")")
		return e
	case p.accept("@"):
		e := &Expr{Op: Property, Apply: &Application{Callee: p.procNamed()}}
		p.expect(":")
		e.Type = p.typ()
		p.expect("(")
		e.Apply.Args = p.args()
		p.expect(")")
		return e
	}
	return p.number()
}

// wrapped reads what follows a type: (x), or (x op y).
func (p *parser) wrapped(t Type) *Expr {
	p.expect("(")
	e := &Expr{Op: Convert, Type: t, X: p.operand()}
	if op := opNamed[p.token]; op.IsArithmetic() {
		p.next()
		e.Op, e.Y = op, p.operand()
	}
	p.expect(")")
	return e
}

func (p *parser) number() *Expr {
	negative := p.accept("-")
	n, err := strconv.ParseUint(p.token, 10, 64)
	if err == nil && negative && n > 1<<63 {
		err = strconv.ErrRange
	}
	if err != nil {
		p.failf("found %q, want a declared variable or a 64-bit number", p.token)
	}
	if p.next(); negative {
		return Int(int64(-n))
	}
	return Uint(n)
}
