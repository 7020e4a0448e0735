// Package linkage finds who refers to a package's functions and variables: its Go code, its assembly, or the linker.
package linkage

import (
	"go/ast"
	"go/types"
	"iter"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A Package holds the references within one package.
type Package struct {
	// Funcs lists every function and function literal, the initialiser first.
	Funcs []*ssa.Function

	// GlobalUses holds the instructions that name each of the package's own variables.
	GlobalUses map[*ssa.Global][]ssa.Instruction

	pkg      *ssa.Package
	info     *types.Info
	standard bool
	index    map[*ssa.Function]int
	callees  [][]int
	called   []bool
	values   map[types.Object]bool // functions that are used other than by calling them
	dynamic  map[string]bool       // names of methods that are called through interfaces
	symbols  symbols
}

// Analyze scans a package, given the text of its assembly files and whether it is of the standard library.
func Analyze(pkg *ssa.Package, files []*ast.File, info *types.Info, assembly []string, standard bool) *Package {
	p := &Package{
		pkg: pkg, info: info, standard: standard, GlobalUses: map[*ssa.Global][]ssa.Instruction{}, index: map[*ssa.Function]int{},
		values: map[types.Object]bool{}, dynamic: map[string]bool{}, symbols: findSymbols(files, assembly),
	}
	p.add(pkg.Func("init"))
	for _, file := range files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				if obj, ok := info.Defs[decl.Name].(*types.Func); ok {
					p.add(pkg.Prog.FuncValue(obj))
				}
			}
		}
	}
	p.callees, p.called = make([][]int, len(p.Funcs)), make([]bool, len(p.Funcs))
	var operands []*ssa.Value
	for i, fn := range p.Funcs {
		for _, b := range fn.Blocks {
			for _, instr := range b.Instrs {
				operands = instr.Operands(operands[:0])
				p.scan(i, instr, operands)
			}
		}
		slices.Sort(p.callees[i])
		p.callees[i] = slices.Compact(p.callees[i])
	}
	return p
}

func (p *Package) add(fn *ssa.Function) {
	if fn != nil {
		p.index[fn], p.Funcs = len(p.Funcs), append(p.Funcs, fn)
		for _, inner := range fn.AnonFuncs {
			p.add(inner)
		}
	}
}

func (p *Package) scan(caller int, instr ssa.Instruction, operands []*ssa.Value) {
	var called *ssa.Value
	if call, ok := instr.(ssa.CallInstruction); ok {
		if common := call.Common(); common.IsInvoke() {
			p.dynamic[common.Method.Name()] = true
		} else if fn := Callee(common); fn != nil {
			if i, own := p.index[fn]; own {
				p.callees[caller], p.called[i] = append(p.callees[caller], i), true
			}
			called = &common.Value
		}
	}
	for _, operand := range operands {
		switch v := (*operand).(type) {
		case *ssa.Global:
			if v.Pkg == p.pkg {
				p.GlobalUses[v] = append(p.GlobalUses[v], instr)
			}
		case *ssa.Function:
			if obj, ok := v.Object().(*types.Func); ok && operand != called {
				p.values[obj.Origin()] = true
				if recv := obj.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) {
					p.dynamic[obj.Name()] = true
				}
			}
		}
	}
}

// TypeArguments yields the types with which the package instantiates generic code, in no particular order.
func (p *Package) TypeArguments() iter.Seq[types.Type] {
	return func(yield func(types.Type) bool) {
		for _, instance := range p.info.Instances {
			for arg := range instance.TypeArgs.Types() {
				if !yield(arg) {
					return
				}
			}
		}
	}
}

// Callees returns the indexes in Funcs of the functions that Funcs[i] calls by name.
func (p *Package) Callees(i int) []int { return p.callees[i] }

// Called reports whether a call in the package names fn, which is one of its functions.
func (p *Package) Called(fn *ssa.Function) bool { return p.called[p.index[fn]] }

// Index returns the place of fn in Funcs, if it has one.
func (p *Package) Index(fn *ssa.Function) (int, bool) {
	i, ok := p.index[fn]
	return i, ok
}

// Callee returns the function, never an instance or a wrapper, that call certainly calls, or nil.
func Callee(call *ssa.CallCommon) *ssa.Function {
	fn := call.StaticCallee()
	if fn == nil || IsWrapper(fn) {
		return nil
	}
	if origin := fn.Origin(); origin != nil {
		return origin
	}
	return fn
}

// IsWrapper reports whether fn stands for a method value or a method expression.
func IsWrapper(fn *ssa.Function) bool {
	return strings.HasPrefix(fn.Synthetic, "bound") || strings.HasPrefix(fn.Synthetic, "thunk") || strings.HasPrefix(fn.Synthetic, "wrapper")
}

// IsLoopBody reports whether fn is the body of a loop over a function.
func IsLoopBody(fn *ssa.Function) bool {
	_, ok := fn.Syntax().(*ast.RangeStmt)
	return ok
}

// Open reports whether a declared function may be entered other than by the calls that name it.
func (p *Package) Open(obj *types.Func) bool {
	name := obj.Name()
	switch {
	case obj.Exported() || p.values[obj] || p.Foreign(name):
		return true
	case p.standard && p.pkg.Pkg.Path() == "runtime": // the compiler calls it
		return obj.Signature().Recv() == nil
	case obj.Signature().Recv() != nil:
		return p.dynamic[name]
	}
	return name == "main" || name == "init"
}

// HasForeignData reports whether C, the compiler or the linker may fill in values of the package's types.
func (p *Package) HasForeignData() bool {
	usesC := func(pkg *types.Package) bool { return pkg.Path() == "C" || pkg.Path() == "runtime/cgo" }
	return p.standard && p.pkg.Pkg.Path() == "runtime" || slices.ContainsFunc(p.pkg.Pkg.Imports(), usesC)
}

// Foreign reports whether assembly, C or the linker may refer to the package's name.
func (p *Package) Foreign(name string) bool { return p.symbols.named[name] }

// Opaque reports whether the body of fn, if it has one, is not what a call of it runs.
func (p *Package) Opaque(fn *ssa.Function) bool {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	return len(fn.Blocks) == 0 || p.HasPhantomCall(fn) || ok && (hasUnsafeArgs(decl) || p.standard && isPlaceholder(decl))
}

// HasPhantomCall reports whether go/ssa gives fn a call that is never made, as in unsafe.Sizeof(f[T]()).
func (p *Package) HasPhantomCall(fn *ssa.Function) bool {
	if fn.TypeParams().Len() == 0 || fn.Syntax() == nil || !slices.Contains(p.pkg.Pkg.Imports(), types.Unsafe) {
		return false
	}
	for n := range ast.Preorder(fn.Syntax()) {
		if outer, ok := n.(*ast.CallExpr); ok && p.info.Types[outer].Value == nil && gotypes.AsksLayout(p.info, outer) {
			for n := range ast.Preorder(outer.Args[0]) {
				if call, ok := n.(*ast.CallExpr); ok && p.info.Types[call.Fun].IsValue() {
					return true
				}
			}
		}
	}
	return false
}

// PlainAssembly reports whether fn is written in the package's assembly, and is not there to synchronise.
func (p *Package) PlainAssembly(fn *ssa.Function) bool {
	path := p.pkg.Pkg.Path()
	return p.symbols.defined[fn.Name()] && fn.Signature.Recv() == nil && !strings.HasSuffix(path, "atomic") && path != "runtime"
}
