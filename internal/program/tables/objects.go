package tables

// This file traces a value back to the library's function that made it, such as regexp.MustCompile or sha256.New,
// and applies what is known of the library's own variables.

import (
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// Object returns what is known of v, unless it is nil, from the way in which it was made.
func (p *Package) Object(v ssa.Value) *library.Object {
	object, ok := p.objects[v]
	if !ok {
		p.objects[v] = nil // for a cycle
		object = p.findObject(v)
		p.objects[v] = object
	}
	return object
}

func (p *Package) findObject(v ssa.Value) *library.Object {
	switch v := v.(type) {
	case *ssa.Call, *ssa.Extract:
		if staysIntact(v, nil) {
			return p.made(v)
		}
	case *ssa.Function: // as in hmac.New(sha256.New, key)
		if obj, ok := v.Object().(*types.Func); ok && v.Signature.Params().Len() == 0 {
			return library.Of(obj).Made(nil, nil)
		}
	case *ssa.ChangeInterface:
		return p.Object(v.X)
	case *ssa.Phi:
		if types.IsInterface(v.Type()) {
			return joinObjects(v.Edges, p.Object)
		}
	case *ssa.UnOp:
		if global, ok := v.X.(*ssa.Global); ok && v.Op == token.MUL {
			return p.Object(global)
		}
	case *ssa.Global: // stands for what it holds
		return p.held(v)
	}
	return nil
}

// made returns what is known of v as a call returns it.
func (p *Package) made(v ssa.Value) *library.Object {
	if first, ok := v.(*ssa.Extract); ok && first.Index == 0 {
		v = first.Tuple
	}
	call, ok := v.(*ssa.Call)
	if !ok {
		return nil
	}
	text := func(i int) (string, bool) { return ConstantText(call.Call.Args[i]) }
	return Described(&call.Call).Made(text, func(i int) *library.Object { return p.Object(call.Call.Args[i]) })
}

// held returns what is known of all that is stored in a variable. Before the first store it is nil, which is no matter.
func (p *Package) held(global *ssa.Global) *library.Object {
	v, ok := global.Object().(*types.Var)
	if !ok {
		return nil
	}
	if described := p.described(v); described != nil {
		return described.Object
	}
	if !p.isPrivate(v) {
		return nil
	}
	var stored []ssa.Value
	for _, use := range p.links.GlobalUses[global] {
		if store, ok := use.(*ssa.Store); ok && store.Addr == global && staysIntact(store.Val, store) {
			stored = append(stored, store.Val)
		} else if load, ok := use.(*ssa.UnOp); !ok || !staysIntact(load, nil) {
			return nil
		}
	}
	return joinObjects(stored, p.made)
}

func joinObjects(values []ssa.Value, objectOf func(ssa.Value) *library.Object) (all *library.Object) {
	first := true
	for _, v := range values {
		if c, ok := v.(*ssa.Const); ok && c.IsNil() {
			continue
		}
		if object := objectOf(v); first {
			all, first = object, false
		} else {
			all = all.Join(object)
		}
	}
	return all
}

// staysIntact reports whether no use of v, other than except, can change what it points to, as UnmarshalText does a Regexp.
// What an interface holds is out of reach.
func staysIntact(v ssa.Value, except ssa.Instruction) bool {
	return types.IsInterface(v.Type()) || v.Referrers() == nil || !slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.BinOp:
			return false
		case *ssa.Call:
			return !effects.OnlyReadsReceiver(&use.Call, v)
		}
		return use != except
	})
}

// Described returns the library's description of the function or interface method that call calls.
func Described(call *ssa.CallCommon) *library.Func {
	obj := call.Method
	if fn := linkage.Callee(call); fn != nil {
		obj, _ = fn.Object().(*types.Func)
	}
	return library.Of(obj)
}

// ConstantText returns the value of v, if it is a constant string.
func ConstantText(v ssa.Value) (string, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
		return constant.StringVal(c.Value), true
	}
	return "", false
}

// described returns the description of one of the library's variables, unless this package may assign it.
func (p *Package) described(v *types.Var) *library.Var {
	described := library.VarOf(v)
	if described == nil || p.assigned()[v] {
		return nil
	}
	return described
}

// findAssigned returns the exported variables, of any package, that are used other than by loading or initialising them.
func (p *Package) findAssigned() map[types.Object]bool {
	assigned := map[types.Object]bool{}
	var operands []*ssa.Value
	for _, fn := range p.links.Funcs {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				if _, loads := instr.(*ssa.UnOp); loads {
					continue
				}
				operands = instr.Operands(operands[:0])
				for _, operand := range operands {
					if global, ok := (*operand).(*ssa.Global); ok && token.IsExported(global.Name()) {
						store, _ := instr.(*ssa.Store)
						initialises := fn == p.links.Funcs[0] && global.Pkg == p.pkg && store != nil && store.Addr == global && !p.late[global]
						assigned[global.Object()] = assigned[global.Object()] || !initialises
					}
				}
			}
		}
	}
	return assigned
}

func dataOf(v *library.Var) *Data {
	return &Data{Varies: true, NonNil: v.NonNil, MinLen: int64(v.MinLen)}
}
