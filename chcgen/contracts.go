package chcgen

// This file translates contracts: a function's own, and those that stand apart from any body.

import (
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/unit"
)

// contractTerms is a contract whose variables are not yet numbered.
type contractTerms struct {
	requires   [chc.NumStatuses][]*term
	assertions []assertionTerms
}

type assertionTerms struct {
	status chc.Status
	site   chc.Site
	pre    *term
	post   []*term
	texts  []string
}

type operator struct {
	*annot.Operator
	routine *routine
}

// readContract claims the inputs and outputs that c names. Its postconditions are sites of owner, unless that is nil.
func (f *function) readContract(c *annot.Contract, owner *verdict.Func) *contractTerms {
	vars := map[*types.Var]*object{}
	var params []string
	for i, v := range c.Params {
		vars[v], params = f.own.params[i], append(params, v.Name())
	}
	for i, v := range c.Results {
		vars[v] = f.own.results[i]
	}
	entry, exit := f.worldAt(f.entry), f.exitWorld()
	read := func(cond *annot.Cond, w world) ([]*term, []string) {
		terms, texts := (&reader{function: f, vars: vars, world: w, old: entry, at: f.entry}).conjuncts(cond.Tree)
		f.claimAll(terms)
		return terms, texts
	}
	ct := new(contractTerms)
	var demands [chc.NumStatuses]demandTexts
	for _, line := range c.Lines {
		a := assertionTerms{status: chc.Status(line.Status), site: chc.NoSite, pre: trueTerm}
		if line.Form == annot.Ensures && line.Pre != nil {
			terms, _ := read(line.Pre, exit)
			a.pre = all(terms)
		} else if line.Pre != nil {
			terms, texts := read(line.Pre, entry)
			a.pre = all(terms)
			demands[a.status].add(line, terms, texts)
		} else if line.Form == annot.Pred {
			demands[a.status].anyCall = true
		}
		if line.Post == nil {
			continue
		}
		if a.post, a.texts = read(line.Post, exit); f.splitOutputs(a.pre) {
			a.pre, a.post, a.texts = trueTerm, []*term{or(not(a.pre), all(a.post))}, []string{line.Post.Text}
		}
		if owner != nil {
			a.site = f.addAssertion(line, owner)
			f.unit.Checks[a.site].Site.Delegated = f.contracts[c.Func] == c && isAbstract(c.Func)
		}
		ct.assertions = append(ct.assertions, a)
	}
	for status := range demands {
		ct.requires[status], f.routine.Demands[status] = demands[status].finish(params)
	}
	f.forget() // or the body would share terms that no literal defines
	return ct
}

func all(terms []*term) *term {
	result := trueTerm
	for _, t := range terms {
		result = and(result, t)
	}
	return result
}

const maxConditionNodes = 1 << 16

func (f *function) claimAll(terms []*term) {
	for _, t := range terms {
		room := maxConditionNodes
		t.visit(&room, func(leaf *term) {
			f.claimInput(leaf, 2*maxInputs)
			f.claimOutputWithin(leaf, 2*maxOutputs)
		})
	}
}

// splitOutputs reports whether cond depends on the return, and keeps apart the cases of the outputs in it.
func (f *function) splitOutputs(cond *term) (found bool) {
	room := maxConditionNodes
	cond.visit(&room, func(leaf *term) {
		if leaf.onExit {
			found, leaf.split = true, leaf.typ.Signed
		}
	})
	return found
}

// demandTexts gathers the preconditions of one status.
type demandTexts struct {
	terms            []*term
	parts, lines     []string
	alternatives     [][]*term
	alternativeParts [][]string
	alternativeLines []string
	anyCall          bool // a pred has no precondition
}

func (d *demandTexts) add(line *annot.Line, terms []*term, texts []string) {
	if line.Form == annot.Requires {
		d.terms, d.parts, d.lines = append(d.terms, terms...), append(d.parts, texts...), append(d.lines, line.Pre.Text)
	} else {
		d.alternatives, d.alternativeParts = append(d.alternatives, terms), append(d.alternativeParts, texts)
		d.alternativeLines = append(d.alternativeLines, line.Pre.Text)
	}
}

