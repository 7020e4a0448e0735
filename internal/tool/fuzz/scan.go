package fuzz

// This file reads what one function calls, offers and demands.

import (
	"go/ast"
	"go/types"
	"os"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/library"
)

func (g *graph) node(fn *ssa.Function) *node {
	if n := g.nodes[fn]; n != nil {
		return n
	}
	n := &node{fn: fn, sites: g.sitesOf(fn)}
	g.nodes[fn] = n
	if g.isStandardFunc(fn) {
		obj, _ := fn.Object().(*types.Func)
		n.hazard = libraryHazard(obj)
		return n
	}
	if fn.Pkg != nil {
		fn.Pkg.Build()
		if fn.Blocks == nil && !onlyComputes(g.byTypes[fn.Pkg.Pkg]) {
			n.hazard = fn.String() + " is not written in Go"
		}
	}
	for _, t := range fn.TypeArgs() { // generic code calls their methods as it would an interface's
		g.offerMethods(n, t, map[types.Type]bool{})
	}
	if origin := fn.Origin(); origin != nil {
		n.calls = append(n.calls, origin)
	}
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			g.scan(n, instr)
		}
	}
	return n
}

func libraryHazard(fn *types.Func) string {
	if hazard := library.Of(fn).Hazard; hazard != "" {
		return fn.FullName() + " " + string(hazard)
	}
	return ""
}

func (g *graph) scan(n *node, instr ssa.Instruction) {
	operands := instr.Operands(nil)
	switch instr := instr.(type) {
	case ssa.CallInstruction:
		g.scanCall(n, instr.Common())
		operands = operands[1:] // all but the callee
	case *ssa.MakeInterface:
		g.offerMethods(n, instr.X.Type(), map[types.Type]bool{})
	case *ssa.UnOp:
		if field := addressedField(instr.X); field != nil {
			n.reads = append(n.reads, field)
		}
	case *ssa.Store:
		if field := addressedField(instr.Addr); field != nil {
			if n.writes = append(n.writes, field); g.isStandard(field.Pkg()) { // as the New of a sync.Pool
				n.handOver(instr.Val.Type())
			}
		}
	}
	for _, operand := range operands {
		if fn, ok := (*operand).(*ssa.Function); ok {
			n.offers = append(n.offers, offer{"", fn})
		}
	}
}

func addressedField(v ssa.Value) *types.Var {
	if addr, ok := v.(*ssa.FieldAddr); ok {
		return fieldOf(addr.X, addr.Field)
	}
	return nil
}

func (g *graph) scanCall(n *node, call *ssa.CallCommon) {
	_, isBuiltin := call.Value.(*ssa.Builtin)
	switch callee := call.StaticCallee(); {
	case call.IsInvoke():
		n.demand(call.Method.Name(), call.Signature())
		if hazard := libraryHazard(call.Method); hazard != "" {
			n.hazard = hazard
		}
	case callee != nil:
		n.calls = append(n.calls, callee)
		if callee.Origin() != nil {
			callee = callee.Origin()
		}
		if !g.isStandardFunc(callee) {
			break
		}
		for _, arg := range call.Args {
			n.handOver(arg.Type())
			if boxed, ok := arg.(*ssa.MakeInterface); ok && callee.String() == "(*testing.F).Fuzz" {
				n.handOver(boxed.X.Type())
			}
		}
		if reflectiveCall.MatchString(callee.String()) {
			n.demands = append(n.demands, demand{name: ""}, demand{name: anyMethod})
		}
	case !isBuiltin:
		n.demand("", call.Signature())
	}
}

var reflectiveCall = regexp.MustCompile(`^\(reflect\.Value\)\.(Call|Method)|/template\.Template\)\.Execute`)

func (n *node) demand(name string, sig *types.Signature) {
	if n.fn.TypeParams().Len() > 0 {
		sig = nil
	}
	if d := (demand{name, sig}); !slices.Contains(n.demands, d) {
		n.demands = append(n.demands, d)
	}
}

// soughtMethods are those that the standard library looks for in a value of any type.
var soughtMethods = strings.Fields(`String GoString Error Unwrap Is As Format Scan LogValue WriteTo ReadFrom
	MarshalJSON UnmarshalJSON MarshalText UnmarshalText MarshalXML UnmarshalXML MarshalBinary UnmarshalBinary GobEncode GobDecode`)

// handOver records that the standard library gets a value of type t, and may call it or its methods.
func (n *node) handOver(t types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Signature:
		n.demand("", t)
	case *types.Slice:
		if _, nested := t.Elem().Underlying().(*types.Slice); !nested {
			n.handOver(t.Elem())
		}
	case *types.Interface:
		for method := range t.Methods() {
			n.demand(method.Name(), method.Signature())
		}
		for _, name := range soughtMethods {
			n.demand(name, nil)
		}
	}
}

// offerMethods offers the methods of t, and of the parts of it that reflection can get at.
func (g *graph) offerMethods(n *node, t types.Type, seen map[types.Type]bool) {
	if seen[t] || types.IsInterface(t) {
		return
	}
	seen[t] = true
	for _, receiver := range []types.Type{t, types.NewPointer(t)} {
		for selection := range g.ssa.MethodSets.MethodSet(receiver).Methods() {
			if fn := g.ssa.FuncValue(selection.Obj().(*types.Func).Origin()); fn != nil {
				n.offers = append(n.offers, offer{fn.Name(), fn})
			}
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() || field.Embedded() {
				g.offerMethods(n, field.Type(), seen)
			}
		}
	case *types.Map:
		g.offerMethods(n, t.Key(), seen)
		g.offerMethods(n, t.Elem(), seen)
	case interface{ Elem() types.Type }:
		g.offerMethods(n, t.Elem(), seen)
	}
}

// leavesAssembly matches a system call on any processor, or a jump to a function.
var leavesAssembly = regexp.MustCompile(`\b(SYSCALL|SYSENTER|SVC|SWI|ECALL|INT)\b|\b(CALL|JMP|JAL|BR?|BL)\s+\S*[·_]\S*\(SB\)`)

// onlyComputes reports whether the functions that a package declares without a body are all assembly that calls nothing.
func onlyComputes(pkg *packages.Package) bool {
	if pkg == nil || len(pkg.OtherFiles) == 0 || slices.ContainsFunc(pkg.Syntax, hasLinkname) {
		return false
	}
	return !slices.ContainsFunc(pkg.OtherFiles, func(name string) bool {
		content, err := os.ReadFile(name)
		isAssembly := strings.HasSuffix(name, ".s") || strings.HasSuffix(name, ".h")
		return err != nil || !isAssembly || leavesAssembly.Match(content)
	})
}

// hasLinkname is true of cgo's output too.
func hasLinkname(file *ast.File) bool {
	return slices.ContainsFunc(file.Comments, func(group *ast.CommentGroup) bool {
		return slices.ContainsFunc(group.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:linkname") })
	})
}
