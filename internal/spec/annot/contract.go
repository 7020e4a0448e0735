package annot

// This file reads the lines of a contract.

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Inputs returns the receiver, if any, and the parameters.
func Inputs(sig *types.Signature) []*types.Var {
	params := slices.Collect(sig.Params().Variables())
	if sig.Recv() != nil {
		return slices.Insert(params, 0, sig.Recv())
	}
	return params
}

// bind makes e the environment of c, whose parameters and results it names.
func (e *env) bind(c *Contract) {
	e.contract = c
	if e.bound == nil {
		e.bound = map[string]types.Object{}
	}
	named := func(v *types.Var) bool { return v.Name() != "" && v.Name() != "_" }
	for _, v := range slices.Concat(c.Params, c.Results) {
		if named(v) {
			e.bound[v.Name()] = v
		}
	}
	for i, v := range c.Results {
		if named(v) {
			continue
		}
		names := []string{fmt.Sprint("result", i)}
		if len(c.Results) == 1 {
			names = []string{"result", "result0"}
		}
		names = slices.DeleteFunc(names, func(name string) bool { return e.bound[name] != nil })
		if len(names) > 0 {
			c.Results[i] = types.NewParam(v.Pos(), e.Pkg, names[0], v.Type())
		}
		for _, name := range names {
			e.bound[name] = c.Results[i]
		}
	}
}

// at returns e as it is in a precondition or a postcondition.
func (e env) at(post bool) *env {
	e.post = post
	return &e
}

// contractLine reads d as a line of e's contract.
func (e *env) contractLine(d directive) (*Line, *problem) {
	status, keyword, body := d.parts()
	if word, rest := body.word(); keyword == d.verb && e.lookup(word.text) == nil && rest.text != "" {
		if _, swapped := statuses[word.text]; swapped {
			head := d.whole.to(int(word.End() - d.whole.pos)).from(len(prefix))
			return nil, problemAt(word, "the status comes first: write %s%s %s", prefix, word.text, keyword.text).
				replacing(head, word.text+" "+keyword.text)
		}
	}
	form, ok := forms[keyword.text]
	if !ok {
		return nil, e.missingForm(d)
	}
	if form == Invariant {
		return nil, problemAt(keyword, "misplaced invariant: it belongs just above a for statement, or in the doc comment of a type")
	}
	line := d.line(status, form)
	if body.text == "" {
		return nil, problemAt(keyword, "%s needs a condition", keyword.text)
	}
	return line, e.conditions(line, body)
}

// missingForm explains a contract line that has a status but no keyword.
func (e *env) missingForm(d directive) *problem {
	word, rest := d.args.word()
	if meant := meantVerb(word.text); e.lookup(word.text) == nil && rest.text != "" {
		if _, ok := forms[meant]; ok && meant != "invariant" {
			return problemAt(word, "unknown word %s; did you mean %s?", word.text, meant).replacing(word, meant)
		}
	}
	p := problemAt(d.args, "a contract line needs requires, ensures or pred after %s%s", prefix, d.verb.text)
	// A condition that could be either is left to the user, unless its value cannot change during the call.
	if asRequires := (&Line{Form: Requires}); e.conditions(asRequires, d.args) == nil {
		if !readsMemory(asRequires.Pre.Tree) {
			p.replacing(d.args.to(0), "requires ")
		}
	} else if e.conditions(&Line{Form: Ensures}, d.args) == nil {
		p.replacing(d.args.to(0), "ensures ")
	}
	return p
}

func readsMemory(cond *Node) bool {
	for n := range cond.Preorder() {
		switch n.Op {
		case Global, Deref, Index, Lookup, Call, ForAll, Opaque:
			return true
		}
	}
	return false
}

// conditions reads what follows the keyword into line.Pre and line.Post.
func (e *env) conditions(line *Line, body span) *problem {
	arrow, p := splitArrow(body)
	switch {
	case p != nil && (arrow.text == "" || takesArrow(line.Form)):
		return e.keepSoundFix(p, line.Form, body)
	case arrow.text == "":
		return e.soleCondition(line, body)
	}
	at := int(arrow.pos - body.pos)
	left, right := body.to(at).trim(), body.from(at+len(arrow.text)).trim()
	if takesArrow(line.Form) {
		p = e.implication(line, left, arrow, right)
	} else {
		p = problemAt(arrow, "=> can be used only after pred or ensures; for a => b write !a || b").
			fixedBy("Write the implication with ||", edit(left.to(0), "!("), edit(body.to(int(right.pos-body.pos)).from(len(left.text)), ") || "))
		p = e.keepSoundFix(p, line.Form, body)
	}
	if p != nil && arrow.text == "=>" {
		reversed := problemAt(arrow, `"=>" means "implies": write ">="`).replacing(arrow, token.GEQ.String())
		if e.keepSoundFix(reversed, line.Form, body).SuggestedFixes != nil {
			return reversed
		}
	}
	return p
}

func takesArrow(form Form) bool { return form == Pred || form == Ensures }

// keepSoundFix drops the fix of p unless it makes body a good condition. That of "not n > 0" gives !n > 0, which is not.
func (e *env) keepSoundFix(p *problem, form Form, body span) *problem {
	if p.SuggestedFixes == nil || e.tryingFix {
		return p
	}
	trial := *e
	trial.tryingFix = true
	if trial.conditions(&Line{Form: form}, body.edited(p.SuggestedFixes[0].TextEdits)) != nil {
		p.SuggestedFixes = nil
	}
	return p
}

func (e *env) soleCondition(line *Line, body span) (p *problem) {
	if line.Form == Pred || line.Form == Requires {
		line.Pre, p = e.at(false).cond(body)
	} else {
		line.Post, p = e.at(line.Form == Ensures).cond(body)
	}
	return p
}

func (e *env) implication(line *Line, left, arrow, right span) (p *problem) {
	switch {
	case right.text == "":
		return problemAt(arrow, "=> needs a condition after it")
	case left.text == "" && line.Form == Ensures:
		return problemAt(arrow, "ensures needs a condition before =>, or no =>").
			fixedBy("Remove =>", edit(span{strings.Repeat(" ", int(right.pos-arrow.pos)), arrow.pos}, ""))
	case left.text != "":
		if line.Pre, p = e.at(line.Form == Ensures).cond(left); p != nil {
			return p
		}
		if line.Pre.Tree.Op == ForAll {
			return problemAt(left, "for cannot stand to the left of =>: put the loop in a function, and call that")
		}
	}
	line.Post, p = e.at(true).cond(right)
	return p
}
