package chcgen

// This file turns the conditions of annotations into terms.

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// A reader evaluates conditions at one point.
type reader struct {
	*function
	vars       map[*types.Var]*object
	world, old world
	at         point

	// defined holds if the comparison being read does not panic.
	defined *term

	// The variables, fields and lengths that the condition names.
	operands []*term
	names    []unit.Name
	inlined  int // the depth of property bodies, whose names mean nothing here
}

// conjuncts returns the operands of a condition's outermost &&s, and their texts. Those of a property count too.
func (r *reader) conjuncts(cond *annot.Node) (terms []*term, texts []string) {
	for _, n := range cond.Conjuncts() {
		if !r.isInlined(n) || n.Body.Op != annot.And {
			terms, texts = append(terms, r.truth(n)), append(texts, n.Text)
			continue
		}
		r.inlined++
		for _, part := range n.Body.Conjuncts() {
			text := n.Text
			if part.Text != "" {
				text = part.Text + " in " + n.Text
			}
			terms, texts = append(terms, r.truth(part)), append(texts, text)
		}
		r.inlined--
	}
	return terms, texts
}

// truth returns a condition. Where that would panic it is unknown, and so neither proved nor assumed.
func (r *reader) truth(n *annot.Node) *term {
	outer := r.defined
	r.defined = trueTerm
	t := r.part(r.object(n), unit.Value)
	if t == nil {
		t = newLeaf(chc.Bool, r.at)
	}
	if r.defined != trueTerm {
		t = or(and(r.defined, t), and(not(r.defined), newLeaf(chc.Bool, r.at)))
	}
	r.defined = outer
	return t
}

func (r *reader) require(cond *term) { r.defined = and(r.defined, cond) }

func (r *reader) object(n *annot.Node) *object {
	o := r.evaluate(n)
	if o == nil {
		o = &object{typ: n.Type, at: r.at}
	}
	switch n.Op {
	case annot.Local, annot.Global, annot.Field, annot.Index, annot.Deref, annot.Len, annot.Cap, annot.Min, annot.Max:
		r.noteOperand(n, o)
	}
	return o
}

func (r *reader) integer(n *annot.Node) *term { return r.index(r.object(n), r.at) }

func (r *reader) noteOperand(n *annot.Node, o *object) {
	const maxOperands = 8
	if n.Text == "" || r.inlined > 0 || len(r.operands) == maxOperands {
		return
	}
	if t := r.part(o, unit.Value); t != nil {
		if name := (unit.Name{Expr: n.Text, Bool: t.typ == chc.Bool}); !slices.Contains(r.names, name) {
			r.operands, r.names = append(r.operands, t), append(r.names, name)
		}
	}
}

var builtinNames = map[annot.Op]string{annot.Len: "len", annot.Cap: "cap", annot.Min: "min", annot.Max: "max"}

// evaluate returns nil if nothing is known of n.
func (r *reader) evaluate(n *annot.Node) *object {
	switch n.Op {
	case annot.Const, annot.Nil:
		return r.literal(n.Value, n.Type)
	case annot.Local:
		return r.vars[n.Var]
	case annot.Global:
		return r.world(r.globalPlace(n.Var))
	case annot.Field:
		return r.field(r.object(n.Args[0]), n.Index)
	case annot.Deref:
		if p := r.pointee(r.object(n.Args[0])); p != nil {
			return r.world(p)
		}
	case annot.Address:
		return r.pointerTo(r.object(n.Args[0]))
	case annot.Index:
		return r.indexed(r.object(n.Args[0]), r.integer(n.Args[1]))
	case annot.Slice:
		return r.slicing(n)
	case annot.Not:
		return scalar(n.Type, not(r.truth(n.Args[0])), r.at)
	case annot.And:
		return scalar(n.Type, and(r.truth(n.Args[0]), r.truth(n.Args[1])), r.at)
	case annot.Or:
		return scalar(n.Type, or(r.truth(n.Args[0]), r.truth(n.Args[1])), r.at)
	case annot.Unary:
		return scalar(n.Type, r.unary(n.Token, n.Type, r.part(r.object(n.Args[0]), unit.Value), r.at), r.at)
	case annot.Binary:
		return r.operation(n)
	case annot.Convert:
		return r.converted(n)
	case annot.Len, annot.Cap, annot.Min, annot.Max:
		return r.builtin(builtinNames[n.Op], n.Type, len(n.Args), func(i int) *object { return r.object(n.Args[i]) }, r.at)
	case annot.ForAll:
		return scalar(n.Type, r.forAll(n), r.at)
	case annot.Old:
		now := r.world
		r.world = r.old
		defer func() { r.world = now }()
		return r.object(n.Args[0])
	case annot.Call, annot.Invoke:
		return r.call(n)
	}
	return nil
}

