package chcgen

// This file states the condition of each operation that can fail, and of each annotation in a body.

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

type test struct {
	id     chc.Site
	status chc.Status
	site   *verdict.Site // of an operation
	point  *annot.Point  // of an annotation
	call   int           // of a snapshot: the chc.Literal.Pos
	held   bool          // it is assumed later, if at all

	aside     bool   // the program itself does not make it
	fill      func() // works out its terms, if not nil
	invariant *invariantUse

	demand nilDemand
	waived bool  // the method's callers answer for the demand
	shows  *term // the flag that is true once the demand is met

	given    *term   // true anyway, though the solver may not know it
	needs    []*term // in the order of the texts that describe them
	operands []*term
	texts    func() (needs []string, operands []unit.Name)
}

// testOf returns the test at instr, still without its terms, or nil.
func (f *function) testOf(instr ssa.Instruction) *test {
	at := anchor{pos: instr.Pos()}
	switch instr := instr.(type) {
	case *ssa.IndexAddr, *ssa.Index:
		at.kind = verdict.Index
	case *ssa.SliceToArrayPointer:
		if at.kind = verdict.Index; !at.pos.IsValid() && len(*instr.Referrers()) > 0 {
			at.pos = (*instr.Referrers())[0].Pos()
		}
	case *ssa.Slice:
		at.kind = verdict.Slice
		if _, ok := f.anchors[at]; !ok { // a make with a constant capacity
			at.kind = verdict.Make
		}
	case *ssa.MakeSlice, *ssa.MakeChan:
		at.kind = verdict.Make
	case *ssa.Convert:
		at.kind = verdict.Convert
	case *ssa.BinOp:
		if instr.Op == token.QUO || instr.Op == token.REM {
			at.kind = verdict.Divide
		} else if instr.Op == token.SHL || instr.Op == token.SHR {
			at.kind = verdict.Shift
		}
	case *ssa.Call:
		if p, ok := f.points[at.pos]; ok {
			return &test{id: p.id, status: chc.Status(p.Status), point: p.Point}
		}
	}
	if at.kind == "" {
		return nil
	}
	id, ok := f.anchors[at]
	if !ok {
		return nil
	}
	t := &test{id: id, site: f.unit.Checks[id].Site}
	if at.kind == verdict.Convert {
		if t.status = chc.Sample; !f.Options.Detail && !f.routine.Func.Options.Convert {
			return nil
		}
	}
	f.seen[id] = true
	return t
}

func (f *function) fillTest(s *step) {
	t, at := s.test, s.at
	switch {
	case t.fill != nil:
		t.fill()
	case t.invariant != nil:
		f.fillInvariantTest(s)
	case t.id == chc.NoSite:
		f.fillSnapshot(t, s.instr.(*ssa.Call))
		s.seed = true
	case t.point != nil:
		f.fillPoint(t, s.instr.(*ssa.Call), at)
	case t.demand.operand != nil:
		f.fillNilTest(t, s.instr, at)
	default:
		f.fillCheck(t, s.instr, at)
		f.removeOffsets(t, s.instr, at)
		t.texts = func() ([]string, []unit.Name) { return f.describeCheck(t.site) }
	}
	for _, need := range t.needs {
		s.seed = s.seed || need != trueTerm
	}
	if !s.seed {
		f.unit.Checks[t.id].Evident = true
	}
}

