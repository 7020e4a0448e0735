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
func Contract(fn *types.Func) *annot.Contract {
	// A line that does not fit this version of Go is dropped. The tests report it.
	c, _ := Of(fn).contract(fn)
	return c
}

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
		text = append(text, "//ai:check requires "+cond)
	}
	for _, cond := range f.Ensures {
		text = append(text, "//ai:trust ensures "+cond)
	}
	return text.Check(fn)
}
