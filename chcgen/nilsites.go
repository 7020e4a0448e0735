package chcgen

// This file lists the nil, nilmap and type sites.
//
// Under -nil each becomes a test like any other (nil.go). Otherwise none is given to the solver,
// and only those that may fail are listed, as unknown, so that the search can look for an input.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/linkage"
	"github.com/go-aivet/aivet/internal/program/sites"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A nilIndex holds what the nil sites of one package share.
type nilIndex struct {
	tracksNil   bool                             // some function has its nil sites proved
	boxedNil    map[*types.Named]bool            // see noteBoxedNil
	boxings     map[*ssa.MakeInterface]token.Pos // where each stands, once that has been found
	nilOperands map[chc.Site]ast.Expr
	typeNumbers *typeutil.Map
}

func newNilIndex(pkg *verdict.Package) nilIndex {
	return nilIndex{
		tracksNil: slices.ContainsFunc(pkg.Funcs, func(fn *verdict.Func) bool { return fn.Options.Nil }),
		boxedNil:  map[*types.Named]bool{}, boxings: map[*ssa.MakeInterface]token.Pos{}, nilOperands: map[chc.Site]ast.Expr{},
		typeNumbers: new(typeutil.Map),
	}
}

// A nilDemand is what an instruction needs of an operand.
type nilDemand struct {
	operand ssa.Value
	kind    verdict.Kind
	stops   bool // the instruction itself panics if the demand is not met
	escape  bool // it hands a receiver to calls that are out of sight
}

// nilDemandOf returns the demand of instr, whose operand is nil if it has none.
func (t *translator) nilDemandOf(instr ssa.Instruction) nilDemand {
	operand, kind := sites.Operand(instr)
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		if receiver, use := t.effects.Receiver(instr.Common()); use.NeedsNonNil() {
			return nilDemand{operand: receiver, kind: verdict.Nil}
		} else if method := linkage.Callee(instr.Common()); method != nil && method.Signature.Recv() != nil {
			// It allows for nil, or its receiver is no pointer, so nothing here can fail.
			return nilDemand{}
		}
		if wrapper := instr.Common().StaticCallee(); wrapper != nil && t.isExpressionOfMethodThatNeeds(wrapper) {
			return nilDemand{operand: instr.Common().Args[0], kind: verdict.Nil}
		}
		_, deferred := instr.(*ssa.Defer) // a nil function fails only when its turn comes
		return nilDemand{operand: operand, kind: kind, stops: !deferred || instr.Common().IsInvoke()}
	case *ssa.MakeInterface:
		if !sites.NeverNil(instr.X) && t.hasMethodThatNeeds(instr.X.Type(), instr.Type()) {
			return nilDemand{operand: instr.X, kind: verdict.Nil, escape: true}
		}
	case *ssa.MakeClosure:
		method, ok := instr.Fn.(*ssa.Function).Object().(*types.Func)
		if ok && len(instr.Bindings) == 1 && effects.HasPointerReceiver(method.Signature()) && t.needsReceiver(method) {
			return nilDemand{operand: instr.Bindings[0], kind: verdict.Nil, escape: true}
		}
	}
	return nilDemand{operand: operand, kind: kind, stops: operand != nil && !sites.MayBeSkipped(instr)}
}

// isExpressionOfMethodThatNeeds reports whether fn is like (*T).M, where M must not be passed nil.
func (t *translator) isExpressionOfMethodThatNeeds(fn *ssa.Function) bool {
	method, ok := fn.Object().(*types.Func)
	return ok && linkage.IsWrapper(fn) && len(fn.FreeVars) == 0 && effects.HasPointerReceiver(method.Signature()) && t.needsReceiver(method)
}

// hasMethodThatNeeds reports whether a nil pointer of a type, put in an interface, may fail in one of its methods.
func (t *translator) hasMethodThatNeeds(pointer, iface types.Type) bool {
	methods, ok := iface.Underlying().(*types.Interface)
	if !ok || pointerElem(pointer) == nil {
		return false
	}
	for wanted := range methods.Methods() {
		obj, path, _ := types.LookupFieldOrMethod(pointer, false, wanted.Pkg(), wanted.Name())
		if method, ok := obj.(*types.Func); !ok || len(path) > 1 || t.needsReceiver(method) {
			return true
		}
	}
	return false
}