// fillCheck gives t the needs and operands that describeCheck has texts for.
func (f *function) fillCheck(t *test, instr ssa.Instruction, at point) {
	zero := f.number(0)
	inRange := func(x, index ssa.Value) {
		i, length := f.index(f.value(index), at), f.length(f.value(x), unit.Len, at)
		t.needs, t.operands = []*term{f.compare(chc.Le, zero, i), f.compare(chc.Lt, i, length)}, []*term{i, length}
	}
	switch v := instr.(type) {
	case *ssa.IndexAddr:
		inRange(v.X, v.Index)
	case *ssa.Index:
		inRange(v.X, v.Index)
	case *ssa.SliceToArrayPointer:
		length, want := f.length(f.value(v.X), unit.Len, at), newLeaf(f.natural(), at)
		if array := gotypes.Array(v.Type()); array != nil {
			want = f.number(array.Len())
		}
		t.needs, t.operands = []*term{f.compare(chc.Le, want, length)}, []*term{length}
	case *ssa.Slice:
		if t.site.Kind == verdict.Make {
			f.fillMake(t, f.index(f.value(v.High), at), f.length(f.value(v.X), unit.Cap, at))
		} else {
			f.fillSlice(t, f.value(v.X), f.limits(v, at), at)
		}
	case *ssa.MakeSlice:
		f.fillMake(t, f.index(f.value(v.Len), at), f.index(f.value(v.Cap), at))
	case *ssa.MakeChan:
		size := f.index(f.value(v.Size), at)
		f.fillMake(t, size, size)
	case *ssa.BinOp:
		y, op := f.index(f.value(v.Y), at), chc.Ge
		if t.site.Kind == verdict.Divide {
			op = chc.Ne
		}
		t.needs, t.operands = []*term{f.compare(op, y, zero)}, []*term{y}
	case *ssa.Convert:
		x := f.integer(v.X)
		if to, ok := f.partType(v.Type(), unit.Value); ok && x != nil {
			limits := rangeOf(to)
			t.needs, t.operands = []*term{f.compare(chc.Ge, x, f.constant(limits.Lo)), f.compare(chc.Le, x, f.constant(limits.Hi))}, []*term{x}
		} else {
			t.needs = []*term{newLeaf(chc.Bool, at)}
		}
	}
}

func (f *function) fillMake(t *test, length, capacity *term) {
	t.needs, t.operands = []*term{f.compare(chc.Ge, length, f.number(0)), f.compare(chc.Le, length, capacity)}, []*term{length, capacity}
}

// fillSlice chains 0, the limits that are written, and the length or capacity.
func (f *function) fillSlice(t *test, x *object, limits [3]*term, at point) {
	previous := f.number(0)
	for _, limit := range limits {
		if limit != nil {
			t.needs, t.operands, previous = append(t.needs, f.compare(chc.Le, previous, limit)), append(t.operands, limit), limit
		}
	}
	length := f.length(x, unit.Len, at)
	t.operands = append(t.operands, length)
	last := f.compare(chc.Le, previous, length)
	if limits[1] != nil && last != trueTerm {
		capacity := f.length(x, unit.Cap, at)
		if last = f.compare(chc.Le, previous, capacity); !x.unchecked && !isCapacityOf(capacity, length) {
			t.given = f.compare(chc.Le, length, capacity)
		}
	}
	t.needs = append(t.needs, last)
}

// isCapacityOf reports whether capacity comes with the fact that it is at least length.
func isCapacityOf(capacity, length *term) bool {
	return capacity.leaf != nil && capacity.fact != nil && capacity.fact.x == length
}

// fillPoint reads the condition of an annotation over the arguments of its probe.
func (f *function) fillPoint(t *test, probe *ssa.Call, at point) {
	vars := map[*types.Var]*object{}
	for i, v := range t.point.Vars {
		vars[v] = f.value(probe.Call.Args[i])
	}
	r := &reader{function: f, vars: vars, world: f.worldAt(at), at: at}
	var texts []string
	t.needs, texts = r.conjuncts(t.point.Post.Tree)
	t.operands = r.operands
	t.texts = func() ([]string, []unit.Name) { return texts, r.names }
}

// fillSnapshot makes a test that cannot fail, of which the solver records the operands.
func (f *function) fillSnapshot(t *test, probe *ssa.Call) {
	line := &unit.Call{Line: t.point.Pos}
	for i, v := range t.point.Vars {
		for _, part := range [...]unit.Part{unit.Value, unit.Len} {
			if operand := f.part(f.value(probe.Call.Args[i]), part); operand != nil {
				t.operands, line.Names = append(t.operands, operand), append(line.Names, part.Of(v.Name(), v.Type()))
			}
		}
	}
	f.unit.Calls = append(f.unit.Calls, line)
	t.status, t.call = chc.Sample, len(f.unit.Calls)
}
