package fuzz

// This file tells a caller's mistake from the code's own fault.
//
// The harness passes no nil, negative or huge argument, and goes past no constructor. What is left
// is an argument that does not fit: At(a, len(a)), First(nil), Pop of an empty stack. Those are found
// by tracing the operands of the site back through the calls on the stack, to the entry's parameters.

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A judge knows the code of the packages that are fuzzed.
type judge struct {
	byLine map[place][]ssa.Instruction
	copied map[*types.Var]bool // the fields in which an exported function stores an argument as it is
	fset   *token.FileSet
}

func newJudge(src *source, table *siteTable) *judge {
	j := &judge{byLine: map[place][]ssa.Instruction{}, copied: map[*types.Var]bool{}, fset: src.fset}
	fuzzed := map[*ssa.Package]bool{}
	for _, pkg := range table.pkgs {
		if plain := src.plain[pkg.PkgPath]; plain != nil {
			fuzzed[src.ssa.Package(plain.Types)] = true
			src.ssa.Package(plain.Types).Build()
		}
	}
	for pkg := range fuzzed {
		for _, obj := range src.byTypes[pkg.Pkg].TypesInfo.Defs {
			if fn, ok := obj.(*types.Func); ok && src.ssa.FuncValue(fn) != nil {
				j.index(src.ssa.FuncValue(fn))
			}
		}
		j.index(pkg.Func("init"))
	}
	return j
}

func (j *judge) index(fn *ssa.Function) {
	for _, block := range fn.Blocks {
		for _, instr := range block.Instrs {
			line := placeOf(j.fset, instr.Pos()).wholeLine()
			j.byLine[line] = append(j.byLine[line], instr)
			store, _ := instr.(*ssa.Store)
			if store == nil || fn.Object() == nil || !fn.Object().Exported() {
				continue
			}
			field, _ := store.Addr.(*ssa.FieldAddr)
			if param, _ := store.Val.(*ssa.Parameter); field != nil && param != nil && !isCompared(param) {
				j.copied[fieldOf(field.X, field.Field)] = true
			}
		}
	}
	for _, literal := range fn.AnonFuncs {
		j.index(literal)
	}
}

func isCompared(v ssa.Value) bool {
	return slices.ContainsFunc(*v.Referrers(), func(instr ssa.Instruction) bool { return comparison(instr) != nil })
}

func comparison(instr ssa.Instruction) *ssa.BinOp {
	if op, ok := instr.(*ssa.BinOp); ok && op.Op.Precedence() == token.EQL.Precedence() {
		return op
	}
	return nil
}

// fieldOf returns a field of the struct that x is or points to.
func fieldOf(x ssa.Value, index int) *types.Var {
	t := gotypes.Core(x.Type())
	if pointer, ok := t.(*types.Pointer); ok {
		t = gotypes.Core(pointer.Elem())
	}
	if s, ok := t.(*types.Struct); ok {
		return s.Field(index).Origin()
	}
	return nil
}

// An inquiry is about one failure.
type inquiry struct {
	*judge
	filled map[*types.Var]bool // the fields that the harness sets
	stack  []*ssa.Function     // from the one that failed, as far as they are fuzzed code
	lines  []place             // where each of them is
	block  *ssa.BasicBlock     // of the site
	direct bool                // the harness called the last of them
}

// An origin is what a value is computed from, through arithmetic, len and slicing.
type origin struct {
	numbers   map[any]bool // the caller's, by parameter or field
	sequences map[any]bool // likewise; also the caller's pointers and interfaces
	fields    map[any]bool // any other
	computed  bool         // it depends on an element, a call's result or a global
}

var emptyMessage = regexp.MustCompile(`\[:?-1:?\]|(length|capacity) 0$|\[1:0\]`)

