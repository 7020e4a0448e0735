package instrument

// This file turns a contract into the code that runs before and after a function.

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A frame gathers the statements that test one function, in its own body or around a call.
type frame struct {
	*file
	pos         token.Pos
	entry, exit []string

	// Where the function is the one being edited, local is set, and parameters keep their names.
	local   bool
	param   func(i int) (string, error) // the receiver is 0
	result  func(i int) string
	typeArg func(*types.TypeParam) types.Type
}

// A clause is the lines of a contract that make one test.
type clause struct {
	lines []*annot.Line // several are the alternatives of a pred
	post  bool
}

func (cl clause) text() string {
	var texts []string
	for _, l := range cl.lines {
		texts = append(texts, l.Text)
	}
	return strings.Join(texts, " or ")
}

// clauses returns the preconditions of c, and then its postconditions.
func clauses(c *annot.Contract) []clause {
	var pre, post []clause
	var preds [3][]*annot.Line // by status
	for _, l := range c.Lines {
		if l.Form == annot.Pred {
			preds[l.Status] = append(preds[l.Status], l)
		}
		if l.Form == annot.Requires {
			pre = append(pre, clause{lines: []*annot.Line{l}})
		} else if l.Post != nil {
			post = append(post, clause{[]*annot.Line{l}, true})
		}
	}
	for _, lines := range preds {
		if lines != nil && !slices.ContainsFunc(lines, func(l *annot.Line) bool { return l.Pre == nil }) {
			pre = append(pre, clause{lines: lines})
		}
	}
	return append(pre, post...)
}

func (u *unit) clausePolicy(c *annot.Contract, cl clause, proved bool) policy {
	if u.prog.Preconditions && !cl.post && !c.Builtin {
		return policy{kind: Check}
	}
	return u.policy(cl.lines[0].Status, proved)
}

// add adds the test of one clause of c, or returns the reason why it cannot go there.
func (fr *frame) add(c *annot.Contract, cl clause, how policy) error {
	if how.kind == "" {
		return nil
	}
	b := &clauseBuilder{frame: fr, contract: c, saved: map[string]string{}, cyclic: fr.isCyclic(c.Func, cl)}
	due := fr.due(how)
	var claim claim
	if cl.post {
		if due != "" {
			b.wanted = b.save(due)
			due = b.wanted
		}
		claim = b.postcondition(cl.lines[0])
	} else {
		var conds []*annot.Cond
		for _, l := range cl.lines {
			conds = append(conds, l.Pre)
		}
		claim = b.place(false).claim(conds...)
	}
	if b.err != nil {
		return b.err
	}
	claim.cyclic = b.cyclic
	class, origin, text := "annotations", cl.lines[0].Pos, cl.text()
	if c.Builtin {
		class, origin, text = "library contracts", fr.pos, c.Func.FullName()+": "+text
	}
	statement := "_ = " + when(due, claim.test(fr.newTest(how.kind, class, fr.pos, origin, text), how.kind))
	if fr.prog.Preconditions && !cl.post {
		fr.tests[len(fr.tests)-1].mark = PreconditionMark
	}
	if fr.entry = append(fr.entry, b.saves...); cl.post {
		fr.exit = append(fr.exit, statement)
	} else {
		fr.entry = append(fr.entry, statement)
	}
	return nil
}

// A clauseBuilder writes conditions that may need values from the function's entry.
type clauseBuilder struct {
	*frame
	contract *annot.Contract
	cyclic   bool
	wanted   string // says whether this call is sampled; empty if all are

	saves []string          // statements for the entry
	saved map[string]string // their variables, by the code saved
	err   error
}

// save returns a variable that holds the value of code on entry.
func (b *clauseBuilder) save(code string) string {
	if b.saved[code] == "" {
		b.saved[code] = b.fresh()
		b.saves = append(b.saves, fmt.Sprintf("%s := %s; _ = %[1]s", b.saved[code], code))
	}
	return b.saved[code]
}

func (b *clauseBuilder) place(atExit bool) place {
	p := place{file: b.file, pos: b.pos, local: b.local, err: &b.err, old: b.old}
	p.rename = func(obj types.Object) string {
		v, _ := obj.(*types.Var)
		if i := slices.Index(b.contract.Results, v); i >= 0 {
			return b.result(i)
		}
		if i := slices.Index(b.contract.Params, v); i >= 0 {
			name, err := b.param(i)
			if p.fail(err); atExit && b.local {
				return b.save(name)
			}
			return name
		}
		if t, ok := obj.Type().(*types.TypeParam); ok && v == nil && !b.local {
			name, err := b.spell(b.typeArg(t), b.pos)
			p.fail(err)
			return "(" + name + ")"
		}
		return ""
	}
	return p
}

// old saves e on entry. An e that can panic must not do so unless the postcondition needs it.
func (b *clauseBuilder) old(c *annot.Cond, e *annot.Node) string {
	code := b.place(false).code(c, e)
	if !mayPanic(e) {
		return b.save(code)
	}
	t := e.Type
	if param, ok := t.(*types.TypeParam); ok && !b.local {
		t = b.typeArg(param)
	}
	name, err := b.spell(t, b.pos)
	b.place(false).fail(err)
	wanted, eval := support+".True", fmt.Sprintf("func() %s { return %s }", name, code)
	if b.wanted != "" {
		wanted = b.wanted
	}
	if b.cyclic {
		wanted += " && " + support + ".Outermost()"
		eval = fmt.Sprintf("func() %s { return %s.Guard(%s) }", name, support, eval)
	}
	return b.save(fmt.Sprintf("%s.Save(%s, %s)", support, wanted, eval)) + ".Get()"
}

func (b *clauseBuilder) postcondition(l *annot.Line) claim {
	p := b.place(true)
	if l.Pre == nil {
		return p.claim(l.Post)
	}
	c := p.claim(l.Pre, l.Post)
	guard := p.holds(l.Pre, l.Pre.Tree)
	if l.Form == annot.Pred {
		guard = asBool(b.old(l.Pre, l.Pre.Tree), l.Pre.Tree.Type)
	}
	c.code = "!" + guard + " || " + p.holds(l.Post, l.Post.Tree)
	return c
}
