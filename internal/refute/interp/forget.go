package interp

// This file makes unknown what some code that was not run might have written.

import (
	"maps"
	"slices"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A depth says how many pointers some code follows from a value before it may write. For the
// address of a table, it is 0 in "table = nil", 1 in "table[0] = nil", and 2 in "f(table[0])".
type depth uint8

const (
	maxTracked depth = 3
	untouched  depth = 255
)

func (d depth) deeper() depth {
	if d == untouched {
		return d
	}
	return min(d+1, maxTracked)
}

// eachUse calls visit for each operand of in that it may write through or hand on.
func eachUse(in *exact.Instr, visit func(exact.Operand)) {
	switch in.Op {
	case exact.Store, exact.Fill, exact.Panic, exact.Update, exact.Append, exact.Copy, exact.Clear, exact.Delete, exact.Send, exact.Receive, exact.Select,
		exact.Call, exact.Invoke, exact.Closure, exact.Return, exact.Obscure, exact.Reinterpret, exact.SetWord:
		visit(in.X)
		visit(in.Y)
		for _, arg := range in.Args {
			visit(arg)
		}
	}
}

// A reach says what some of a function's instructions may change.
type reach struct {
	registers []depth
	globals   []globalUse
	funcs     []*Value      // that they mention
	boxed     []*exact.Type // whose methods they hand on
}

type globalUse struct {
	name    string
	isError bool
	spared  depth
}

// newReach analyses the instructions of r that are live, or all if live is nil.
func newReach(r *routine, live []bool) *reach {
	found := &reach{registers: slices.Repeat([]depth{untouched}, r.Registers)}
	changed := true
	lower := func(o exact.Operand, d depth) {
		if o >= 0 && d < found.registers[o] {
			found.registers[o], changed = d, true
		}
	}
	for changed {
		changed = false
		for pc := len(r.Code) - 1; pc >= 0; pc-- {
			in := &r.Code[pc]
			if live != nil && !live[pc] {
				continue
			}
			switch eachUse(in, func(o exact.Operand) { lower(o, 0) }); in.Op {
			case exact.Load, exact.Lookup, exact.Next:
				lower(in.X, found.registers[in.Dst].deeper())
			case exact.Move, exact.Field, exact.FieldAddr, exact.Index, exact.IndexAddr, exact.Slice, exact.ArrayPtr,
				exact.Range, exact.Box, exact.TypeAssert, exact.CheckNonNil:
				lower(in.X, found.registers[in.Dst])
			case exact.Moves:
				for pair := range slices.Chunk(in.Args, 2) {
					lower(pair[1], found.registers[pair[0]])
				}
			}
		}
	}
	for pc := range r.Code {
		if live == nil || live[pc] {
			found.addMentions(r, &r.Code[pc])
		}
	}
	return found
}

func (found *reach) addMentions(r *routine, in *exact.Instr) {
	switch {
	case in.Op == exact.Global && found.registers[in.Dst] != untouched:
		found.globals = append(found.globals, globalUse{r.Consts[^in.X].Text, in.A == 1, found.registers[in.Dst]})
	case in.Op == exact.Box:
		found.boxed = append(found.boxed, r.Types[in.A])
	}
	for _, o := range append([]exact.Operand{in.X, in.Y}, in.Args...) {
		if o < 0 && r.Consts[^o].Kind == exact.FuncConst {
			found.funcs = append(found.funcs, &r.consts[^o])
		}
	}
}

func (r *routine) wholeReach() *reach {
	if r.reach == nil {
		r.reach = newReach(r, nil)
	}
	return r.reach
}

// spared returns the depth at which the function may write below an operand.
func (r *routine) spared(o exact.Operand) depth {
	if o < 0 {
		return untouched
	}
	return r.wholeReach().registers[o]
}

// liveFrom marks the instructions that can be reached from pc.
func liveFrom(code []exact.Instr, pc int) []bool {
	live := make([]bool, len(code))
	for queue := []int{pc}; len(queue) > 0; queue = queue[1:] {
		if pc := queue[0]; pc < len(code) && !live[pc] {
			switch live[pc] = true; code[pc].Op {
			case exact.If:
				queue = append(queue, int(code[pc].A), int(code[pc].B))
			case exact.Moves:
				queue = append(queue, int(code[pc].A))
			case exact.Return, exact.Panic:
			default:
				queue = append(queue, pc+1)
			}
		}
	}
	return live
}

// A forgetter makes unknown the memory that some code can write to.
type forgetter struct {
	*Machine
	seen     map[object]depth
	routines map[*routine]bool
	types    map[*exact.Type]bool
	handed   []*exact.Type // the keys of types, in order
	reflects bool          // some of the code is the library's, which may look into a value by reflection
}

func (m *Machine) newForgetter() *forgetter {
	return &forgetter{Machine: m, seen: map[object]depth{}, routines: map[*routine]bool{}, types: map[*exact.Type]bool{}}
}

// rest forgets for the rest of a call.
func (f *forgetter) rest(fr *frame) {
	from := fr.pc
	if f.panicking {
		from = len(fr.Code)
		f.below(fr.at(fr.Code[fr.pc].X), 0) // which a deferred call may recover
	}
	found := newReach(fr.routine, liveFrom(fr.Code, from))
	for i, spared := range found.registers {
		f.below(&fr.regs[i], spared)
	}
	f.mentioned(found)
	for _, d := range fr.deferred {
		f.below(&Value{ref: &d.closure}, 0)
		f.all(d.args, 0)
	}
	f.again()
	f.finish()
}

// again forgets what has been assigned since it was last forgotten, for code that may have an unknown pointer to it.
func (f *forgetter) again() {
	earlier := f.forgotten
	f.forgotten = nil
	for _, cell := range earlier {
		if cell.unknown {
			f.forgotten = append(f.forgotten, cell)
		} else {
			f.variable(cell, 0)
		}
	}
}

// finish forgets for the methods that only reflection can reach: those of the parts of a value in an interface.
func (f *forgetter) finish() {
	seen := map[*exact.Type]bool{}
	for i := 0; f.reflects && i < len(f.handed); i++ {
		for _, part := range f.handed[i].DeclaredParts(seen) {
			f.methods(part)
		}
	}
}

// doubt forgets a value that fr has read too early, and all that it has made of it since.
func (f *forgetter) doubt(fr *frame, read exact.Operand) {
	start := fr.pc
	for start > 0 && (fr.Code[start].Dst != read || !fr.Code[start].Op.HasResult()) {
		start--
	}
	doubted := []exact.Operand{read}
	for _, in := range fr.Code[start:fr.pc] {
		if !slices.ContainsFunc(append([]exact.Operand{in.X, in.Y}, in.Args...), func(o exact.Operand) bool { return slices.Contains(doubted, o) }) {
			continue
		}
		if in.Op.HasResult() {
			doubted = append(doubted, in.Dst)
		} else if in.Op != exact.Unchanged {
			f.below(fr.at(in.X), 0)
		}
	}
	for _, o := range doubted {
		f.below(fr.at(o), 0)
		fr.regs[o] = unknown
	}
}

func (f *forgetter) all(values []Value, spared depth) {
	for i := range values {
		f.below(&values[i], spared)
	}
}

// below forgets the variables that v leads to, but for those that are fewer than spared pointers away.
func (f *forgetter) below(v *Value, spared depth) {
	if _, isText := v.ref.(*text); v.ref == nil || isText || spared == untouched {
		return
	}
	if before, seen := f.seen[v.ref]; seen && before <= spared {
		return
	}
	f.seen[v.ref] = spared
	switch ref := v.ref.(type) {
	case *Value:
		f.variable(ref, spared)
	case *array:
		for i := range ref.cells {
			f.variable(&ref.cells[i], spared)
		}
	case address:
		f.below(&Value{ref: ref.within}, spared)
	case *record:
		f.all(ref.cells, spared)
	case *draftHeader:
		f.all(ref[:], spared)
	case *iterator:
		f.below(&ref.over, spared)
	case foreign:
		f.all(ref.Holds(), spared)
	case *table:
		ref.lost = ref.lost || spared == 0
		for _, e := range ref.entries {
			f.all([]Value{e.key, e.val}, max(spared, 1)-1)
		}
	case *channel:
		ref.lost = ref.lost || spared == 0
		f.all(ref.buffer, 0)
	case *boxed:
		if f.below(&ref.val, spared); spared == 0 && ref.typ != nil {
			f.methods(ref.typ)
		}
	case *closure:
		if spared == 0 {
			f.code(ref.routine)
			f.all(ref.free, 0)
		}
	}
}

func (f *forgetter) variable(cell *Value, spared depth) {
	if spared > 0 {
		f.below(cell, spared-1)
	} else if r, ok := cell.ref.(*record); ok {
		for i := range r.cells {
			f.variable(&r.cells[i], 0)
		}
	} else {
		old := *cell
		if *cell = unknown; !old.unknown {
			f.forgotten = append(f.forgotten, cell)
		}
		f.below(&old, 0)
	}
}

// methods forgets for every method of t, any of which an interface may call.
func (f *forgetter) methods(t *exact.Type) {
	if !f.types[t] {
		f.types[t], f.handed = true, append(f.handed, t)
		for _, id := range t.MethodIDs() {
			if method := t.Method(id); method != nil && method.Func != "" {
				f.code(f.routine(method.Func))
			}
		}
	}
}

// code forgets for any call of r.
func (f *forgetter) code(r *routine) {
	if f.routines[r] || r.name == "" {
		return
	}
	f.routines[r] = true
	f.link(r)
	if state := f.library.State(r.name); state != "" {
		f.variable(f.Global(state, false), 0)
	}
	if r.Func != nil {
		f.mentioned(r.wholeReach())
	} else if path := exact.PackageOf(r.name); r.model == nil && !library.Standard(path) && path != f.prog.Types().Path() {
		f.lose(path)
	} else if _, pure := library.Native(r.name); !pure {
		f.reflects = true
	}
}

func (f *forgetter) mentioned(found *reach) {
	for _, use := range found.globals {
		f.variable(f.Global(use.name, use.isError), use.spared)
	}
	for _, fn := range found.funcs {
		f.below(fn, 0)
	}
	for _, t := range found.boxed {
		f.methods(t)
	}
}

// lose forgets for code of another package that is out of sight. It may write to the variables of that package, and of its imports.
func (f *forgetter) lose(path string) {
	if f.packages[path] == lost {
		return
	}
	f.packages[path] = lost
	for _, name := range slices.Sorted(maps.Keys(f.variables)) {
		if exact.PackageOf(name) == path && name != exact.InitOf(path)+"$guard" {
			f.variable(&f.variables[name].cell, 0)
		}
	}
	for _, imported := range f.prog.ImportsOf(path) {
		f.lose(imported)
	}
}
