package chcgen

// This file represents the invariants of types, declared or inferred, and states them for one value.
//
// An invariant is proved by induction over a run: it is tested wherever a value is made or changed, and assumed wherever
// one is read. In between, a function may break it for a while (regions.go). An inferred one is first a candidate, which is
// withdrawn if a test of it fails (candidates.go). A declared one answers for more ways of making a value (declared.go).

import (
	"go/token"
	"go/types"
	"iter"
	"math/bits"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// An invariantIndex holds the invariants that one package's code deals with.
type invariantIndex struct {
	declared map[*types.TypeName]*family
	shapes   map[shape]*family // the candidates
	watches  map[ssa.Instruction][]elementWatch

	invariantSites  map[invariantSite]*verdict.Site
	testsInvariants map[*ssa.Function]bool // see findInvariantTesters

	// These are worked out on first use.
	families   map[types.Type][]*family
	components map[types.Type][]component
	readings   map[reading]bool
	spawned    map[*ssa.Function]bool // the functions that a go or defer statement names
}

func newInvariantIndex() invariantIndex {
	return invariantIndex{
		declared: map[*types.TypeName]*family{}, shapes: map[shape]*family{}, watches: map[ssa.Instruction][]elementWatch{},
		invariantSites: map[invariantSite]*verdict.Site{},
		families:       map[types.Type][]*family{}, components: map[types.Type][]component{}, readings: map[reading]bool{},
	}
}

// An invariant is one line of a type's annotations, or one candidate.
type invariant struct {
	cond     *annot.Node // of its family's self
	fields   []int       // those that it reads
	computes bool        // it has arithmetic

	contents []int // the fields whose elements it reads: see contents.go
	uniform  bool  // it asks the same of each element, whatever the fields are
	nested   bool  // it reads the elements of elements

	candidate *unit.Candidate // if it is inferred
	line      *annot.Line     // if it is declared
}

// A family holds the invariants that one named type declares, or else the candidates of all the structs of one shape.
type family struct {
	self     *types.Var
	fields   *types.Struct // of one of the types; nil for a named integer
	members  []*invariant
	declarer *types.TypeName // nil for candidates
	scalar   bool            // the type is a named integer
	zeroless members         // those that the zero value may break
}

// members is a set of a family's invariants. Bit i stands for all whose index is i modulo 64.
type members uint64

const allMembers = ^members(0)

func (set members) count() int { return bits.OnesCount64(uint64(set)) }

func member(i int) members { return 1 << (i % 64) }

// each yields the invariants in a set.
func (fam *family) each(set members) iter.Seq[*invariant] {
	return func(yield func(*invariant) bool) {
		for i, inv := range fam.members {
			if set&member(i) != 0 && !yield(inv) {
				return
			}
		}
	}
}

// reading returns the invariants that read a field.
func (fam *family) reading(field int) (set members) {
	for i, inv := range fam.members {
		for _, read := range inv.fields {
			if read == field {
				set |= member(i)
			}
		}
	}
	return set
}

// withPremises adds to a set the invariants that may show that its arithmetic does not wrap.
// Of len(data) == rows*cols, little can be made without the bounds of cols.
func (fam *family) withPremises(set members) members {
	for inv := range fam.each(set) {
		for i := 0; inv.computes && i < len(inv.fields); i++ {
			set |= fam.reading(inv.fields[i])
		}
	}
	return set
}

// suits reports whether there are candidates for a struct's shape, and they hold of its zero value.
// They need not if it has an array where they were proposed for a slice.
func (fam *family) suits(s *types.Struct) bool {
	for i := 0; fam != nil && i < s.NumFields(); i++ {
		if fam.reading(i) != 0 && gotypes.Array(s.Field(i).Type()) != nil {
			return false
		}
	}
	return fam != nil
}

func (fam *family) isDeclared() bool { return fam.declarer != nil }

// familiesOf returns the invariants of the values of a type, not counting those of their parts.
func (t *translator) familiesOf(typ types.Type) []*family {
	if typ == nil || len(t.shapes) == 0 && !t.Annots.HasInvariants() {
		return nil
	}
	families, ok := t.families[typ]
	if !ok {
		if fam := t.declaredFamily(typ); fam != nil {
			families = append(families, fam)
		}
		if s, ok := gotypes.Core(typ).(*types.Struct); ok && t.shapes[shapeOf(s)].suits(s) {
			families = append(families, t.shapes[shapeOf(s)])
		}
		t.families[typ] = families
	}
	return families
}

// A shape is what struct types have in common if a pointer to one may be converted to a pointer to another.
type shape string

func shapeOf(s *types.Struct) shape {
	var b strings.Builder
	for field := range s.Fields() {
		if field.Embedded() {
			b.WriteByte('+')
		}
		b.WriteString(field.Id())
		b.WriteByte(';')
	}
	return shape(b.String())
}

// A component is a value with invariants that lies within another, or is the other.
type component struct {
	path    unit.Path // of fields
	typ     types.Type
	family  *family
	inArray bool // the path leads only to an array that has it
}

func (t *translator) componentsOf(typ types.Type) []component {
	if typ == nil || len(t.shapes) == 0 && !t.Annots.HasInvariants() {
		return nil
	}
	list, ok := t.components[typ]
	if ok {
		return list
	}
	for _, fam := range t.familiesOf(typ) {
		list = append(list, component{typ: typ, family: fam})
	}
	switch u := gotypes.Core(typ).(type) {
	case *types.Struct:
		for i := range min(u.NumFields(), unit.MaxStep) {
			for _, c := range t.componentsOf(u.Field(i).Type()) {
				c.path = unit.Path("").Then(unit.FieldStep(i)) + c.path
				list = append(list, c)
			}
		}
	case *types.Array:
		for _, c := range t.componentsOf(u.Elem()) {
			if c.path, c.inArray = "", true; u.Len() > 0 {
				list = append(list, c)
			}
		}
	}
	t.components[typ] = list
	return list
}

// contains reports whether a copy of a value of some type may copy one that has fam's invariants.
func (t *translator) contains(typ types.Type, fam *family) bool {
	for _, c := range t.componentsOf(typ) {
		if c.family == fam {
			return true
		}
	}
	return typ != nil && gotypes.Core(typ) == nil // a type parameter
}

// An invariantUse assumes or tests an invariant for one value.
type invariantUse struct {
	*invariant
	family *family
	self   func() *object
	excuse func() *term // of a test, if not nil: where this holds, the invariant need not

	cond   *term        // of an assumption
	lazily func() *term // makes cond, if the step turns out to be kept
}

// conjunctsOf returns the terms of a use, and the reader that knows their operands.
func (f *function) conjunctsOf(u *invariantUse, at point) (*reader, []*term, []string) {
	r := &reader{function: f, vars: map[*types.Var]*object{u.family.self: u.self()}, world: f.worldAt(at), at: at}
	if u.candidate != nil {
		r.inlined++
	}
	terms, texts := r.conjuncts(u.invariant.cond)
	return r, terms, texts
}

// An assumption is an invariant of one state of the fields that it reads.
type assumption struct {
	invariant *invariant
	state     [4]*object
}

func (f *function) fillAssumption(s *step) {
	u, at := s.assumes, s.time()
	key, self := assumption{invariant: u.invariant}, u.self()
	if key.state[0] = self; len(u.fields) <= len(key.state) {
		for i, field := range u.fields {
			key.state[i] = f.field(self, field)
		}
	}
	if earlier, ok := f.assumed[key]; ok && earlier.dominates(at) && len(u.contents) == 0 {
		u.cond = trueTerm
		return
	}
	_, terms, _ := f.conjunctsOf(u, at)
	u.cond, f.assumed[key] = all(terms), at
	room := maxWatched
	u.cond.visit(&room, func(leaf *term) { leaf.stated = true })
}

func (f *function) fillInvariantTest(s *step) {
	t, u := s.test, s.test.invariant
	r, needs, texts := f.conjunctsOf(u, s.time())
	if u.excuse != nil {
		excuse := u.excuse()
		for i := range needs {
			needs[i] = or(excuse, needs[i])
		}
	}
	if t.needs = needs; u.line != nil {
		names := r.names
		t.operands, t.texts = r.operands, func() ([]string, []unit.Name) { return texts, names }
	}
}

func (e *emitter) emitAssumption(u *invariantUse) {
	l := &chc.Literal{Kind: chc.Assume, Expr: e.expr(u.cond)}
	if e.literals = append(e.literals, l); u.candidate != nil {
		u.candidate.Literals, u.candidate.Users = append(u.candidate.Literals, l), append(u.candidate.Users, e.routine.Proc)
	}
}

// giveUpInvariants leaves unproved all that fn, which has no clauses, may break.
func (f *function) giveUpInvariants() {
	if f.fn == nil {
		return
	}
	seen := map[types.Type]bool{}
	for _, b := range f.fn.Blocks {
		for _, instr := range b.Instrs {
			for _, w := range f.watches[instr] {
				f.giveUp(w.family, w.family.members[w.index], instr, "its function is not analysed")
			}
			for _, operand := range instr.Operands(nil) {
				if v := *operand; v != nil && !seen[v.Type()] {
					seen[v.Type()] = true
					f.giveUpInvariantsIn(v.Type(), f.positionOf(instr))
					f.giveUpInvariantsIn(elementType(v.Type()), f.positionOf(instr))
				}
			}
		}
	}
}

func (f *function) giveUpInvariantsIn(typ types.Type, pos token.Pos) {
	for _, c := range f.componentsOf(typ) {
		if c.family.isDeclared() {
			f.forbid(c, allMembers, pos, "its function is not analysed")
			continue
		}
		for _, inv := range c.family.members {
			inv.candidate.Failed = true
		}
	}
}
