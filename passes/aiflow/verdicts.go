package aiflow

// This file puts the solver's results into the source's terms.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/chcgen/chc"
	"github.com/go-aivet/aivet/domains"
	"github.com/go-aivet/aivet/fixpoint"
	"github.com/go-aivet/aivet/internal/prove/smt"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/unit"
)

type judge struct {
	src    *unit.Source
	unit   *unit.Unit
	solved *fixpoint.Result
}

func giveUp(pkg *verdict.Package, reason string) {
	for _, fn := range pkg.Funcs {
		fn.Reason = reason
	}
	for _, site := range pkg.Sites {
		site.Status, site.Reason = verdict.Unknown, reason
	}
}

// guard runs some work on fn, and keeps an internal error from costing any other function.
func guard(fn *verdict.Func, work func()) {
	defer func() {
		if fault := recover(); fault != nil {
			fn.Reason = fmt.Sprintf("internal error: %v", fault)
		}
	}()
	work()
}

func (j *judge) decide() {
	j.src.Verdicts.Steps = j.solved.Steps
	for id, check := range j.unit.Checks {
		if check.Site != nil {
			guard(check.Site.Func, func() { decideSite(check.Site, check, j.solved.Verdicts[chc.Site(id)]) })
		}
	}
	for _, r := range j.unit.Routines {
		if r.Func != nil {
			guard(r.Func, func() { j.describeFunc(r) })
		}
	}
	j.decideObligations()
	if j.src.Options.Detail {
		j.describeTypes()
	}
	if j.src.Options.KeepClauses {
		open := map[chc.Site]bool{}
		for site, v := range j.solved.Verdicts {
			open[site] = v.MayFail
		}
		j.src.Verdicts.Clauses = &verdict.Clauses{Program: j.unit.Program, Open: open}
	}
}

func decideSite(site *verdict.Site, check *unit.Check, v *fixpoint.Verdict) {
	switch {
	case site.Func.Reason != "":
		site.Reason = site.Func.Reason
	case check.Reason != "" || check.Open:
		site.Reason = check.Reason
	case v == nil && !check.Evident:
		site.Status = verdict.Unreachable
	case v == nil || !v.MayFail:
		site.Status = verdict.Proved
	default:
		if site.Reason = cmp.Or(v.Reason, check.Limit); !v.MayPass && !check.Evident && !check.Survivable {
			site.Status = verdict.AlwaysFails
		}
		if check.Describe != nil {
			parts, operands := check.Describe()
			site.Needs, site.Known = unproved(parts, v.Unproved), facts(v.Known, operands)
		}
		if check.Lost != nil {
			site.Lost = check.Lost(v.Unproved)
		}
	}
}

func unproved(parts []string, mask uint64) (needs []string) {
	for i, part := range parts {
		if mask&(1<<min(i, 63)) != 0 && part != "" && !slices.Contains(needs, part) {
			needs = append(needs, part)
		}
	}
	return needs
}

func (j *judge) describeFunc(r *unit.Routine) {
	fn, table := r.Func, j.solved.Tables[r.Proc]
	if !r.LoopBody {
		fn.Open = r.Open
	}
	if table == nil {
		return
	}
	if fn.Reason == "" {
		fn.Reason = table.Reason
	}
	for _, fatal := range table.FatalCalls {
		if fatal.Call.Pos > 0 {
			fn.FatalCalls = append(fn.FatalCalls, j.fatalCall(fatal))
		}
	}
	if fn.Name == j.src.Options.Explain && j.src.SSA.Pkg.Path() == j.src.Options.ExplainPkg {
		fn.Clauses, fn.Horn = fn.Clauses+r.Proc.String(), j.horn(fn)
	}
	if j.src.Options.Detail && !r.LoopBody {
		entry, exit := r.Names(j.src.SSA.Pkg, nil)
		for _, e := range table.Contexts {
			fn.Contexts = append(fn.Contexts, j.context(e, entry, exit, r.Returns))
		}
	}
}

