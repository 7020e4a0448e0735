package chcgen

// This file finds what the branches that lead to a call have shown of the contents of a string:
//
//	if strings.Contains(s, "=") {
//		value = strings.SplitN(s, "=", 2)[1]
//	}

import (
	"go/constant"
	"go/token"
	"go/types"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/program/tables"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// describeSearch returns a sharper description of a search in a string, or nil. The bytes of a slice may have changed since a test.
func describeSearch(described *library.Func, instr ssa.CallInstruction) *library.Func {
	s := instr.Common().Args[0]
	needle, ok := needleOf(instr.Common().Args[1])
	if !ok || !gotypes.MayBe(s.Type(), types.IsString) {
		return nil
	}
	const maxDistance = 32
	known := &contentsTests{s: s}
	for b, n := instr.Block(), 0; b != nil && n < maxDistance; b, n = b.Idom(), n+1 {
		if len(b.Preds) != 1 {
			continue
		}
		pred := b.Preds[0]
		if branch, ok := pred.Instrs[len(pred.Instrs)-1].(*ssa.If); ok {
			known.learn(branch.Cond, pred.Succs[0] == b)
		}
	}
	return described.Searching(&known.Text, needle)
}

// needleOf returns the text of a constant string, byte or rune.
func needleOf(v ssa.Value) (string, bool) {
	n, isNumber := constantInt(v)
	switch {
	case !isNumber:
		return tables.ConstantText(v)
	case types.Identical(v.Type().Underlying(), types.Typ[types.Byte]):
		return string([]byte{byte(n)}), true
	}
	return string(rune(n)), utf8.ValidRune(rune(n)) && n != utf8.RuneError // which matches any bad byte
}

func constantInt(v ssa.Value) (int64, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.Int {
		return constant.Int64Val(c.Value)
	}
	return 0, false
}

// contentsTests gathers what tests have shown of s.
type contentsTests struct {
	library.Text
	s ssa.Value
}

func (t *contentsTests) learn(cond ssa.Value, holds bool) {
	switch cond := cond.(type) {
	case *ssa.Call:
		if described := tables.Described(&cond.Call); holds && described.Search == library.Tests {
			t.learnFound(cond, described.Seeks)
		}
	case *ssa.BinOp:
		t.learnComparison(cond, holds)
	}
}

func (t *contentsTests) learnComparison(cond *ssa.BinOp, holds bool) {
	n, ok := constantInt(cond.Y)
	if !ok {
		return
	}
	rulesOut := func(x int64) bool {
		return constant.Compare(constant.MakeInt64(x), cond.Op, constant.MakeInt64(n)) != holds
	}
	switch x := cond.X.(type) {
	case *ssa.Call:
		search := tables.Described(&x.Call).Search
		if search == library.FindsIndex && rulesOut(-1) || search == library.Counts && rulesOut(0) {
			t.learnFound(x, library.SeeksInside)
		}
	case *ssa.Index:
		equal := cond.Op == token.EQL && holds || cond.Op == token.NEQ && !holds
		if x.X == t.s && equal {
			t.Add(string([]byte{byte(n)}), t.placeOf(x.Index))
		}
	}
}

func (t *contentsTests) learnFound(search *ssa.Call, where library.Seek) {
	if needle, ok := needleOf(search.Call.Args[1]); ok && search.Call.Args[0] == t.s {
		t.Add(needle, where)
	}
}

// placeOf tells s[0] and s[len(s)-1] from other bytes.
func (t *contentsTests) placeOf(index ssa.Value) library.Seek {
	if n, ok := constantInt(index); ok && n == 0 {
		return library.SeeksPrefix
	}
	if last, ok := index.(*ssa.BinOp); ok && last.Op == token.SUB {
		length, isCall := last.X.(*ssa.Call)
		if n, _ := constantInt(last.Y); n == 1 && isCall && builtinName(&length.Call) == "len" && length.Call.Args[0] == t.s {
			return library.SeeksSuffix
		}
	}
	return library.SeeksInside
}