// isMistake reports whether a failure at s, whose frame has the given index, is the caller's.
// byHand says that the program has a struct literal or a nil, and steps is the number of its method calls.
func (j *judge) isMistake(s *site, t *trace, index int, filled map[*types.Var]bool, byHand bool, steps int) bool {
	if t.isContract() {
		return false
	}
	q := j.newInquiry(t.frames[index:], filled)
	if len(q.stack) == 0 {
		return false
	}
	position, sequence := q.operands(s)
	entry := q.stack[len(q.stack)-1]
	fromCaller := len(position.numbers)+len(position.sequences)+len(sequence.numbers)+len(sequence.sequences) > 0
	isEmpty := emptyMessage.MatchString(t.message) && len(sequence.fields) > 0
	switch {
	case isNilKind(s.Kind):
		return byHand && !sequence.computed || len(sequence.sequences) > 0 || q.direct && documentsPrecondition(entry) && len(sequence.fields) > 0
	case byHand && steps <= 1 && (hasExported(position.fields) || hasExported(sequence.fields)) && !fromCaller && !takesText(entry):
		return true // the literal left out a field that the method needs
	case !q.direct:
		return false
	case construct.Rejects(entry.Signature) && fromCaller && !(isPredicate(entry) && len(position.numbers) > 0):
		return false
	case documentsPrecondition(entry) && (isEmpty || fromCaller && !position.computed):
		return true
	}
	if numbers := union(position.numbers, sequence.numbers); len(numbers) > 0 {
		return !q.guards(func(x, y origin) bool { return overlap(x.numbers, numbers) && (s.isArithmetic() || y.isLength()) })
	}
	given := sequence.sequences
	if isEmpty {
		given = union(given, sequence.fields)
	}
	isFixed := !position.computed && len(position.fields) == 0 || maps.Equal(position.fields, sequence.fields) && !position.computed
	return isFixed && len(given) > 0 && !q.guards(func(x, _ origin) bool { return overlap(union(x.sequences, x.fields), given) })
}

// isPredicate is true of IsSpace(text, i), whose result is about the text at i, and not about i.
func isPredicate(fn *ssa.Function) bool {
	results := fn.Signature.Results()
	return results.Len() == 1 && !types.IsInterface(results.At(0).Type())
}

func (s *site) isArithmetic() bool { return s.Kind != verdict.Index && s.Kind != verdict.Slice }

func (o origin) isLength() bool { return len(o.sequences)+len(o.fields) > 0 }

func hasExported(fields map[any]bool) bool {
	for field := range fields {
		if field.(*types.Var).Exported() {
			return true
		}
	}
	return false
}

func takesText(fn *ssa.Function) bool {
	return slices.ContainsFunc(fn.Params, func(p *ssa.Parameter) bool { return isData(p.Type()) && !isNumber(p.Type()) })
}

func isNumber(t types.Type) bool { return gotypes.MayBe(t, types.IsNumeric) }

func union(a, b map[any]bool) map[any]bool {
	both := map[any]bool{}
	maps.Copy(both, a)
	maps.Copy(both, b)
	return both
}

func overlap(a, b map[any]bool) bool { return len(union(a, b)) < len(a)+len(b) }

func documentsPrecondition(fn *ssa.Function) bool {
	decl, ok := fn.Syntax().(*ast.FuncDecl)
	return ok && construct.StatesPrecondition(decl.Doc.Text())
}

func (j *judge) newInquiry(frames []frame, filled map[*types.Var]bool) *inquiry {
	q := &inquiry{judge: j, filled: filled}
	for _, f := range frames {
		if instrs := j.byLine[f.place]; instrs != nil {
			q.stack, q.lines = append(q.stack, instrs[0].Parent()), append(q.lines, f.place)
		} else if f.file != "<autogenerated>" {
			q.direct = isGenerated(f.file)
			break
		}
	}
	return q
}

// operands returns the origins of what the site takes as a position or a size, and of what it looks into.
func (q *inquiry) operands(s *site) (position, sequence origin) {
	anchor := placeOf(s.pkg.Fset, s.Anchor)
	var positions, sequences []ssa.Value
	for _, instr := range q.byLine[q.lines[0]] {
		if s.Anchor.IsValid() && placeOf(q.fset, instr.Pos()) != anchor {
			continue
		}
		q.stack[0], q.block = instr.Parent(), instr.Block()
		operands := instr.Operands(nil)
		if op, ok := instr.(*ssa.BinOp); ok { // "a length as a modulus" is the code's own doing
			positions = append(positions, op.Y)
			continue
		}
		if call, ok := instr.(ssa.CallInstruction); ok && s.Kind == verdict.Call && !call.Common().IsInvoke() {
			operands = operands[1:]
		}
		for _, operand := range operands {
			if v := *operand; v != nil && isNumber(v.Type()) {
				positions = append(positions, v)
			} else if v != nil {
				sequences = append(sequences, v)
			}
		}
	}
	return q.originOf(0, positions...), q.originOf(0, sequences...)
}

