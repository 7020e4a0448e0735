package witness

// This file traces a failure to the parts of the input that it rests on.

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// Provenance says where a failing value came from. Whose fault that makes it is for others to judge.
type Provenance struct {
	Access Access        // of the entry
	Calls  []*types.Func // that the input makes, after those of constructors; the last one fails

	// Value and Limit list the parts of the input from which the check's two operands were computed.
	Value, Limit []Part

	// Via names the library function that gave an operand, and ViaPos is its call.
	Via     string
	ViaPos  token.Pos
	Wrapped bool // some arithmetic on the way overflowed

	Rejects  bool // the call that fails has an error or a bool to turn bad text down with
	Negative bool // some argument is
	Nil      bool // some pointer or interface that is an argument is
	Literal  bool // some value is a literal, with exported fields that a caller is there to set
	Huge     bool
	Boxed    bool // some argument goes in an empty interface

	// Whether the way to the failure depended on some part that is Outside, or Text.
	ReadsOutside, ReadsText bool

	// Assumed is set if the input has an Assumed part, and Latent if the way to
	// the failure depended on a number or a length among them.
	Assumed, Latent bool
}

// A Part is a part of an input.
type Part struct {
	interp.Leaf
	Role     Role
	Direct   bool // it is a whole argument of the call that fails
	Examined bool // it is given in the call that fails, and some branch depended on some aspect of it
}

// A Role says who chooses a part of an input.
type Role uint8

const (
	// Outside: a file, a reader, a request, the environment or the command line.
	Outside Role = iota
	// Text: a string or bytes that a caller gives to be read.
	Text
	// Argument: anything else that a caller gives.
	Argument
	// Field: a field of a literal, of a type that has no constructor.
	Field
	// Assumed: what real code may never supply. It is a field of a literal that goes
	// past a constructor, or an argument of a function that outsiders cannot call.
	Assumed
)

// provenance describes a failure of the last run, which must have been symbolic.
func (r *runner) provenance(p *plan, f *interp.Failure) Provenance {
	origin := r.Origin(f)
	from := Provenance{Access: p.access, Via: origin.Via, ViaPos: origin.ViaPos, Wrapped: origin.Wrapped}
	roles := r.roles(p)
	part := func(leaf interp.Leaf) Part {
		p := Part{Leaf: leaf, Role: roles[leaf.Node]}
		if r.calls > 0 {
			last := r.in.calls[r.calls-1]
			p.Direct, p.Examined = slices.Contains(last.kids, r.nodes[leaf.Node-1]), leaf.Node > last.id && r.Tested(leaf.Node)
		}
		return p
	}
	for _, leaf := range origin.Value {
		from.Value = append(from.Value, part(leaf))
	}
	for _, leaf := range origin.Limit {
		from.Limit = append(from.Limit, part(leaf))
	}
	for _, n := range r.in.calls[:r.calls] {
		if n.kind == call {
			from.Calls, from.Rejects = append(from.Calls, n.callee.fn), construct.Rejects(n.callee.sig)
		}
	}
	for _, n := range r.nodes {
		from.Negative, from.Huge = from.Negative || n.isNegative(), from.Huge || n.isHuge()
		if iface, ok := typeOf(n).(*types.Interface); ok && iface.Empty() && n.kind == choice {
			from.Boxed = true
		}
		switch roles[n.id] {
		case Argument:
			isNil := (n.kind == pointer || n.kind == choice) && n.kids == nil
			from.Nil = from.Nil || isNil
		case Field:
			from.Literal = from.Literal || n.kind == structure && hasExportedField(n.typ)
		case Outside:
			from.ReadsOutside = from.ReadsOutside || n.kind == answer || r.Tested(n.id)
		case Text:
			from.ReadsText = from.ReadsText || r.Tested(n.id)
		case Assumed:
			from.Assumed = true
			from.Latent = from.Latent || isMeasurable(n) && r.Tested(n.id)
		}
	}
	return from
}

func hasExportedField(t types.Type) bool {
	return slices.ContainsFunc(slices.Collect(t.Underlying().(*types.Struct).Fields()), (*types.Var).Exported)
}

func typeOf(n *node) types.Type {
	if n.typ == nil {
		return nil
	}
	return n.typ.Underlying()
}

// isMeasurable reports whether n is a number or has a length.
func isMeasurable(n *node) bool {
	switch t := typeOf(n).(type) {
	case *types.Basic:
		return t.Kind() != types.Bool
	case *types.Slice:
		return true
	}
	return false
}

// outputNames are those of parameters that give room to write in, and not text to read.
var outputNames = []string{"dst", "dest", "out", "output", "to"}

// roles returns the role of each node of the last run, by id.
func (r *runner) roles(p *plan) []Role {
	roles := make([]Role, len(r.nodes)+1)
	var assign func(n *node, role Role)
	assign = func(n *node, role Role) {
		switch {
		case n == nil:
			return
		case n.forged:
			role = Assumed
		case n.kind == standIn && n.standIn.Outside:
			role = Outside
		case n.kind == structure && role != Assumed:
			role = Field
		}
		if roles[n.id] = role; role == Argument && n.isText() {
			roles[n.id] = Text
		}
		for _, kid := range n.kids {
			assign(kid, role)
		}
		assign(n.next, role)
	}
	given := Assumed
	if p.access == Public {
		given = Argument
	}
	if assign(r.in.recv, given); r.in.recv != nil && r.in.recv.isText() {
		roles[r.in.recv.id] = given // a key or an address, and not something to parse
	}
	for _, n := range r.in.calls {
		assign(n, given)
		for i, arg := range n.kids {
			if !arg.isText() || p.access == Private {
				continue
			}
			if roles[arg.id] = Text; slices.Contains(outputNames, n.callee.sig.Params().At(i).Name()) {
				roles[arg.id] = given
			}
		}
	}
	for _, n := range r.in.answers {
		if roles[n.id] = Outside; p.access != Public && p.mayBeVetted(n.question) {
			roles[n.id] = Assumed
		}
	}
	return roles
}

// mayBeVetted reports whether code other than the entry's asks the same question, and so
// may never get to the entry with a bad answer: main counts os.Args, and then calls run.
func (p *plan) mayBeVetted(q *world.Question) bool {
	g := p.pkg.graph
	asks := func(u *unit) bool {
		c := g.contents(u)
		return !u.inTest && c.outside && (q.Kind == world.Args && c.args || q.Kind == world.Env && slices.Contains(c.texts, q.Name))
	}
	own := closure([]*unit{p.unit}, maxAncestry, uses)
	for _, caller := range closure([]*unit{p.unit}, maxAncestry, func(u *unit) []*unit { return u.users })[1:] {
		if asks(caller) || !caller.inTest && slices.ContainsFunc(caller.uses, func(u *unit) bool { return asks(u) && !slices.Contains(own, u) }) {
			return true
		}
	}
	return false
}
