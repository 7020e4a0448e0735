package library

// This file sharpens a contract for one call, by what is known of where an argument came from.

import (
	"cmp"
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
)

// An Object is what is known of a value from the way in which it was made. A nil *Object says nothing.
type Object struct {
	constants map[string]int // by the call of a method that returns one, such as "Size()"
	pattern   *syntax.Regexp // of a *regexp.Regexp
}

// A methodConstant says what a method returns for each value that a function makes.
type methodConstant struct {
	call  string // such as "Size()"
	value int
	like  int // unless it is -1, the parameter whose constant it shares
}

// Made returns what is known of the function's first result, unless that is nil. For argument i,
// text returns its value if it is a constant string, and object what is known of it or, if it is a function, of its result.
func (f *Func) Made(text func(i int) (string, bool), object func(i int) *Object) *Object {
	if f.dialect != nil {
		if pattern, ok := text(0); ok {
			return compile(pattern, *f.dialect)
		}
		return nil
	}
	if len(f.constants) == 0 {
		return nil
	}
	made := &Object{constants: map[string]int{}}
	for _, c := range f.constants {
		if c.like < 0 {
			made.constants[c.call] = c.value
		} else if model := object(c.like); model != nil {
			if value, ok := model.constants[c.call]; ok {
				made.constants[c.call] = value
			}
		}
	}
	if len(made.constants) == 0 {
		return nil
	}
	return made
}

// Join returns what holds of a value that is described by o or by p.
func (o *Object) Join(p *Object) *Object {
	if o == nil || p == nil {
		return nil
	}
	both := &Object{constants: maps.Clone(o.constants)}
	maps.DeleteFunc(both.constants, func(call string, value int) bool {
		other, ok := p.constants[call]
		return !ok || other != value
	})
	if o.pattern.Equal(p.pattern) {
		both.pattern = o.pattern
	}
	return both
}

// DependsOnObject reports whether [Func.On] can say more than f.
func (f *Func) DependsOnObject() bool {
	return f.match != noMatch || slices.ContainsFunc(f.Requires, f.callsSubject) || slices.ContainsFunc(f.Ensures, f.callsSubject)
}

// callsSubject reports whether a condition calls a method of the first parameter, as h.Size() does.
func (f *Func) callsSubject(cond string) bool {
	for _, word := range strings.FieldsFunc(cond, func(r rune) bool { return strings.ContainsRune(" !*+-/%<>=&|[],)", r) }) {
		for call := range strings.SplitAfterSeq(word, "(") {
			if len(f.Params) > 0 && strings.HasPrefix(call, f.Params[0]+".") && strings.HasSuffix(call, "(") {
				return true
			}
		}
	}
	return false
}

// On returns the description of the calls whose first argument is o. For a SHA-256 hash,
// len(out)-h.Size() == len(b) becomes len(out)-32 == len(b).
func (f *Func) On(o *Object) *Func {
	var pairs []string
	for call, value := range o.constants {
		pairs = append(pairs, f.Params[0]+"."+call, fmt.Sprint(value))
	}
	replacer := strings.NewReplacer(pairs...)
	replace := func(conds []string) (replaced []string) {
		for _, cond := range conds {
			if cond = simplify(replacer.Replace(cond)); cond != "" {
				replaced = append(replaced, cond)
			}
		}
		return replaced
	}
	sharper := *f
	sharper.Requires, sharper.Ensures = replace(f.Requires), replace(f.Ensures)
	if o.pattern != nil {
		sharper.Ensures = append(sharper.Ensures, f.matchFacts(o.pattern)...)
	}
	return &sharper
}

var numbersCompared = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d+) == (\d+)(?: && |$)`) })

// simplify decides the comparisons of two numbers with which the alternatives of a condition, or of its premise, start.
// So "4 == 4 && a || 4 == 2 && b" becomes "a". It returns "" for a postcondition whose premise is false.
func simplify(cond string) string {
	premise, conclusion, isImplication := strings.Cut(cond, " => ")
	var kept []string
	for alternative := range strings.SplitSeq(premise, " || ") {
		if m := numbersCompared().FindStringSubmatch(alternative); m == nil {
			kept = append(kept, alternative)
		} else if m[1] == m[2] {
			kept = append(kept, cmp.Or(alternative[len(m[0]):], "true"))
		}
	}
	if premise = strings.Join(kept, " || "); !isImplication {
		return cmp.Or(premise, "false")
	} else if premise == "" {
		return ""
	}
	return premise + " => " + conclusion
}

// A Var describes an exported variable. Any package can assign one, so this is an assumption, like an interface's contract.
type Var struct {
	NonNil bool
	MinLen int
	Object *Object
}

// VarOf returns the description of a package-level variable, or nil.
func VarOf(v *types.Var) *Var {
	if v.Pkg() == nil || !v.Exported() {
		return nil
	}
	load := stdlib()[v.Pkg().Path()]
	if load == nil {
		return nil
	}
	vars := load().vars
	if vars[v.Name()] == nil && strings.HasPrefix(v.Name(), "Err") {
		return vars["Err*"]
	}
	return vars[v.Name()]
}