// guards reports whether a function on the stack has a comparison whose sides, in some order, match.
// One that comes only after the site does not count.
func (q *inquiry) guards(match func(x, y origin) bool) bool {
	for depth, fn := range q.stack {
		for _, block := range fn.Blocks {
			if depth == 0 && q.block != nil && q.block.Dominates(block) {
				continue
			}
			for _, instr := range block.Instrs {
				if op := comparison(instr); op != nil && gotypes.MayBe(op.X.Type(), types.IsInteger|types.IsString) {
					if x, y := q.originOf(depth, op.X), q.originOf(depth, op.Y); match(x, y) || match(y, x) {
						return true
					}
				}
			}
		}
	}
	return false
}

func (q *inquiry) originOf(depth int, values ...ssa.Value) origin {
	t := &tracer{inquiry: q, seen: map[tracedValue]bool{}}
	t.origin = origin{numbers: map[any]bool{}, sequences: map[any]bool{}, fields: map[any]bool{}}
	t.trace(depth, values...)
	return t.origin
}

type tracer struct {
	*inquiry
	origin
	seen map[tracedValue]bool
}

type tracedValue struct {
	ssa.Value
	depth int
}

func (t *tracer) trace(depth int, values ...ssa.Value) {
	for _, v := range values {
		if v == nil || t.seen[tracedValue{v, depth}] {
			continue
		}
		t.seen[tracedValue{v, depth}] = true
		switch v := v.(type) {
		case *ssa.Const:
		case *ssa.Parameter:
			t.parameter(depth, v)
		case *ssa.FieldAddr:
			t.field(fieldOf(v.X, v.Field))
		case *ssa.Field:
			t.field(fieldOf(v.X, v.Field))
		case *ssa.Alloc: // a variable that a closure captures
			for _, instr := range *v.Referrers() {
				if store, ok := instr.(*ssa.Store); ok && store.Addr == v {
					t.trace(depth, store.Val)
				}
			}
		case *ssa.Call:
			if _, ok := v.Call.Value.(*ssa.Builtin); ok {
				t.trace(depth, v.Call.Args...)
			} else {
				t.computed = true
			}
		case *ssa.BinOp, *ssa.UnOp, *ssa.Phi, *ssa.Convert, *ssa.ChangeType, *ssa.Slice, *ssa.MakeSlice:
			for _, operand := range v.(ssa.Instruction).Operands(nil) {
				t.trace(depth, *operand)
			}
		default:
			t.computed = true
		}
	}
}

func (t *tracer) given(key any, typ types.Type) {
	if isNumber(typ) {
		t.numbers[key] = true
	} else {
		t.sequences[key] = true
	}
}

func (t *tracer) field(field *types.Var) {
	switch {
	case field == nil:
		t.computed = true
	case t.filled[field] || t.copied[field] && isData(field.Type()):
		t.given(field, field.Type())
	default:
		t.fields[field] = true
	}
}

// parameter goes on with the argument of the call that is in progress.
func (t *tracer) parameter(depth int, p *ssa.Parameter) {
	if depth == len(t.stack)-1 {
		if t.computed = t.computed || !t.direct; t.direct {
			t.given(p, p.Type())
		}
		return
	}
	fn, found := p.Parent(), false
	for _, instr := range t.byLine[t.lines[depth+1]] {
		call, ok := instr.(ssa.CallInstruction)
		if !ok {
			continue
		}
		args, callee := call.Common().Args, call.Common().StaticCallee()
		if call.Common().IsInvoke() {
			args = append([]ssa.Value{call.Common().Value}, args...)
		}
		if _, isBuiltin := call.Common().Value.(*ssa.Builtin); !isBuiltin && len(args) == len(fn.Params) && (callee == nil || callee == fn || callee.Origin() == fn) {
			t.trace(depth+1, args[slices.Index(fn.Params, p)])
			found = true
		}
	}
	t.computed = t.computed || !found
}
