package library

// This file turns the conditions of a description into a type-checked contract.

import (
	"fmt"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// Contract returns the built-in contract of a function, method or interface method, or nil.
//
// Each call type-checks the contract anew, since a cache here would keep
// the types of finished packages alive.
func Contract(fn *types.Func) *annot.Contract { return Of(fn).Contract(fn) }

// Contract is like the function of that name, for a description of some of the calls of fn.
func (f *Func) Contract(fn *types.Func) *annot.Contract {
	// A line that does not fit this version of Go is dropped. The tests report it.
	c, _ := f.contract(fn)
	return c
}

// undecidable stands for the word "unknown" in a precondition. Compiled code finds it true,
// and the analysis cannot tell, so such a precondition is neither assumed nor found false.
const undecidable = "[]bool{true}[0]"

func (f *Func) contract(fn *types.Func) (*annot.Contract, error) {
	if len(f.Requires)+len(f.Ensures) == 0 {
		return nil, nil
	}
	fn = fn.Origin()
	header := fmt.Sprintf("//ai:spec %s.%s(%s)", fn.Pkg().Name(), localName(fn), strings.Join(f.Params, ", "))
	if len(f.Results) > 0 {
		header += " (" + strings.Join(f.Results, ", ") + ")"
	}
	text := annot.Builtin{header}
	for _, cond := range f.Requires {
		text = append(text, "//ai:check requires "+strings.Replace(cond, "unknown", undecidable, 1))
	}
	for _, cond := range f.Ensures {
		if !f.callsSubject(cond) { // it is of use only with a constant in that call's place
			text = append(text, "//ai:trust ensures "+cond)
		}
	}
	if len(text) == 1 {
		return nil, nil
	}
	return text.Check(fn)
}
