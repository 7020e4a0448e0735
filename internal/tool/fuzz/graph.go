package fuzz

// This file finds what a call can reach: open sites, and hazards such as os.Remove.
//
// A function reaches what it calls, each function that it takes as a value, and each method of a
// value that it puts in an interface. So it answers for the dynamic calls that others make later, and
// any sequence of harmless calls is harmless.
//
// That would be too coarse for initialisation, which fills tables with functions that it never calls.
// What it leaves behind is latent: it is reached only from a dynamic call of the same name and type.

import (
	"fmt"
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

type graph struct {
	*source
	nodes  map[*ssa.Function]*node
	latent map[string][]*node // by name, which is "" for a function value

	sitesOf func(*ssa.Function) []int
	walks   int
}

// A node is a function.
type node struct {
	fn      *ssa.Function
	hazard  string // as in "os.Remove changes files"
	sites   []int
	calls   []*ssa.Function
	offers  []offer
	demands []demand

	next   []*node // all that it reaches at once, when the latent functions are known
	linked bool
	walk   int   // the last that came here
	from   *node // on that walk
}

// An offer is a function that a dynamic call may now reach.
type offer struct {
	name string
	fn   *ssa.Function
}

// A demand is a dynamic call. A nil signature matches any, and so does the name anyMethod.
type demand struct {
	name string
	sig  *types.Signature
}

const anyMethod = "*"

func (d demand) matches(fn *ssa.Function) bool {
	if d.sig == nil || fn.TypeParams().Len() > 0 {
		return true
	}
	return types.Identical(d.sig, fn.Signature)
}

// newGraph follows the initialisation of the packages, and returns its hazard if it has one.
func newGraph(src *source, sitesOf func(*ssa.Function) []int, pkgs []*types.Package) (g *graph, hazard string) {
	g = &graph{source: src, sitesOf: sitesOf, nodes: map[*ssa.Function]*node{}, latent: map[string][]*node{}}
	var reached []*node
	g.walks++
	for _, pkg := range pkgs {
		reached = g.visit(reached, g.node(src.ssa.Package(pkg).Func("init")), nil)
	}
	for done := 0; done < len(reached); {
		for ; done < len(reached); done++ {
			n := reached[done]
			if n.hazard != "" {
				return nil, n.explain()
			}
			for _, o := range n.offers {
				g.addLatent(o)
			}
			for _, callee := range n.calls {
				reached = g.visit(reached, g.node(callee), n)
			}
		}
		for _, n := range reached[:done] {
			for _, callee := range g.demanded(n) {
				reached = g.visit(reached, callee, n)
			}
		}
	}
	return g, ""
}

func (g *graph) visit(reached []*node, n, from *node) []*node {
	if n.walk == g.walks {
		return reached
	}
	n.walk, n.from = g.walks, from
	return append(reached, n)
}

func (g *graph) addLatent(o offer) {
	if n := g.node(o.fn); !slices.Contains(g.latent[o.name], n) {
		g.latent[o.name] = append(g.latent[o.name], n)
		if o.name != "" {
			g.latent[anyMethod] = append(g.latent[anyMethod], n)
		}
	}
}

func (g *graph) demanded(n *node) (callees []*node) {
	for _, d := range n.demands {
		for _, callee := range g.latent[d.name] {
			if d.matches(callee.fn) {
				callees = append(callees, callee)
			}
		}
	}
	return callees
}

// prepare must be given all functions that will be asked about, since they may be called in any order.
// The methods of standard types are latent wherever they are offered, or else os.Stdout, as
// an io.Writer, would be taken for a call of its Chmod.
func (g *graph) prepare(roots []*ssa.Function) {
	g.walks++
	var reached []*node
	for _, fn := range roots {
		reached = g.visit(reached, g.node(fn), nil)
	}
	for _, latent := range g.latent {
		for _, n := range latent {
			reached = g.visit(reached, n, nil)
		}
	}
	for i := 0; i < len(reached); i++ {
		n := reached[i]
		for _, o := range n.offers {
			if o.name != "" && g.isStandardFunc(o.fn) {
				g.addLatent(o)
			} else {
				n.next = append(n.next, g.node(o.fn))
			}
		}
		for _, callee := range n.calls {
			n.next = append(n.next, g.node(callee))
		}
		for _, next := range n.next {
			reached = g.visit(reached, next, nil)
		}
	}
}

// reach returns the open sites that the functions can reach, or a hazard.
func (g *graph) reach(fns ...*ssa.Function) (sites siteSet, hazard string) {
	g.walks++
	var reached []*node
	for _, fn := range fns {
		reached = g.visit(reached, g.node(fn), nil)
	}
	for i := 0; i < len(reached); i++ {
		n := reached[i]
		if n.hazard != "" && hazard == "" {
			hazard = n.explain()
		}
		sites.add(n.sites...)
		if !n.linked {
			n.next, n.linked = append(n.next, g.demanded(n)...), true
		}
		for _, next := range n.next {
			reached = g.visit(reached, next, n)
		}
	}
	return sites, hazard
}

// explain describes the hazard of n, and the function that the present walk came through.
func (n *node) explain() string {
	for via := n.from; via != nil; via = via.from {
		if via.fn.Pkg != nil && via.from != nil {
			return fmt.Sprintf("%s (in %s.%s)", n.hazard, via.fn.Pkg.Pkg.Name(), via.fn.RelString(via.fn.Pkg.Pkg))
		}
	}
	return n.hazard
}

func (g *graph) isStandardFunc(fn *ssa.Function) bool {
	return fn.Pkg != nil && g.isStandard(fn.Pkg.Pkg)
}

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
	case *ssa.Store: // as to the New of a sync.Pool
		if field, ok := instr.Addr.(*ssa.FieldAddr); ok && fieldOf(field.X, field.Field) != nil && g.isStandard(fieldOf(field.X, field.Field).Pkg()) {
			n.handOver(instr.Val.Type())
		}
	}
	for _, operand := range operands {
		if fn, ok := (*operand).(*ssa.Function); ok {
			n.offers = append(n.offers, offer{"", fn})
		}
	}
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
