package tables

// This file finds the variables that may be read before they are initialised.
//
// Go initialises a variable before any other whose initialiser mentions it, even through functions.
// But it does not see which method an interface, a type parameter or reflection will call:
//
//	var total = sizer(plugin{}).Size() // plugin.Size reads sizes, which is still nil
//	var sizes = make([]int, 4)
//
// So the initialisers are followed in their order, and with them every function that may have run so far,
// whether or not it returns. This is rapid type analysis: a method can be called out of sight only once
// its type has been put in an interface or passed as a type argument.

import (
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/effects"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/linkage"
)

// A startup holds what may have happened so far in the initialisation of a package.
type startup struct {
	pkg   *ssa.Package
	links *linkage.Package

	ran     map[*ssa.Function]bool
	used    map[*ssa.Global]bool // by those functions
	exposed gotypes.Reach        // the types whose methods may be called out of sight
	waiting []*ssa.Function      // those that code out of sight could call
	unseen  bool                 // such code may have run, or may hold one of the package's values
}

// findLate returns the variables that a function may use before their initialiser has finished.
func findLate(pkg *ssa.Package, links *linkage.Package) map[*ssa.Global]bool {
	s := &startup{pkg: pkg, links: links, ran: map[*ssa.Function]bool{}, used: map[*ssa.Global]bool{}}
	s.exposed = gotypes.Reach{Pkg: pkg.Pkg, Unexported: true, Found: func(t *types.Named) {
		for method := range t.Methods() {
			s.await(method)
		}
	}}
	for _, fn := range links.Funcs {
		if fn.Parent() == nil && links.Foreign(fn.Name()) {
			s.waiting = append(s.waiting, fn)
		}
	}
	late := map[*ssa.Global]bool{}
	for _, b := range inOrder(links.Funcs[0]) {
		for _, instr := range b.Instrs {
			if callsInit(instr) {
				continue // an import's comes before all this, and the package's own after
			}
			if store, ok := instr.(*ssa.Store); ok {
				if global, ok := effects.Root(store.Addr).(*ssa.Global); ok && s.used[global] {
					late[global] = true
				}
			}
			if s.follow(instr) && s.unseen {
				s.runWaiting()
			}
		}
	}
	return late
}

// inOrder returns the blocks of a function without loops, each after all that can lead to it.
func inOrder(fn *ssa.Function) (blocks []*ssa.BasicBlock) {
	seen := make([]bool, len(fn.Blocks))
	var visit func(*ssa.BasicBlock)
	visit = func(b *ssa.BasicBlock) {
		if !seen[b.Index] {
			seen[b.Index] = true
			for _, pred := range b.Preds {
				visit(pred)
			}
			blocks = append(blocks, b)
		}
	}
	for _, b := range fn.Blocks {
		visit(b)
	}
	return blocks
}

func callsInit(instr ssa.Instruction) bool {
	call, ok := instr.(*ssa.Call)
	if !ok {
		return false
	}
	fn, ok := call.Call.Value.(*ssa.Function)
	return ok && (fn.Synthetic == "package initializer" || fn.Parent() == nil && strings.HasPrefix(fn.Name(), "init#"))
}

func (s *startup) runWaiting() {
	for len(s.waiting) > 0 {
		fn := s.waiting[0]
		s.waiting = s.waiting[1:]
		s.run(fn)
	}
}

func (s *startup) run(fn *ssa.Function) {
	if s.ran[fn] {
		return
	}
	s.ran[fn] = true
	s.unseen = s.unseen || s.links.Opaque(fn)
	var operands []*ssa.Value
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			s.follow(instr)
			operands = instr.Operands(operands[:0])
			for _, operand := range operands {
				if global, ok := (*operand).(*ssa.Global); ok {
					s.used[global] = true
				}
			}
		}
	}
}

// follow notes what instr does, and reports whether other code may run meanwhile.
func (s *startup) follow(instr ssa.Instruction) bool {
	for _, operand := range instr.Operands(nil) {
		if fn, ok := (*operand).(*ssa.Function); ok {
			s.mention(fn)
		}
	}
	switch instr := instr.(type) {
	case *ssa.MakeInterface:
		s.exposed.From(instr.X.Type())
	case *ssa.Store:
		s.unseen = s.unseen || mayHoldOwnValue(instr.Val) && !s.isOwnMemory(effects.Root(instr.Addr))
	case *ssa.MapUpdate:
		s.unseen = s.unseen || (mayHoldOwnValue(instr.Key) || mayHoldOwnValue(instr.Value)) && !s.isOwnMemory(instr.Map)
	case *ssa.Panic:
		s.unseen = s.unseen || mayHoldOwnValue(instr.X) // the runtime calls its Error method
	case *ssa.Send, *ssa.Select:
		s.unseen = true
	case *ssa.UnOp:
		return instr.Op == token.ARROW
	case ssa.CallInstruction:
		return s.call(instr.Common())
	}
	return false
}

func (s *startup) call(call *ssa.CallCommon) bool {
	if builtin, ok := call.Value.(*ssa.Builtin); ok {
		// copy and append store too, and a deferred panic is a call.
		stores := slices.Contains([]string{"copy", "append", "panic"}, builtin.Name())
		s.unseen = s.unseen || stores && mayHoldOwnValue(call.Args[len(call.Args)-1])
		return false
	}
	callee := linkage.Callee(call)
	switch _, own := s.links.Index(callee); {
	case own:
		s.run(callee)
	case effects.IsInert(call):
		return false
	case callee == nil || len(call.StaticCallee().TypeArgs()) > 0 || slices.ContainsFunc(call.Args, mayHoldOwnValue):
		s.unseen = true
	}
	return true
}

// mention notes that fn may be called, or used as a value.
func (s *startup) mention(fn *ssa.Function) {
	for _, t := range fn.TypeArgs() {
		s.exposed.From(t)
	}
	if obj, ok := fn.Object().(*types.Func); ok {
		if recv := obj.Signature().Recv(); recv != nil && obj != obj.Origin() {
			s.exposed.From(recv.Type()) // for its type arguments
		}
		s.await(obj)
	} else if _, own := s.links.Index(fn); own {
		s.waiting = append(s.waiting, fn)
	}
}

func (s *startup) await(obj *types.Func) {
	if obj.Pkg() == s.pkg.Pkg {
		if fn := s.pkg.Prog.FuncValue(obj.Origin()); fn != nil {
			s.waiting = append(s.waiting, fn)
		}
	}
}

// isOwnMemory reports whether other packages can reach what root refers to only if it is handed to them.
func (s *startup) isOwnMemory(root ssa.Value) bool {
	switch root := root.(type) {
	case *ssa.Alloc, *ssa.MakeSlice, *ssa.MakeMap:
		return true
	case *ssa.Slice:
		return s.isOwnMemory(effects.Root(root.X))
	case *ssa.Global:
		return root.Pkg == s.pkg
	}
	return false
}

// mayHoldOwnValue reports whether v may lead to a function or a method of the package.
func mayHoldOwnValue(v ssa.Value) bool {
	switch v := v.(type) {
	case *ssa.Const:
		return false
	case *ssa.MakeInterface:
		_, basic := v.X.Type().(*types.Basic)
		return !basic
	}
	t := v.Type()
	if slice, ok := t.(*types.Slice); ok {
		t = slice.Elem()
	}
	return !gotypes.Flat(t)
}
