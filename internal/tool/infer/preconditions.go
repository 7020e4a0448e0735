package infer

import (
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
)

// maxRounds bounds the guesses that a function gets in one pass over its package.
const maxRounds = 12

// A guess is some conditions that may prove one site.
type guess struct {
	target siteID
	conds  []string
}

func requiresOnly(f *function) []string { return f.requiring(f.requires) }

// requiring returns a line for each of conds, and for each condition that an invariant needs.
func (f *function) requiring(conds []string) []string {
	return prefixed(requiresPrefix, slices.Concat(f.establishing, conds))
}

// isTarget reports whether an annotation that proves site is worth having.
func isTarget(site *verdict.Site) bool {
	return site.Status == verdict.Unknown && site.Kind != verdict.Convert && site.Kind != verdict.Assert
}

// growPreconditions keeps each guess that proves its site. A new precondition
// opens sites at the calls, so the guessing moves on to the callers by itself.
func (d *draft) growPreconditions() error {
	if len(d.nextGuesses(newOutcome(d.pkg), make(map[string]bool))) == 0 {
		return nil
	}
	var before *outcome
	tried := make(map[string]bool)
	for range maxRounds {
		if before == nil {
			var err error
			if before, err = d.try(requiresOnly); err != nil {
				return err
			}
		}
		guesses := d.nextGuesses(before, tried)
		if len(guesses) == 0 {
			break
		}
		after, err := d.try(func(f *function) []string {
			return f.requiring(slices.Concat(f.requires, guesses[f].conds))
		})
		if err != nil {
			return err
		}
		kept := false
		for f, g := range guesses {
			if now := after.statuses(f); now[g.target] == verdict.Proved && !losesCode(before.statuses(f), now) {
				f.requires = slices.DeleteFunc(f.requires, func(cond string) bool { return f.scope.follows(cond, g.conds) })
				f.requires, kept = append(f.requires, g.conds...), true
			}
		}
		if kept {
			before = nil
		}
	}
	return nil
}

// losesCode reports whether a precondition rules out inputs that the function
// has code for. Such a one would hide a bug, or take away a feature.
func losesCode(before, after map[siteID]verdict.Status) bool {
	for id, status := range before {
		if status != verdict.Unreachable && after[id] == verdict.Unreachable {
			return true
		}
	}
	return false
}

// nextGuesses picks, for each function that has one, a guess that it has not tried.
// It starts from the last site, which in straight-line code tends to need the most.
func (d *draft) nextGuesses(o *outcome, tried map[string]bool) map[*function]guess {
	guesses := make(map[*function]guess)
	for _, f := range d.funcs {
	sites:
		for _, site := range slices.Backward(o.sites[f.name]) {
			if !isTarget(site) {
				continue
			}
			for _, conds := range f.scope.candidates(site) {
				conds = slices.DeleteFunc(d.public(f, conds), f.demands)
				if key := f.name + " " + strings.Join(conds, " && "); len(conds) > 0 && !tried[key] {
					tried[key], guesses[f] = true, guess{idOf(site), conds}
					break sites
				}
			}
		}
	}
	return guesses
}

// demands reports whether cond is, word for word, among the preconditions of f.
func (f *function) demands(cond string) bool {
	for _, line := range f.written {
		if line.Form == annot.Requires && slices.Contains(strings.Split(line.Pre.Text, " && "), cond) {
			return true
		}
	}
	return slices.Contains(f.requires, cond) || slices.Contains(f.establishing, cond)
}

func (d *draft) hasPreconditions() bool {
	return slices.ContainsFunc(d.funcs, (*function).hasPreconditions)
}

func (f *function) hasPreconditions() bool { return len(f.requires)+len(f.establishing) > 0 }

// settle drops the preconditions that the package's own code does not meet,
// and then those that are left proving nothing.
func (d *draft) settle() error {
	for d.hasPreconditions() {
		o, err := d.try(requiresOnly)
		if err != nil {
			return err
		}
		doubted := o.doubtedCallees()
		if !d.dropPreconditions(func(f *function) bool { return doubted[f.name] == inCode }) {
			return d.minimize(o)
		}
	}
	return nil
}

func (d *draft) dropPreconditions(unfit func(*function) bool) (dropped bool) {
	for _, f := range d.funcs {
		if f.hasPreconditions() && unfit(f) {
			f.requires, f.establishing, dropped = nil, nil, true
		}
	}
	return dropped
}

// minimize tries each function without each of its conditions in turn.
func (d *draft) minimize(full *outcome) error {
	kept := make(map[*function]int) // how many leading conditions have proved their worth
	undecided := func(f *function) bool { return kept[f] < len(f.requires) }
	without := func(f *function) []string {
		return slices.Delete(slices.Clone(f.requires), kept[f], min(kept[f]+1, len(f.requires)))
	}
	for slices.ContainsFunc(d.funcs, undecided) {
		o, err := d.try(func(f *function) []string { return f.requiring(without(f)) })
		if err != nil {
			return err
		}
		for _, f := range d.funcs {
			switch {
			case !undecided(f):
			case losesProof(full.statuses(f), o.statuses(f)):
				kept[f]++
			default:
				f.requires = without(f)
			}
		}
	}
	return nil
}

// losesProof counts a call site that has gone with its callee's precondition as lost, to be safe.
func losesProof(before, after map[siteID]verdict.Status) bool {
	for id, status := range before {
		if !status.Open() && after[id].Open() && id.kind != verdict.Convert {
			return true
		}
	}
	return false
}

// markNecessary asks whether each precondition held on entry whenever the function, as it stands, returns.
func (d *draft) markNecessary() error {
	if !d.hasPreconditions() {
		return nil
	}
	queries := func(f *function) []string {
		var lines []string
		for _, cond := range slices.Concat(f.establishing, f.requires) {
			lines = append(lines, queryPrefix+"old("+cond+")")
		}
		return lines
	}
	o, err := d.try(queries)
	if err != nil {
		return err
	}
	for _, f := range d.funcs {
		f.necessary = !slices.ContainsFunc(queries(f), func(query string) bool { return !o.proves(f, query) })
	}
	return nil
}
