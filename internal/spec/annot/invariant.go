package annot

// This file reads the invariants of types.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A TypeInvariant is what a struct or a named integer declares of all its values.
//
// Its conditions depend only on the value and on the elements of its slices and
// maps: they name no variable but Self, and follow no pointer.
type TypeInvariant struct {
	Type *types.TypeName
	Self *types.Var // the value, not a pointer to it

	// Lines is the same for all instances of a generic type. In an
	// importer a line has no position, and its Post has no syntax.
	Lines []*Line

	// Conds has the condition of each line, in terms of Self.
	Conds []*Node

	// Fields lists, in order, the indexes of the struct's fields that the conditions may read.
	Fields []int
}

// HasInvariants reports whether the package or one of its dependencies declares an invariant on a type.
func (s *Set) HasInvariants() bool { return len(s.Types)+len(s.imported) > 0 }

// InvariantOf returns the invariant that t declares, in any package, or nil.
// For an instance of a generic type, Self and Conds have the types of that instance.
func (s *Set) InvariantOf(t types.Type) *TypeInvariant {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || !s.HasInvariants() {
		return nil
	}
	if named.TypeArgs().Len() < named.TypeParams().Len() {
		named = selfType(named)
	}
	i := slices.IndexFunc(s.Types, func(inv *TypeInvariant) bool { return inv.Type == named.Obj() })
	if i < 0 {
		return s.importedInvariant(named)
	}
	declared := s.Types[i]
	if named.TypeArgs().Len() == 0 {
		return declared
	}
	inv := &TypeInvariant{Type: declared.Type, Self: newSelf(named), Lines: declared.Lines, Fields: declared.Fields}
	instance := substitution{map[*types.Var]*Node{declared.Self: local(inv.Self)}, named.Origin().TypeParams(), slices.Collect(named.TypeArgs().Types())}
	for _, cond := range declared.Conds {
		inv.Conds = append(inv.Conds, instance.node(cond))
	}
	return inv
}

// selfType returns T, or T[P] for a type declared as T[P any].
func selfType(named *types.Named) *types.Named {
	var params []types.Type
	for p := range named.TypeParams().TypeParams() {
		params = append(params, p)
	}
	if params == nil {
		return named
	}
	return instantiate(named, params).(*types.Named)
}

func newSelf(t *types.Named) *types.Var { return types.NewParam(token.NoPos, t.Obj().Pkg(), "self", t) }

// readInvariant reads d, which stands in the doc comment of spec.
func (r *reader) readInvariant(d directive, spec *ast.TypeSpec) *problem {
	status, keyword, body := d.parts()
	if form, ok := forms[keyword.text]; ok && form != Invariant {
		return misplacedContract(keyword)
	}
	obj, _ := r.Info.Defs[spec.Name].(*types.TypeName)
	if obj == nil {
		return problemAt(d.whole, "misplaced annotation: its type is not valid")
	}
	named, ok := obj.Type().(*types.Named)
	if spec.Assign.IsValid() || !ok {
		return problemAt(keyword, "an alias cannot have an invariant: put it on the type that %s stands for", obj.Name())
	}
	if _, isStruct := named.Underlying().(*types.Struct); !isStruct && !AllAre(named, types.IsInteger) {
		return problemAt(keyword, "only a struct or a named integer can have an invariant, and %s is neither", obj.Name())
	}
	inv := &TypeInvariant{Type: obj, Self: newSelf(selfType(named))}
	if n := len(r.set.Types); n > 0 && r.set.Types[n-1].Type == obj {
		inv = r.set.Types[n-1]
	}
	e := &env{Config: r.Config, scope: r.Info.Scopes[r.file], self: inv.Self, bound: map[string]types.Object{"self": inv.Self}}
	if scope := r.Info.Scopes[spec]; scope != nil { // that of the type parameters
		e.scope = scope
	}
	line := d.line(status, Invariant)
	switch {
	case keyword.text != "invariant":
		return e.missingInvariant(d)
	case body.text == "":
		return problemAt(keyword, "invariant needs a condition")
	}
	if p := e.conditions(line, body); p != nil {
		return p
	}
	if p := e.checkSelfContained(line.Post.Tree, nil); p != nil {
		return p
	}
	if inv.Lines == nil {
		r.set.Types = append(r.set.Types, inv)
	}
	inv.Lines, inv.Conds = append(inv.Lines, line), append(inv.Conds, line.Post.Tree)
	inv.noteFields(line.Post.Tree)
	return nil
}