func (r *reader) indexed(x *object, i *term) *object {
	r.require(and(r.compare(chc.Le, r.number(0), i), r.compare(chc.Lt, i, r.length(x, unit.Len, r.at))))
	return r.element(x, i, r.world, r.at)
}

func (r *reader) slicing(n *annot.Node) *object {
	x := r.object(n.Args[0])
	var limits [3]*term
	for i, limit := range n.Args[1:] {
		if limit != nil {
			limits[i] = r.integer(limit)
		}
	}
	var check test
	r.fillSlice(&check, x, limits, r.at)
	r.require(all(check.needs))
	return r.sliced(n.Type, x, limits, false, r.at)
}

func (r *reader) operation(n *annot.Node) *object {
	x, y := r.object(n.Args[0]), r.object(n.Args[1])
	if _, integer := r.partType(n.Type, unit.Value); integer && (n.Token == token.QUO || n.Token == token.REM) {
		r.require(r.compare(chc.Ne, r.index(y, r.at), r.number(0)))
	} else if n.Token == token.SHL || n.Token == token.SHR {
		r.require(r.compare(chc.Ge, r.index(y, r.at), r.number(0)))
	}
	return scalar(n.Type, r.binary(n.Token, n.Type, x, y, r.at), r.at)
}

func (r *reader) converted(n *annot.Node) *object {
	x := r.object(n.Args[0])
	if _, isParam := types.Unalias(n.Type).(*types.TypeParam); isParam || !types.IsInterface(n.Type) {
		return r.conversion(n.Type, x, r.at)
	}
	return nil
}

// isInlined reports whether n calls a property whose body says more than a summary would, and which has no contract.
func (t *translator) isInlined(n *annot.Node) bool {
	return n.Body != nil && t.contracts[n.Func] == nil
}

// call returns the result of a function that has no side effects, or nil.
func (r *reader) call(n *annot.Node) *object {
	if r.isInlined(n) {
		r.inlined++
		defer func() { r.inlined-- }()
		return r.object(n.Body)
	}
	routines := r.routinesOfObject(n.Func)
	result, ok := r.partType(n.Type, unit.Value)
	if len(routines) == 0 || !ok {
		return nil
	}
	callee := routines[len(routines)-1]
	if len(callee.Out) == 0 || callee.Out[0] != (unit.Slot{Root: unit.Result}) {
		return nil
	}
	roots := roots{home: r.home(callee)}
	for _, arg := range n.Args {
		roots.params = append(roots.params, r.object(arg))
	}
	apply := &application{callee: callee}
	for _, slot := range callee.In {
		apply.args = append(apply.args, r.resolve(slot, &roots, r.world, r.at))
	}
	return scalar(n.Type, &term{op: chc.Property, typ: result, bounds: rangeOf(result), at: r.at, apply: apply}, r.at)
}

// pointerTo returns &o for a struct or an array that is in memory, or nil.
func (r *reader) pointerTo(o *object) *object {
	if o.origin == nil {
		return nil
	}
	pointer := nonNil(types.NewPointer(o.typ), r.at)
	pointer.target = o.origin
	return pointer
}

// propertiesOf returns the functions that conditions name. Run-time tests call them where no clause does.
func propertiesOf(set *annot.Set) map[*types.Func]bool {
	properties := map[*types.Func]bool{}
	for line := range set.Lines() {
		for cond := range line.Conds() {
			for _, obj := range cond.Info.Uses {
				if fn, ok := obj.(*types.Func); ok {
					properties[fn.Origin()] = true
				}
			}
		}
	}
	return properties
}
