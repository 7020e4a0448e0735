package witness

// This file prints the calls of an input as Go source.

import (
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/world"
)

type printer struct {
	pkg   *types.Package
	roomy bool
	recv  string // the name of the receiver's variable

	needs world.Code // what must come before the call, apart from the world's set-up
	stmts []string   // of the function being printed
	names int        // of variables, so far
}

// context says what the code around an expression implies about its type.
type context uint8

const (
	assigned context = iota // it is assigned to its own type, so constants and nil need none
	element                 // it is in a composite literal too, so a literal needs none either
	alone                   // it must have its type by itself
)

// print sets the Call, With and Test of w.
func (in *input) print(w *Witness, pkg *types.Package) {
	p := &printer{pkg: pkg, roomy: in.roomy, recv: "r"}
	for pkg.Scope().Lookup(p.recv) != nil {
		p.recv += "r"
	}
	if operand, ok := p.operand(in); ok {
		p.emit(operand + p.step(in.calls[0]))
	} else {
		p.declare(in)
		for _, n := range in.calls {
			p.emit(p.recv + "." + p.step(n))
		}
	}
	if w.Call = p.stmts[0]; len(p.stmts) > 1 {
		w.Call = "func() { " + strings.Join(p.stmts, "; ") + " }()"
	}
	setUp := world.SetUp(in.settings())
	w.With = setUp.Phrase
	w.Test = newTest(pkg, in.calls[len(in.calls)-1].callee.fn, setUp, p.needs, world.Code{Stmts: p.stmts})
}

func (p *printer) emit(stmt string) { p.stmts = append(p.stmts, stmt) }

func callsBack(n *node) bool { return n.kind == function && n.next != nil }

// operand returns what comes before the method's name, if the input needs no variable for its receiver.
func (p *printer) operand(in *input) (string, bool) {
	recv := in.recv
	if recv == nil {
		return "", true
	}
	if len(in.calls) > 1 || slices.ContainsFunc(in.nodes(nil), callsBack) || recv.kind == call && recv.callee.failable() {
		return "", false
	}
	_, isPointer := recv.typ.Underlying().(*types.Pointer)
	switch {
	case isPointer || types.IsInterface(recv.typ) || !hasPointerReceiver(in.calls[0].callee.fn):
		return p.selected(recv), true
	case recv.isZero():
		return "new(" + p.typ(recv.typ) + ").", true
	case recv.kind == structure:
		return "(&" + p.expr(recv, alone) + ").", true
	}
	return "", false
}

// selected returns n with a dot after it.
func (p *printer) selected(n *node) string {
	s := p.expr(n, alone)
	if strings.HasPrefix(s, "&") || strings.HasPrefix(s, "*") {
		return "(" + s + ")."
	}
	return s + "."
}

// declare emits the declaration of the receiver's variable.
func (p *printer) declare(in *input) {
	recv, names, assign := in.recv, p.recv, " := "
	if slices.ContainsFunc(recv.appendTo(nil), callsBack) {
		p.emit("var " + p.recv + " " + p.typ(recv.typ))
		assign = " = "
	}
	if recv.kind == call && recv.callee.failable() {
		p.emit(names + ", _" + assign + p.call(recv))
	} else {
		p.emit(names + assign + p.expr(recv, alone))
	}
}

// step returns a call or an assignment, without its receiver.
func (p *printer) step(n *node) string {
	if n.kind == assignment {
		return n.object.Name() + " = " + p.expr(n.kids[0], assigned)
	}
	s := p.name(n.callee) + p.arguments(n.callee, n.kids)
	if then := n.next; then != nil {
		if then.callee.fn != nil {
			s += "." + then.callee.fn.Name()
		}
		s += p.arguments(then.callee, then.kids)
	}
	return s
}

func (p *printer) typ(t types.Type) string { return types.TypeString(t, p.qualifier) }

func (p *printer) qualifier(other *types.Package) string {
	if other == p.pkg {
		return ""
	}
	p.needs.Imports = append(p.needs.Imports, other.Path())
	return other.Name()
}

func (p *printer) qualified(obj types.Object) string {
	return strings.TrimPrefix(p.qualifier(obj.Pkg())+"."+obj.Name(), ".")
}

func (p *printer) name(c *callee) string {
	if c.sig.Recv() != nil {
		return c.fn.Name()
	}
	name := p.qualified(c.fn)
	if c.fn.Signature().TypeParams().Len() > 0 {
		var args []string
		for _, t := range c.typeArgs {
			args = append(args, p.typ(t))
		}
		name += "[" + strings.Join(args, ", ") + "]"
	}
	return name
}

// call returns the call of a constructor.
func (p *printer) call(n *node) string {
	if n.callee.sig.Recv() != nil {
		return p.selected(n.kids[0]) + p.name(n.callee) + p.arguments(n.callee, n.kids[1:])
	}
	return p.name(n.callee) + p.arguments(n.callee, n.kids)
}

// constructed returns the value of a constructor's call. One that has an error too takes a statement.
func (p *printer) constructed(n *node) string {
	s := p.call(n)
	if !n.callee.failable() {
		return s
	}
	p.names++
	name := p.recv + strconv.Itoa(p.names)
	p.emit(name + ", _ := " + s)
	return name
}

func (p *printer) arguments(c *callee, args []*node) string {
	dots := ""
	if c.sig.Variadic() {
		// Written out, the arguments make a slice with no spare capacity, or nil.
		if rest := args[len(args)-1]; !rest.set || rest.kind == list && rest.kids != nil && !rest.spare {
			args = slices.Concat(args[:len(args)-1], rest.kids)
		} else {
			dots = "..."
		}
	}
	return "(" + p.list(args, assigned) + dots + ")"
}

func (p *printer) standIn(n *node) string {
	var texts []string
	for _, kid := range n.kids {
		texts = append(texts, kid.s)
	}
	code := n.standIn.Source(texts)
	p.needs.Stmts = append(p.needs.Stmts, code.Stmts...)
	p.needs.Decls = append(p.needs.Decls, code.Decls...)
	p.needs.Imports = append(p.needs.Imports, code.Imports...)
	return code.Phrase
}