// missingInvariant explains a line above a type that has a status but no keyword.
func (e *env) missingInvariant(d directive) *problem {
	if word, _ := d.args.word(); e.lookup(word.text) == nil && meantKeyword(word.text, []string{"invariant"}) != "" {
		return problemAt(word, "unknown word %s", word.text).suggestingKeyword(word, []string{"invariant"})
	}
	p := problemAt(d.args, "a line above a type needs invariant after %s%s", prefix, d.verb.text)
	if _, bad := e.cond(d.args); bad == nil {
		p.replacing(d.args.to(0), "invariant ")
	}
	return p
}

// field returns the field of self that a plain name stands for, or nil.
func (e *env) field(name string) *types.Var {
	if e.self == nil || name == "_" {
		return nil
	}
	obj, _, _ := types.LookupFieldOrMethod(e.self.Type(), true, e.Pkg, name)
	field, _ := obj.(*types.Var)
	return field
}

// checkSelfContained checks that n depends on nothing that can change apart from self.
// If n is part of a Body, call is the call that the user wrote.
func (e *env) checkSelfContained(n, call *Node) (p *problem) {
	at := call
	n.Inspect(func(n *Node) bool {
		if p != nil {
			return false
		}
		if call == nil && n.Syntax != nil {
			at = n
		}
		if n.Body != nil {
			p = e.checkSelfContained(n.Body, at)
			return false
		}
		if cause := e.outsideInfluence(n); cause != "" {
			p = problemAt(at.Syntax, "an invariant can depend only on the value itself: %s %s", at.Text, cause)
		}
		return p == nil
	})
	return p
}

// outsideInfluence says how n itself, whatever its operands, may depend on other state, or returns "".
func (e *env) outsideInfluence(n *Node) string {
	switch n.Op {
	case Global:
		return "reads the variable " + n.Var.Name() + ", which can change"
	case Deref:
		return "follows a pointer, to something that can change"
	case Slice:
		if n.Args[0].Op != Address && gotypes.Array(n.Args[0].Type) != nil {
			return "follows a pointer, to something that can change"
		}
	case Len:
		if _, ok := gotypes.Core(n.Args[0].Type).(*types.Chan); ok {
			return "reads a channel, which can change"
		}
	case Binary:
		if n.Args[0].Op == Address || n.Args[1].Op == Address {
			return "uses an address, which differs in a copy"
		}
	case Invoke:
		return "calls an interface method"
	case Call, Opaque:
		return e.calleeInfluence(n)
	}
	return ""
}

func (e *env) calleeInfluence(n *Node) string {
	if n.Func != nil && e.Reads != nil {
		if cause := e.Reads(n.Func); cause != "" {
			return cause
		}
	}
	if _, isAssertion := n.Syntax.(*ast.TypeAssertExpr); isAssertion {
		return ""
	}
	for _, arg := range n.Args {
		isFunction := arg.Op == Opaque && arg.Func != nil
		if arg.Op != Address && !isFunction && e.leadsElsewhere(arg.Type, n.Func) {
			return "hands on a reference to something that can change"
		}
	}
	return ""
}

// leadsElsewhere reports whether callee could follow a pointer that it is given in a value of type t.
// Config.Reads answers for the pointers that a function of this package finds within its arguments.
func (e *env) leadsElsewhere(t types.Type, callee *types.Func) bool {
	switch core := gotypes.Core(t).(type) {
	case *types.Pointer, *types.Signature, *types.Chan:
		return true
	case *types.Slice:
		t = core.Elem()
	case *types.Map:
		t = core.Elem()
	}
	isOwn := callee != nil && callee.Pkg() == e.Pkg
	return !isOwn && !gotypes.Flat(t) && !AllAre(t, types.IsOrdered)
}

// noteFields adds to inv.Fields those that cond may read: all of them, if it uses self as a whole.
func (inv *TypeInvariant) noteFields(cond *Node) {
	fields, ok := inv.Self.Type().Underlying().(*types.Struct)
	if !ok {
		return
	}
	cond.Inspect(func(n *Node) bool {
		switch {
		case n.Body != nil:
			inv.noteFields(n.Body)
			return false
		case n.Op == Field && n.Args[0].Var == inv.Self:
			inv.Fields = append(inv.Fields, n.Index)
			return false
		case n.Var == inv.Self:
			for i := range fields.NumFields() {
				inv.Fields = append(inv.Fields, i)
			}
		}
		return true
	})
	slices.Sort(inv.Fields)
	inv.Fields = slices.Compact(inv.Fields)
}
