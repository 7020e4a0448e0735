package clue

// This file knows which functions are documented to return something that needs a test.

import (
	"path"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/exact"
)

// documented finds a result that the check uses, and that can break it.
func (w *view) documented(n need) *Clue {
	gap := n.gap()
	for i, a := range w.kinOf(gap).atoms {
		direct := i < len(gap.terms)
		if !direct && w.allGuards().byAtom[a] != nil {
			continue
		}
		call, result := a.root, 0
		if e, ok := call.(*ssa.Extract); ok {
			call, result = e.Tuple, e.Index
		}
		c, ok := call.(*ssa.Call)
		if !ok {
			continue
		}
		upper := n.side == exact.Above || n.side == exact.Crossed && direct && gap.terms[i].coef < 0
		if note := w.caveat(c, result, a, upper); note != "" {
			return &Clue{Cause: Result, Pos: c.Pos(), Note: note, Strong: direct && w.allGuards().byAtom[a] == nil}
		}
	}
	return nil
}

// caveat says how the atom a, from a result of call, can be too large (if upper) or too small.
func (w *view) caveat(call *ssa.Call, result int, a atom, upper bool) string {
	pkg, name := calleeName(call)
	var caveat string
	switch {
	case a.len && a.path == "":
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
	if call.Call.Signature().Recv() == nil && (w.fn.Pkg == nil || pkg != w.fn.Pkg.Pkg.Path()) {
		name = path.Base(pkg) + "." + name
	}
	return name + " " + caveat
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
	case pkg == "encoding/hex" && name == "DecodeString":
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
	case pkg == "unicode/utf8" && name == "RuneLen" && !upper:
		return "returns -1 for an invalid rune"
	}
	return ""
}