func (d *demandTexts) finish(params []string) (conjuncts []*term, demand unit.Demand) {
	switch text := strings.Join(d.alternativeLines, " || "); {
	case d.anyCall || len(d.alternatives) == 0:
	case len(d.alternatives) == 1:
		d.terms, d.parts, d.lines = append(d.terms, d.alternatives[0]...), append(d.parts, d.alternativeParts[0]...), append(d.lines, text)
	default:
		some := falseTerm
		for _, terms := range d.alternatives {
			some = or(some, all(terms))
		}
		d.terms, d.parts, d.lines = append(d.terms, some), append(d.parts, text), append(d.lines, text)
	}
	if len(d.terms) == 0 {
		return nil, demand
	}
	for i, line := range d.lines {
		if len(d.lines) > 1 && strings.Contains(line, "||") {
			d.lines[i] = "(" + line + ")"
		}
	}
	_, owners := flatten(d.terms)
	return d.terms, unit.Demand{Text: strings.Join(d.lines, " && "), Parts: spread(d.parts, owners), Params: params}
}

// emit adds the contract, if there is one, to f's procedure.
func (ct *contractTerms) emit(f *function) {
	if ct == nil {
		return
	}
	r, pkg := f.routine, f.SSA.Pkg
	for status, terms := range ct.requires {
		if terms != nil {
			r.Proc.Requires[status], _ = conjunction(terms, f.whole)
		}
	}
	for _, a := range ct.assertions {
		post, owners := conjunction(a.post, f.whole)
		assertion := chc.Assertion{Status: a.status, Site: a.site, Post: post}
		if a.pre != trueTerm {
			assertion.Pre = f.whole(a.pre)
		}
		if r.Proc.Assertions = append(r.Proc.Assertions, assertion); a.site != chc.NoSite {
			f.unit.Checks[a.site].Describe = func() ([]string, []unit.Name) {
				_, names := r.Names(pkg, nil)
				return spread(a.texts, owners), names
			}
		}
	}
}

// contractRoutine returns a routine that has c and no body.
func (t *translator) contractRoutine(c *annot.Contract, name string, sig *types.Signature, owner *verdict.Func) *routine {
	r := &routine{}
	r.Proc, r.Object, r.Signature, r.Builtin = &chc.Proc{Name: name, Imported: owner == nil}, c.Func, sig, c.Builtin
	f := t.newFunction(r, nil)
	f.tracksCap = true
	t.guarded(f, func() {
		f.makeRoots(c.Params, c.Results)
		terms := f.readContract(c, owner)
		f.declareInterface()
		terms.emit(f)
	})
	return r
}

// translateSpecs translates the contracts that belong to no function of the package.
func (t *translator) translateSpecs() {
	top := t.Verdicts.Funcs[0]
	for _, spec := range t.Specs {
		t.importedSpecs[spec.Func] = append(t.importedSpecs[spec.Func], spec)
	}
	for _, c := range t.Annots.Specs {
		t.ownSpecs[c.Func] = append(t.ownSpecs[c.Func], c)
	}
	for _, op := range t.Annots.Operators {
		c := &annot.Contract{Params: []*types.Var{op.X, op.Y}, Results: []*types.Var{op.Result}, Lines: op.Lines}
		sig := types.NewSignatureType(nil, nil, nil, types.NewTuple(c.Params...), types.NewTuple(c.Results...), false)
		t.operators = append(t.operators, operator{op, t.contractRoutine(c, "operator "+op.Op.String(), sig, top)})
	}
	for _, c := range t.Annots.Contracts {
		if isAbstract(c.Func) {
			t.imports[c.Func] = t.contractRoutine(c, c.Func.FullName(), c.Func.Signature(), top)
		}
	}
	for _, c := range t.Annots.Specs {
		t.promisesOf(c.Func)
	}
}

func isAbstract(fn *types.Func) bool {
	return fn.Signature().Recv() != nil && types.IsInterface(fn.Signature().Recv().Type())
}

func dutyOf(callee *routine, status int) *verdict.Duty {
	return &verdict.Duty{Callee: callee.Object, Status: annot.Status(status), Text: callee.Demands[status].Text, Builtin: callee.Builtin}
}
