package fuzz

// This file prints a program as Go.

import (
	"fmt"
	"go/types"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
)

type printer struct {
	*plan
	statements []string
	vars       int
	object     string

	byHand bool // the program has a struct literal, or a nil
}

// print returns the statements of a program, up to so many method calls.
func (p *plan) print(prog *harness.Program, steps int) *printer {
	pr := &printer{plan: p}
	if steps == 0 {
		pr.statement(prog.First)
		return pr
	}
	if first := prog.First; p.usedOps[first.Op].form == addressForm { // Go takes the address for a method call
		pr.object = pr.variable(pr.typed(first.Args[0]))
	} else if code := pr.made(first); strings.HasPrefix(code, "v") && !strings.ContainsAny(code, ".(") {
		pr.object = code
	} else {
		pr.object = pr.variable(code)
	}
	for _, step := range prog.Steps[:steps] {
		pr.statement(step)
	}
	return pr
}

func (pr *printer) statement(v *harness.Value) {
	code := pr.call(v)
	if o := pr.usedOps[v.Op]; o.fn == nil {
		code = "_ = " + code
	}
	pr.statements = append(pr.statements, code)
}

// variable declares one for the first result of code, and drops the others.
func (pr *printer) variable(code string, others ...string) string {
	pr.vars++
	name := fmt.Sprint("v", pr.vars)
	pr.statements = append(pr.statements, commas(append([]string{name}, others...))+" := "+code)
	return name
}

func (pr *printer) call(v *harness.Value) string {
	o := pr.usedOps[v.Op]
	pr.byHand = pr.byHand || o.form == literalForm || o.form == nilForm
	args := make([]string, len(v.Args))
	for i, arg := range v.Args {
		switch {
		case arg == nil:
			args[i] = pr.object
		case o.params[i].spread:
			args[i] = commas(pr.values(arg.Args))
		case o.form == addressForm:
			args[i] = pr.variable(pr.typed(arg))
		default:
			args[i] = pr.value(arg)
		}
	}
	return o.spell(args)
}

func (pr *printer) made(v *harness.Value) string {
	code := pr.call(v)
	if n := len(pr.usedOps[v.Op].results); n > 1 {
		return pr.variable(code, strings.Split(strings.Repeat("_", n-1), "")...)
	}
	return code
}

func (pr *printer) values(list []*harness.Value) (codes []string) {
	for _, v := range list {
		codes = append(codes, pr.value(v))
	}
	return codes
}

// typed returns an expression that has the type of v even where it stands alone.
func (pr *printer) typed(v *harness.Value) string {
	code := pr.value(v)
	switch s := pr.usedShapes[v.Shape]; {
	case s.kind == harness.Made || s.kind == harness.Enum || s.kind == harness.List || strings.HasPrefix(code, s.name+"("):
		return code
	case s.kind == harness.Callback:
		return "(" + s.name + ")(" + code + ")"
	default:
		return s.name + "(" + code + ")"
	}
}

func (pr *printer) value(v *harness.Value) string {
	s := pr.usedShapes[v.Shape]
	basic, _ := s.typ.Underlying().(*types.Basic)
	switch s.kind {
	case harness.Made:
		return pr.made(v)
	case harness.Enum:
		return s.constants[v.Number].Name
	case harness.List:
		return s.name + "{" + commas(pr.values(v.Args)) + "}"
	case harness.Callback:
		return pr.callback(v, s.typ.Underlying())
	case harness.Rune:
		return strconv.QuoteRune(rune(v.Number))
	case harness.Text:
		if basic == nil {
			return s.name + "(" + quote(string(v.Text)) + ")"
		}
		return quote(string(v.Text))
	}
	if basic.Info()&types.IsBoolean != 0 {
		return strconv.FormatBool(v.Number != 0)
	}
	return strconv.FormatInt(v.Number, 10)
}

// quote prefers a raw string for a text that has quotes or backslashes in it.
func quote(text string) string {
	quoted := strconv.Quote(text)
	if strings.ContainsAny(text, `"\`) && strconv.CanBackquote(text) && !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return "`" + text + "`"
	}
	return quoted
}

func (pr *printer) callback(v *harness.Value, sig types.Type) string {
	outer := pr.statements
	pr.statements = nil
	if v.Inner != nil {
		pr.statement(v.Inner)
	}
	if results := pr.values(v.Args); results != nil {
		pr.statements = append(pr.statements, "return "+commas(results))
	}
	body := strings.Join(pr.statements, "; ")
	pr.statements = outer
	if body != "" {
		body = " " + body + " "
	}
	return pr.typeName(sig) + " {" + body + "}"
}