func (t *translator) needsReceiver(method *types.Func) bool {
	fn := t.SSA.Prog.FuncValue(method.Origin())
	return fn == nil || t.effects.Of(fn).Receiver.NeedsNonNil()
}

// isCallersDuty reports whether v is the receiver of a method whose callers answer for its not being nil.
func (t *translator) isCallersDuty(v ssa.Value) bool {
	method := t.effects.ReceiverOf(v)
	if method == nil || !t.effects.Of(method).Receiver.NeedsNonNil() {
		return false
	}
	named, _ := types.Unalias(pointerElem(v.Type())).(*types.Named)
	return named == nil || !t.boxedNil[named.Origin()]
}

// noteBoxedNil records a type whose nil pointer the package itself puts in an interface, as in
//
//	var e *MyError
//	return e // as an error, this is not nil
//
// No call that passes that receiver can be seen, so the type's methods answer for it themselves.
func (t *translator) noteBoxedNil(boxed *ssa.MakeInterface) {
	named, ok := types.Unalias(pointerElem(boxed.X.Type())).(*types.Named)
	if !ok || named.Obj().Pkg() != t.SSA.Pkg || !mayBeLiteralNil(boxed.X, 0) {
		return
	}
	// var _ I = (*T)(nil) only asks the compiler to check the methods.
	if slices.ContainsFunc(*boxed.Referrers(), func(use ssa.Instruction) bool { return !isBlankStore(use) }) {
		t.boxedNil[named.Origin()] = true
	}
}

func isBlankStore(instr ssa.Instruction) bool {
	store, ok := instr.(*ssa.Store)
	return ok && store.Addr.Name() == "_"
}

func mayBeLiteralNil(v ssa.Value, depth int) bool {
	const maxDepth = 3
	if depth > maxDepth {
		return false
	}
	switch v := v.(type) {
	case *ssa.Const:
		return true
	case *ssa.Phi:
		return slices.ContainsFunc(v.Edges, func(edge ssa.Value) bool { return mayBeLiteralNil(edge, depth+1) })
	case *ssa.Call:
		if fn := linkage.Callee(&v.Call); fn != nil && !isTested(v) {
			return slices.ContainsFunc(fn.Blocks, func(b *ssa.BasicBlock) bool {
				ret, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
				return ok && mayBeLiteralNil(ret.Results[0], depth+1)
			})
		}
	}
	return false
}

func isTested(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(use ssa.Instruction) bool {
		_, compares := use.(*ssa.BinOp)
		return compares
	})
}

// A nilSite is one that is still to be matched with its syntax.
type nilSite struct {
	anchor
	fn      *verdict.Func
	evident bool // no instruction at the anchor can fail
}

func (t *translator) listNilSites() {
	t.eachInstruction(func(instr ssa.Instruction) {
		if boxed, ok := instr.(*ssa.MakeInterface); ok {
			t.noteBoxedNil(boxed)
		}
	})
	var list []*nilSite
	byAnchor, syntax := map[anchor]*nilSite{}, map[token.Pos]sites.Dereference{}
	for _, fn := range t.links.Funcs {
		source := t.sourceOf(fn)
		for instr, d := range t.nilDemandsIn(fn, source.Options.Nil) {
			at := anchor{t.nilAnchor(instr, d), d.kind}
			if !at.pos.IsValid() {
				continue
			}
			if byAnchor[at] == nil {
				byAnchor[at], syntax[at.pos] = &nilSite{at, source, true}, sites.Dereference{Pos: at.pos}
				list = append(list, byAnchor[at])
			}
			byAnchor[at].evident = byAnchor[at].evident && d.isEvident()
		}
	}
	for _, file := range t.Files {
		wanted := func(pos token.Pos) bool { _, ok := syntax[pos]; return ok }
		sites.EachDereference(file, t.Info, wanted, func(pos token.Pos, d sites.Dereference) { syntax[pos] = d })
	}
	for _, s := range list {
		if d := syntax[s.pos]; !s.evident || d.Written {
			t.addNilSite(s, d)
		}
	}
}

