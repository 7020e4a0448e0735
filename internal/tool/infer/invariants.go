package infer

// This file proposes the invariants that a struct's constructors set up, such as len(buf) > 0.
// The analysis cannot infer those, since they are false of the zero value.
//
// It starts from many guesses and drops those that are not proved, until the rest prove
// each other (Houdini's algorithm). Then it drops each that no open site has a use for.

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes/aispec"
)

// maxInvariants bounds the guesses for one type, each of which may cost an analysis.
const maxInvariants = 24

// A structure is a struct type that may be given an invariant.
type structure struct {
	object *types.TypeName
	file   *token.File
	pos    token.Pos // where its lines go

	constructors []*function
	users        []*function // those with an open site that suggested a guess
	invariants   []string    // the most wanted first
}

// noteStructures lists the structs of decl, except those whose zero value is meant to be used.
func (d *draft) noteStructures(decl *ast.GenDecl, file *token.File) {
	for _, spec := range decl.Specs {
		spec, ok := spec.(*ast.TypeSpec)
		if !ok || strings.Contains(strings.ToLower(decl.Doc.Text()+spec.Doc.Text()), "zero value") {
			continue
		}
		if _, isStruct := spec.Type.(*ast.StructType); isStruct && !spec.Assign.IsValid() {
			t := &structure{object: d.pkg.TypesInfo.Defs[spec.Name].(*types.TypeName), file: file, pos: decl.Pos()}
			if decl.Lparen.IsValid() {
				t.pos = spec.Pos()
			}
			d.types = append(d.types, t)
		}
	}
}

// growInvariants leaves each type with invariants that are proved and useful, or with none.
func (d *draft) growInvariants() error {
	original := newOutcome(d.pkg)
	for _, t := range d.types {
		t.guess(d.funcs, original)
	}
	if !d.hasInvariants() {
		return nil
	}
	var full *outcome
	for dropped := true; dropped; {
		var err error
		if full, err = d.try(requiresOnly); err != nil {
			return err
		}
		dropped = false
		for _, t := range d.types {
			before := len(t.invariants)
			t.invariants = slices.DeleteFunc(t.invariants, func(cond string) bool { return !full.provesInvariant(t, cond) })
			dropped = dropped || len(t.invariants) < before
		}
	}
	for _, t := range d.types {
		if !slices.ContainsFunc(t.users, func(f *function) bool { return full.openTargets(f) < original.openTargets(f) }) {
			t.abandon()
		}
	}
	return d.minimizeInvariants(full)
}

func (o *outcome) openTargets(f *function) (n int) {
	for _, site := range o.sites[f.name] {
		if isTarget(site) {
			n++
		}
	}
	return n
}

func (d *draft) hasInvariants() bool {
	return slices.ContainsFunc(d.types, func(t *structure) bool { return len(t.invariants) > 0 })
}

// guess gives t the conditions on its fields that open sites need, others that may
// be needed to keep those up, and its constructors all the help that callers could give.
func (t *structure) guess(funcs []*function, o *outcome) {
	for _, f := range funcs {
		if f.constructs(t.object) {
			t.constructors = append(t.constructors, f)
		}
		for _, site := range o.sites[f.name] {
			if conds := t.neededBy(f, site); conds != nil {
				t.users, t.invariants = append(t.users, f), append(t.invariants, conds...)
			}
		}
	}
	if t.constructors == nil || t.invariants == nil {
		t.abandon()
		return
	}
	guesses := append(t.invariants, t.supports()...)
	t.invariants = nil
	for _, cond := range guesses {
		if len(t.invariants) < maxInvariants && !slices.Contains(t.invariants, cond) {
			t.invariants = append(t.invariants, cond)
		}
	}
	for _, f := range t.constructors {
		f.establishing = f.goodArguments()
	}
}

func (t *structure) abandon() {
	t.invariants = nil
	for _, f := range t.constructors {
		f.establishing = nil
	}
}

// constructs reports whether f is a function whose first result is a value of a type, or points to one.
func (f *function) constructs(t *types.TypeName) bool {
	return f.decl.Recv == nil && f.results.Len() > 0 && namedType(f.results.At(0).Type()) == t
}

// neededBy returns the conditions on the private fields of one value of t that would help to prove site.
func (t *structure) neededBy(f *function, site *verdict.Site) (conds []string) {
	if !isTarget(site) {
		return nil
	}
	for _, cond := range slices.Concat(f.scope.choices(site)...) {
		for _, input := range f.inputs {
			if namedType(input.Type()) != t.object {
				continue
			}
			cond := replaceOperand(cond, input.Name()+".", "")
			free, _ := names(cond)
			isInput := func(name string) bool { return f.scope.isParameter(name) && t.field(name) == nil }
			isOthers := func(name string) bool { return t.field(name) != nil && token.IsExported(name) && t.object.Exported() }
			if slices.ContainsFunc(free, func(name string) bool { return t.field(name) != nil }) &&
				!slices.ContainsFunc(free, isInput) && !slices.ContainsFunc(free, isOthers) {
				conds = append(conds, cond)
			}
		}
	}
	return conds
}

