package annot

// This file reads the annotations in a function's body.

import (
	"go/ast"
	"go/types"
	"slices"
)

// point reads d, which stands in g, as an assertion or an invariant.
func (r *reader) point(d directive, g gap) (*Point, *problem) {
	status, ok := statuses[d.verb.text]
	if !ok && d.verb.text != "invariant" {
		return nil, misplacedContract(d.verb)
	}
	e := &env{Config: r.Config, scope: r.scopeOf(r.Info, g.owner), pos: d.whole.pos}
	point := &Point{Line: d.line(status, Assert)}
	loop, loopBody := g.loop()
	aboveLoop := loop != nil && (!r.trailing(d.comment) || g.label != nil)

	body := d.args
	_, word, rest := d.parts()
	form, isKeyword := forms[word.text]
	isVariable := word != d.verb && e.lookup(word.text) != nil && parses(body)
	switch {
	case form == Invariant && aboveLoop && (!isVariable || parses(rest)):
		point.Form, point.Loop, body = Invariant, loop, rest
		e.scope, e.pos = r.Info.Scopes[loop], loopBody.Lbrace
	case form == Invariant && !isVariable:
		return nil, problemAt(word, "misplaced invariant: it belongs on a line of its own, just above a for statement or a type at top level")
	case isKeyword && !isVariable:
		return nil, misplacedContract(word)
	case aboveLoop && !parses(body) && meantKeyword(word.text, []string{"invariant"}) != "":
		return nil, problemAt(word, "unknown word %s", word.text).suggestingKeyword(word, []string{"invariant"})
	case g.label == nil && g.jump() != "":
		return nil, problemAt(d.whole, "misplaced annotation: control never passes here, after %s; put it on the line before", g.jump())
	default:
		point.Parent, point.Index = g.owner, g.index
		if label := r.gotoTarget(r.Info, g); label != nil {
			point.Parent, point.Index = label, 0
		}
	}
	if body.text == "" {
		return nil, problemAt(d.whole, "%s needs a condition", d.whole.text)
	}
	if p := e.conditions(point.Line, body); p != nil {
		return nil, p
	}
	point.Vars = locals(point.Post)
	return point, nil
}

func parses(s span) bool {
	_, p := parseCondition(s)
	return p == nil
}

func misplacedContract(keyword span) *problem {
	return problemAt(keyword, "misplaced %s: it belongs in the doc comment of a function or interface method, or under %sspec, with no blank line between", keyword.text, prefix)
}

func locals(c *Cond) (vars []*types.Var) {
	for n := range ast.Preorder(c.Expr) {
		if id, ok := n.(*ast.Ident); ok {
			if v, ok := c.Info.Uses[id].(*types.Var); ok && isLocal(v) && !c.Declares(v) && !slices.Contains(vars, v) {
				vars = append(vars, v)
			}
		}
	}
	return vars
}
