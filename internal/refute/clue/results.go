package clue

// This file knows which functions are documented to return something that needs a test.

import (
	"path"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

// documented finds a result that the check uses, and that can break it.
func (w *view) documented(n need) *Clue {
	gap := n.gap()
	for i, a := range w.kinOf(gap).atoms {
		direct := i < len(gap.terms)
		if !direct && w.allGuards().byAtom[a] != nil {
			continue
		}
		c, result := producer(a.root)
		if c == nil {
			continue
		}
		upper := n.side == exact.Above || n.side == exact.Crossed && direct && gap.terms[i].coef < 0
		if _, tested := w.covered(need{big: single(a), at: n.at}); tested && !upper && !a.len && len(gap.terms) > 1 {
			continue
		}
		if note := w.caveat(c, result, a, upper); note != "" {
			return &Clue{Cause: Result, Pos: c.Pos(), Note: note, Strong: direct && w.allGuards().byAtom[a] == nil}
		}
	}
	return nil
}

// producer returns the call that has v as a result, and which result it is.
// The variable of a range over an iterator counts as the result -1 of the call that gave the iterator.
func producer(v ssa.Value) (call *ssa.Call, result int) {
	switch v := v.(type) {
	case *ssa.Call:
		return v, 0
	case *ssa.Extract:
		call, _ = v.Tuple.(*ssa.Call)
		return call, v.Index
	case *ssa.Parameter:
		if body := v.Parent(); body.Synthetic == "range-over-func yield" {
			for _, use := range *body.Referrers() {
				if closure, ok := use.(*ssa.MakeClosure); ok && len(*closure.Referrers()) > 0 {
					if loop, ok := (*closure.Referrers())[0].(*ssa.Call); ok {
						call, _ = loop.Call.Value.(*ssa.Call)
					}
				}
			}
		}
	}
	return call, -1
}

// untested finds a fixed position in something that a call or a map gave, whatever its length.
func (w *view) untested(n need) *Clue {
	gap := n.gap()
	if len(gap.terms) != 1 || gap.terms[0].coef < 0 || gap.terms[0].path != "" || gap.c >= 0 {
		return nil
	}
	t := gap.terms[0]
	if _, ok := t.root.(*ssa.Lookup); ok && t.len {
		return &Clue{Cause: Computed, Note: "a map has an empty value for a missing key"}
	}
	if call, _ := producer(t.root); call != nil && builtinName(call) == "" && call.Call.StaticCallee() != nil {
		if name := w.nameOf(call); name != "" && (t.len || strings.HasSuffix(name, "Len")) {
			return &Clue{Cause: Result, Pos: call.Pos(), Note: "nothing tests the result of " + name}
		}
	}
	return nil
}

// caveat says how the atom a, from a result of call, can be too large (if upper) or too small.
func (w *view) caveat(call *ssa.Call, result int, a atom, upper bool) string {
	pkg, name := calleeName(call)
	var caveat string
	switch {
	case a.len && a.path == "" && result >= 0:
		caveat = lengthCaveat(pkg, name)
	case a.len:
		if strings.HasPrefix(name, "Split") && (pkg == "strings" || pkg == "bytes") || pkg == "regexp" && strings.Contains(name, "Submatch") {
			caveat = "can return empty pieces"
		}
	case a.path == "":
		caveat = numberCaveat(pkg, name, result, upper)
		if summary := w.callee(call.Common()); caveat == "" && !upper && summary != nil && summary.MinusOne {
			caveat = "can return -1"
		}
	}
	if caveat == "" || name == "" {
		return ""
	}
	return w.nameOf(call) + " " + caveat
}

// nameOf returns the name of the function that call calls, or "" if it has none.
func (w *view) nameOf(call *ssa.Call) string {
	pkg, name := calleeName(call)
	if name != "" && call.Call.Signature().Recv() == nil && (w.fn.Pkg == nil || pkg != w.fn.Pkg.Pkg.Path()) {
		return path.Base(pkg) + "." + name
	}
	return name
}

func lengthCaveat(pkg, name string) string {
	switch text := pkg == "strings" || pkg == "bytes"; {
	case text && strings.HasPrefix(name, "Split"):
		return "returns one piece when there is no separator"
	case text && strings.HasPrefix(name, "Fields"):
		return "returns only the fields that there are"
	case text && (strings.HasPrefix(name, "Trim") || strings.HasPrefix(name, "Cut")):
		return "can leave nothing"
	case pkg == "regexp" && strings.HasPrefix(name, "Find"):
		return "returns an empty result when there is no match"
	case name == "Ext" && (pkg == "path" || pkg == "path/filepath"):
		return `returns "" when there is no dot`
	case strings.HasPrefix(pkg, "encoding/") && name == "DecodeString", pkg == "io" && name == "ReadAll":
		return "returns only as many bytes as it is given"
	}
	return ""
}

func numberCaveat(pkg, name string, result int, upper bool) string {
	searches := pkg == "strings" || pkg == "bytes" || pkg == "slices" || pkg == "internal/bytealg" || pkg == "internal/stringslite"
	switch {
	case searches && (strings.HasPrefix(name, "Index") || strings.HasPrefix(name, "LastIndex")):
		if upper {
			return "can match at any position"
		}
		return "returns -1 when there is no match"
	case searches && name == "Count" && !upper:
		return "returns 0 when there is no match"
	case upper && (pkg == "sort" && strings.HasPrefix(name, "Search") || pkg == "slices" && strings.HasPrefix(name, "BinarySearch")):
		return "returns the length when every element is smaller"
	case !upper && (pkg == "sort" && strings.HasPrefix(name, "Search") || pkg == "slices" && strings.HasPrefix(name, "BinarySearch")):
		return "can return 0"
	case pkg == "strconv" && (name == "Atoi" || name == "ParseInt" || name == "ParseUint"):
		return "returns whatever number the text holds"
	case pkg == "encoding/binary" && strings.HasSuffix(strings.ToLower(name), "varint") && result == 1 && !upper:
		return "returns a count of 0 or less for bad input"
	case name == "Read" && result == 0 && !upper:
		return "can return 0"
	case pkg == "unicode/utf8" && name == "RuneLen" && upper:
		return "returns 3 for the utf8.RuneError that stands for one bad byte"
	case pkg == "unicode/utf8" && name == "RuneLen":
		return "returns -1 for an invalid rune"
	}
	return ""
}