// horn returns a script that asks whether a listed site can fail, in the calls for which fn was analysed.
func (j *judge) horn(fn *verdict.Func) string {
	problem := smt.Problem{Ideal: j.src.Options.Ideal, Asks: func(id chc.Site) bool {
		site := j.unit.Checks[id].Site
		return site != nil && (site.Kind != verdict.Convert || site.Func.Options.Convert)
	}}
	for _, r := range j.unit.Routines {
		if table := j.solved.Tables[r.Proc]; r.Func == fn && table != nil {
			problem.Roots = append(problem.Roots, smt.RootOf(r.Proc, table))
		}
	}
	return problem.Script()
}

func (j *judge) context(e *fixpoint.Entry, entry, exit []unit.Name, returns bool) verdict.Context {
	c := verdict.Context{Call: facts(e.Call, entry)}
	for _, state := range e.Success {
		c.Success = append(c.Success, facts(state, exit))
	}
	if !returns { // the clauses do not follow it to its returns
		c.Success = [][]verdict.Fact{nil}
	}
	for _, snapshot := range e.Snapshots {
		line := j.unit.Calls[snapshot.Literal.Pos-1]
		c.Lines = append(c.Lines, verdict.LineFacts{Pos: line.Line, Facts: facts(snapshot.State, line.Names)})
	}
	slices.SortStableFunc(c.Lines, func(a, b verdict.LineFacts) int { return int(a.Pos - b.Pos) })
	return c
}

func (j *judge) fatalCall(fatal fixpoint.FatalCall) verdict.FatalCall {
	call, check := j.unit.Calls[fatal.Call.Pos-1], j.unit.Checks[fatal.Site]
	out := verdict.FatalCall{Call: call.Expr, Callee: call.Callee.Object, Kind: check.Kind}
	if check.Site != nil {
		out.Site = check.Site.Pos
	} else if out.Callee != nil {
		out.Site = out.Callee.Pos()
	}
	if check.Describe != nil {
		parts, _ := check.Describe()
		out.Needs = unproved(parts, fatal.Unproved)
	}
	return out
}

// facts returns what state says of the variables that have names.
func facts(state domains.State, names []unit.Name) (list []verdict.Fact) {
	if state == nil || state.IsBottom() {
		return nil
	}
next:
	for _, c := range state.Constraints() {
		fact := verdict.Fact{Const: c.Form.Const.Neg().Big(), Modulus: int64(c.Modulus)}
		fact.Rel = [...]verdict.Rel{
			domains.NonPositive: verdict.AtMost, domains.Zero: verdict.Equal, domains.NonZero: verdict.NotEqual, domains.MultipleOf: verdict.Congruent,
		}[c.Rel]
		for i := range c.Form.N {
			v := int(c.Form.Vars[i])
			if v >= len(names) || names[v].Expr == "" || slices.ContainsFunc(fact.Terms, func(t verdict.Term) bool { return t.Expr == names[v].Expr }) {
				continue next
			}
			fact.Terms = append(fact.Terms, verdict.Term{Coef: int64(c.Form.Coefs[i]), Expr: names[v].Expr, Bool: names[v].Bool})
		}
		if isWorthSaying(fact) {
			list = append(list, fact)
		}
	}
	return list
}

// isWorthSaying leaves out relations of booleans with numbers, and the vast bounds that follow from types.
func isWorthSaying(fact verdict.Fact) bool {
	const vast = 31
	if len(fact.Terms) > 1 && slices.ContainsFunc(fact.Terms, func(t verdict.Term) bool { return t.Bool }) {
		return false
	}
	if fact.Rel == verdict.AtMost && len(fact.Terms) == 1 && fact.Const.Sign() == 0 && fact.Terms[0].Coef < 0 && isLength(fact.Terms[0].Expr) {
		return false
	}
	return fact.Rel != verdict.AtMost || fact.Const.Sign() < 0 || fact.Const.BitLen() < vast
}

func isLength(expr string) bool {
	return len(expr) > 5 && (expr[:4] == "len(" || expr[:4] == "cap(") && strings.IndexByte(expr, ')') == len(expr)-1
}
