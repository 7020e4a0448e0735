package witness

// This file chooses the entries from which to look for each target.

import (
	"go/ast"
	"go/types"
	"slices"
)

// A plan is an entry with the targets that it may reach.
type plan struct {
	callee  *callee
	origins []*origin // of the receiver, if callee is a method
	goals   []goal
	effort  int // the most of any goal

	indirect bool // outsiders reach it only as a value, through an interface or by a link name
}

// A goal is a target, with the steps that it is worth from one entry.
type goal struct {
	*Target
	effort int
}

const (
	maxEntries  = 4   // for one target
	maxAncestry = 200 // functions looked at to find them

	// stepsPerCall is roughly the least that it takes to find a way through one more function.
	stepsPerCall = 12_000
)

func makePlans(g *graph, shapes *shapes, targets []*Target) (plans []*plan) {
	byUnit := map[*unit]*plan{}
	entry := func(u *unit) *plan {
		p, ok := byUnit[u]
		if !ok {
			p = shapes.plan(u)
			byUnit[u] = p
		}
		return p
	}
	for _, t := range targets {
		home := g.at(t.place())
		if home == nil {
			continue
		}
		effort, entries := t.Effort, 0
		queue, distance := []*unit{home}, map[*unit]int{home: 0}
		for ; len(queue) > 0 && entries < maxEntries && len(distance) < maxAncestry; queue = queue[1:] {
			u := queue[0]
			if distance[u]*stepsPerCall > effort {
				break
			}
			if p := entry(u); p != nil && (t.Plain || !p.indirect) {
				if p.goals == nil {
					plans = append(plans, p)
				}
				p.goals, p.effort = append(p.goals, goal{t, effort}), max(p.effort, effort)
				effort, entries = effort/2, entries+1
				if u == home && p.origins == nil {
					break // its callers can pass nothing that an outsider cannot
				}
			}
			for _, user := range u.users {
				if _, seen := distance[user]; !seen && (home.inTest || !user.inTest) {
					distance[user], queue = distance[u]+1, append(queue, user)
				}
			}
		}
	}
	return plans
}

// plan returns a plan with no targets, or nil if u is not a function that an outsider can call.
func (s *shapes) plan(u *unit) *plan {
	fn := u.fn
	if fn == nil || u.Node.(*ast.FuncDecl).Body == nil || u.isInit() || fn.Name() == "_" {
		return nil
	}
	// A function that nothing mentions is there for a caller that we cannot see.
	unused := !slices.ContainsFunc(u.users, func(user *unit) bool { return !user.inTest })
	indirect := !fn.Exported() && (!unused || s.pkg.graph.linked[fn.Name()])
	if indirect && !s.pkg.Open[fn] {
		return nil
	}
	recv := receiverType(fn)
	if recv == nil {
		if c := s.callee(fn, nil); c != nil {
			return &plan{callee: c, indirect: indirect}
		}
		return nil
	}
	recv, ok := instantiate(recv.Origin(), recv.Origin().TypeParams()).(*types.Named)
	if !ok {
		return nil
	}
	origins := s.origins(recv, unused && !fn.Exported())
	if _, isStruct := recv.Underlying().(*types.Struct); !isStruct && s.pkg.Open[fn] && (indirect || origins == nil) {
		origins, indirect = s.origins(recv, true), true // a struct may have invariants that no literal meets
	}
	p := &plan{indirect: indirect}
	for _, o := range origins {
		if method := o.method(fn.Name()); method != nil {
			p.origins = append(p.origins, o)
			p.callee = method
		}
	}
	if p.origins == nil {
		return nil
	}
	return p
}

var byteSlice = types.NewSlice(types.Universe.Lookup("byte").Type())

// typeArgs are tried in turn for each type parameter.
var typeArgs = []types.Type{
	types.Typ[types.Int], types.Typ[types.String], types.NewSlice(types.Typ[types.Int]), byteSlice,
	types.Typ[types.Uint], types.Typ[types.Float64], types.Typ[types.Uint8], types.Typ[types.Int64], types.Typ[types.Int32],
}

// chooseTypeArgs returns arguments that satisfy the constraints of a generic type or signature.
func chooseTypeArgs(generic types.Type, params *types.TypeParamList) ([]types.Type, bool) {
	const maxParams = 3
	if params.Len() == 0 || params.Len() > maxParams {
		return nil, params.Len() == 0
	}
	args := make([]types.Type, params.Len())
	var choose func(i int) bool
	choose = func(i int) bool {
		if i == len(args) {
			_, err := types.Instantiate(nil, generic, slices.Clone(args), true)
			return err == nil
		}
		return slices.ContainsFunc(typeArgs, func(t types.Type) bool {
			args[i] = t
			return choose(i + 1)
		})
	}
	return args, choose(0)
}

// instantiate returns some instance of a type that may be generic, or nil.
func instantiate(t types.Type, params *types.TypeParamList) types.Type {
	args, ok := chooseTypeArgs(t, params)
	if !ok {
		return nil
	}
	if args != nil {
		t, _ = types.Instantiate(nil, t, args, false)
	}
	return t
}

const maxPreparers = 6

// preparers returns the methods that are worth calling on a receiver from o before the entry.
// They are the entry itself, and those that can change the receiver, first those that are given something to store.
func (p *plan) preparers(o *origin) []*callee {
	found := []*callee{o.method(p.callee.fn.Name())}
	for _, takes := range []bool{true, false} {
		for _, c := range o.methods {
			_, changes := c.sig.Recv().Type().(*types.Pointer)
			if changes && c != found[0] && takes == (len(c.args.parts) > 0) && len(found) < maxPreparers {
				found = append(found, c)
			}
		}
	}
	return found
}