func (d nilDemand) isEvident() bool { return d.kind != verdict.Type && sites.NeverNil(d.operand) }

func (t *translator) addNilSite(s *nilSite, d sites.Dereference) {
	site := &verdict.Site{Kind: s.kind, Pos: d.Pos, Anchor: s.pos, Node: d.Node, Func: s.fn, Status: verdict.Unknown}
	if !s.fn.Options.Nil {
		t.Verdicts.Sites = append(t.Verdicts.Sites, site)
		return
	}
	id := t.addSite(site)
	t.anchors[s.anchor], t.unit.Checks[id].Evident = id, s.evident
	t.nilOperands[id] = d.Operand
}

// nilAnchor returns the position of the site for a demand of instr.
func (t *translator) nilAnchor(instr ssa.Instruction, d nilDemand) token.Pos {
	boxed, ok := instr.(*ssa.MakeInterface)
	if !ok {
		return sites.Anchor(instr)
	}
	if _, ok := t.boxings[boxed]; !ok {
		t.boxings[boxed] = t.conversionPos(boxed, d.operand)
	}
	return t.boxings[boxed]
}

// nilDemandsIn yields the demands of fn's instructions: all of them, or else only those on which a run may fail.
func (t *translator) nilDemandsIn(fn *ssa.Function, all bool) func(yield func(ssa.Instruction, nilDemand) bool) {
	return func(yield func(ssa.Instruction, nilDemand) bool) {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				if _, boxes := instr.(*ssa.MakeInterface); boxes && !all {
					continue
				}
				d := t.nilDemandOf(instr)
				if d.operand == nil || !all && !t.isWorthSearching(instr, d) {
					continue
				}
				if !yield(instr, d) {
					return
				}
			}
		}
	}
}

// isWorthSearching leaves out what plainly cannot be the first place where a run fails.
func (t *translator) isWorthSearching(instr ssa.Instruction, d nilDemand) bool {
	if d.escape || d.isEvident() || t.isCallersDuty(d.operand) {
		return false
	}
	return d.kind == verdict.Type || !isShownNonNil(d.operand, instr)
}

// isShownNonNil reports whether control gets to instr only after v has been dereferenced, or found not to be nil.
func isShownNonNil(v ssa.Value, instr ssa.Instruction) bool {
	const maxUses = 32
	uses := v.Referrers()
	return uses != nil && slices.ContainsFunc((*uses)[:min(len(*uses), maxUses)], func(use ssa.Instruction) bool {
		return use != instr && showsNonNil(use, v, instr)
	})
}

func showsNonNil(use ssa.Instruction, v ssa.Value, instr ssa.Instruction) bool {
	test, ok := use.(*ssa.BinOp)
	if !ok {
		_, deferred := use.(*ssa.Defer)
		if operand, _ := sites.Operand(use); operand != v || deferred || sites.MayBeSkipped(use) {
			return false
		} else if use.Block() == instr.Block() {
			return use.Pos().IsValid() && use.Pos() < instr.Pos()
		}
		return use.Block().Dominates(instr.Block())
	}
	b := test.Block()
	branch, ok := b.Instrs[len(b.Instrs)-1].(*ssa.If)
	if _, withNil := test.Y.(*ssa.Const); !ok || !withNil || branch.Cond != test {
		return false
	}
	nonNil := b.Succs[0]
	if test.Op == token.EQL {
		nonNil = b.Succs[1]
	}
	return len(nonNil.Preds) == 1 && nonNil.Dominates(instr.Block())
}

// describeNil returns what a site needs, in the source's words.
func (t *translator) describeNil(id chc.Site) string {
	operand, site := t.nilOperands[id], t.unit.Checks[id].Site
	if assertion, ok := site.Node.(*ast.TypeAssertExpr); ok && site.Kind == verdict.Type {
		return types.ExprString(assertion.X) + " holds type " + types.ExprString(assertion.Type)
	} else if operand == nil {
		return ""
	}
	return types.ExprString(operand) + " != nil"
}