func (t *structure) field(name string) *types.Var {
	for field := range t.object.Type().Underlying().(*types.Struct).Fields() {
		if field.Name() == name {
			return field
		}
	}
	return nil
}

// supports returns the usual relations between the fields that t's guesses name.
func (t *structure) supports() (conds []string) {
	var counters, lengths []string
	for field := range t.object.Type().Underlying().(*types.Struct).Fields() {
		named := slices.ContainsFunc(t.invariants, func(cond string) bool {
			free, _ := names(cond)
			return slices.Contains(free, field.Name())
		})
		if _, isSlice := field.Type().Underlying().(*types.Slice); named && isSlice {
			lengths = append(lengths, "len("+field.Name()+")")
		} else if !field.Exported() && types.Identical(field.Type(), types.Typ[types.Int]) {
			counters = append(counters, field.Name())
		}
	}
	for i, length := range lengths {
		conds = append(conds, length+" > 0")
		for _, other := range lengths[:i] {
			conds = append(conds, other+" == "+length)
		}
	}
	for _, counter := range counters {
		conds = append(conds, "0 <= "+counter)
		for _, length := range lengths {
			conds = append(conds, counter+" == "+length, counter+" < "+length, counter+" <= "+length)
		}
	}
	return conds
}

// goodArguments returns the conditions that a constructor commonly puts on its parameters.
func (f *function) goodArguments() (conds []string) {
	for _, input := range f.inputs {
		switch name := input.Name(); gotypes.Core(input.Type()).(type) {
		case *types.Slice:
			conds = append(conds, "len("+name+") > 0")
		case *types.Pointer, *types.Map, *types.Signature:
			conds = append(conds, name+" != nil")
		default:
			if annot.AllAre(input.Type(), types.IsInteger) {
				conds = append(conds, "0 <= "+name, name+" > 0")
			} else if types.IsInterface(input.Type()) && !gotypes.IsTypeParam(input.Type()) {
				conds = append(conds, name+" != nil")
			}
		}
	}
	return slices.DeleteFunc(conds, func(cond string) bool {
		free, _ := names(cond)
		return free == nil || slices.Contains(free, "_") || f.demands(cond)
	})
}

// A trial is a list of conditions that is, for one analysis, without one of them.
type trial struct {
	list *[]string
	cond string
}

// minimizeInvariants tries each type without each of its guesses in turn, the least wanted first.
func (d *draft) minimizeInvariants(full *outcome) error {
	queues, rounds := map[*structure][]trial{}, 0
	for _, t := range d.types {
		lists := []*[]string{&t.invariants}
		for _, f := range t.constructors {
			lists = append(lists, &f.establishing)
		}
		for _, list := range lists {
			for _, cond := range slices.Backward(*list) {
				queues[t] = append(queues[t], trial{list, cond})
			}
		}
		rounds = max(rounds, len(queues[t]))
	}
	for round := range rounds {
		saved := map[*structure][]string{}
		for t, queue := range queues {
			if round < len(queue) {
				next := queue[round]
				saved[t] = *next.list
				*next.list = slices.DeleteFunc(slices.Clone(*next.list), func(cond string) bool { return cond == next.cond })
			}
		}
		o, err := d.try(requiresOnly)
		if err != nil {
			return err
		}
		for t, list := range saved {
			if !o.provesInvariants(t) || slices.ContainsFunc(t.users, func(f *function) bool { return losesProof(full.statuses(f), o.statuses(f)) }) {
				*queues[t][round].list = list
			}
		}
	}
	for _, t := range d.types {
		if len(t.invariants) == 0 {
			t.abandon()
		}
	}
	return nil
}

// invariantSites returns the sites of the lines that t has in o's package.
func (o *outcome) invariantSites(t *structure) (sites []*verdict.Site) {
	for _, inv := range driver.Result[*annot.Set](o.pkg, aispec.Analyzer).Types {
		for _, site := range o.pkg.Verdicts().Sites {
			if inv.Type.Name() == t.object.Name() && slices.Contains(inv.Lines, site.Line) {
				sites = append(sites, site)
			}
		}
	}
	return sites
}

// provesInvariant reports whether the line that states cond, perhaps among others, is proved.
func (o *outcome) provesInvariant(t *structure, cond string) bool {
	body, loop := splitForAll(cond)
	return slices.ContainsFunc(o.invariantSites(t), func(site *verdict.Site) bool {
		stated, statedLoop := splitForAll(site.Line.Post.Text)
		return !site.Status.Open() && statedLoop == loop && slices.Contains(strings.Split(stated, " && "), body)
	})
}

func (o *outcome) provesInvariants(t *structure) bool {
	return !slices.ContainsFunc(t.invariants, func(cond string) bool { return !o.provesInvariant(t, cond) })
}

// mayBreak reports whether o's package, an importer, has an open site for one of t's new lines.
func (o *outcome) mayBreak(t *structure) bool {
	lines := pack(invariantPrefix, t.invariants)
	return slices.ContainsFunc(o.pkg.Verdicts().Sites, func(site *verdict.Site) bool {
		return site.Line != nil && !site.Line.Pos.IsValid() && site.Status.Open() && slices.Contains(lines, site.Line.Text)
	})
}
