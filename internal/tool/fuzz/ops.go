package fuzz

// This file describes the calls and literals from which programs are put together.

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/program/construct"
)

// A catalog holds the ops and shapes of one package.
type catalog struct {
	*namer
	examples *examples

	ops        []*op
	shapes     []*shape
	byCode     map[string]*op
	byType     typeutil.Map // of *shape
	byArgument map[string]*shape
	producers  map[*types.Package][]construct.Producer
	filled     map[*types.Var]bool // the fields that literals set
}

// An op is an expression with holes. Each becomes a function in the test binary.
type op struct {
	params  []param
	results []types.Type // nil for one that cannot be named
	spell   func(args []string) string

	fn   *types.Func // the callee of a call
	form form

	code   string // the function
	built  *ssa.Function
	hazard string
	rank   int // the nesting that it needs at least, or 0 if it cannot be used
}

type form uint8

const (
	callForm     form = iota
	valueForm         // an expression that is no statement
	variableForm      // a package's variable, which all inputs share
	literalForm       // a struct that no constructor made
	addressForm       // &x, which needs a variable
	nilForm
)

type param struct {
	*shape
	spread bool // it is variadic
}

// fallible reports whether the last result says that the others are not to be used.
func (o *op) fallible() bool {
	if len(o.results) == 0 || o.results[len(o.results)-1] == nil {
		return false
	}
	last := o.results[len(o.results)-1]
	isVerdict := len(o.results) > 1 && types.Identical(last, types.Typ[types.Bool])
	return o.fn != nil && (isVerdict || last == construct.ErrorType)
}

// intern returns the one op that has the code of o, or nil if o has a parameter that cannot be named.
func (c *catalog) intern(o *op) *op {
	var params, args, resultTypes, vars, returned []string
	for i, p := range o.params {
		if p.name == "" {
			return nil
		}
		arg := fmt.Sprint("a", i)
		if params = append(params, arg+" "+p.name); p.spread {
			arg += "..."
		}
		args = append(args, arg)
	}
	for i, t := range o.results {
		name, v, value := c.typeName(t), fmt.Sprint("r", i), fmt.Sprint("r", i)
		if name == "" {
			name, v, value, o.results[i] = "bool", "_", "true", nil
		}
		resultTypes, vars, returned = append(resultTypes, fmt.Sprintf("r%d %s", i, name)), append(vars, v), append(returned, value)
	}
	body := o.spell(args)
	if len(vars) > 0 {
		body = fmt.Sprintf("%s = %s; return %s", commas(vars), body, commas(returned))
	}
	o.code = fmt.Sprintf("func(%s) (%s) { %s }", commas(params), commas(resultTypes), body)
	key := o.code
	for _, p := range o.params { // one type may have several shapes
		key += fmt.Sprint(" ", p.id)
	}
	if c.byCode[key] == nil {
		c.byCode[key], c.ops = o, append(c.ops, o)
	}
	return c.byCode[key]
}

// commas leaves out what is empty, as a variadic argument may be.
func commas(parts []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(s string) bool { return s == "" }), ", ")
}

// template returns an op that gives a t, by a format with a %s for each parameter.
func (c *catalog) template(t types.Type, f form, format string, params ...*shape) *op {
	o := &op{results: []types.Type{t}, form: f, spell: func(args []string) string {
		code, rest := "", format
		for _, arg := range args {
			before, after, _ := strings.Cut(rest, "%s")
			code, rest = code+before+arg, after
		}
		return code + rest
	}}
	for _, s := range params {
		o.params = append(o.params, param{shape: s})
	}
	return c.intern(o)
}

// function describes a call of a package-level function, or returns nil.
// If it is generic and typeArgs do not fit it, some others are chosen.
func (c *catalog) function(fn *types.Func, typeArgs []types.Type) *op {
	sig, callee := fn.Signature(), c.object(fn)
	if params := sig.TypeParams(); params.Len() > 0 {
		if len(typeArgs) != params.Len() {
			typeArgs, _ = construct.TypeArgs(sig, params)
		}
		if len(typeArgs) == 0 || slices.Contains(typeArgs, nil) {
			return nil
		}
		instance, err := types.Instantiate(nil, sig, typeArgs, true)
		if err != nil {
			return nil
		}
		var names []string
		for _, t := range typeArgs {
			names = append(names, c.typeName(t))
		}
		sig, callee = instance.(*types.Signature), callee+"["+commas(names)+"]"
	}
	return &op{fn: fn, params: c.params(fn, sig), results: resultTypes(sig), spell: func(args []string) string {
		return callee + "(" + commas(args) + ")"
	}}
}

// method describes a call of fn on a value of the given shape.
func (c *catalog) method(receiver *shape, fn *types.Func) *op {
	params := append([]param{{shape: receiver}}, c.params(fn, fn.Signature())...)
	return &op{fn: fn, params: params, results: resultTypes(fn.Signature()), spell: func(args []string) string {
		object := args[0]
		if strings.HasPrefix(object, "&") || strings.HasPrefix(object, "*") {
			object = "(" + object + ")"
		}
		return object + "." + fn.Name() + "(" + commas(args[1:]) + ")"
	}}
}

// withResultCalled goes on to call the result of o, if that is a function, such as a handler or an iterator.
func (c *catalog) withResultCalled(o *op) *op {
	if len(o.results) != 1 {
		return o
	}
	sig, ok := o.results[0].Underlying().(*types.Signature)
	if !ok {
		return o
	}
	n := len(o.params)
	return &op{fn: o.fn, params: slices.Concat(o.params, c.params(nil, sig)), results: resultTypes(sig), spell: func(args []string) string {
		return o.spell(args[:n]) + "(" + commas(args[n:]) + ")"
	}}
}

func resultTypes(sig *types.Signature) (list []types.Type) {
	for v := range sig.Results().Variables() {
		list = append(list, v.Type())
	}
	return list
}

func (c *catalog) params(fn *types.Func, sig *types.Signature) (list []param) {
	for i := range sig.Params().Len() {
		p := param{shape: c.shapeOf(sig.Params().At(i).Type()), spread: sig.Variadic() && i == sig.Params().Len()-1}
		switch {
		case p.spread:
			p.shape = c.listOf(p.typ)
		case fn != nil:
			p.shape = c.argumentShape(fn, i, p.shape)
		}
		list = append(list, p)
	}
	return list
}
