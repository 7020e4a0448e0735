package library

// This file tests the contracts that depend on a constant pattern, format or text.

import (
	"fmt"
	"go/constant"
	"go/token"
	"go/types"
	"math/rand/v2"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"testing"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomPattern(r *rand.Rand, depth int) string {
	if depth == 0 {
		return pick(r, "a", "ab", "b", ".", "[ab]", "", "^", `\b`, "é", `\x{FFFD}`, `(?i:\x{212A})`)
	}
	x, y := randomPattern(r, depth-1), randomPattern(r, r.IntN(depth))
	return pick(r, x+y, x+y, "("+x+")"+y, "(?:"+x+"|"+y+")", "("+x+")"+pick(r, "*", "+", "?", "??", "{2}", "{0}", "{0,2}", "{1,2}"))
}

// holdsWith evaluates a condition whose operands are all replaced by numbers.
func holdsWith(t *testing.T, cond string, values ...string) bool {
	t.Helper()
	tv, err := types.Eval(token.NewFileSet(), nil, token.NoPos, strings.NewReplacer(values...).Replace(cond))
	if err != nil {
		t.Fatalf("%s: %v", cond, err)
	}
	return constant.BoolVal(tv.Value)
}

func TestMatchFactsHold(t *testing.T) {
	r, matched := rand.New(rand.NewPCG(1, 1)), 0
	for range 1500 {
		pattern, text := randomPattern(r, 3), ""
		for range r.IntN(6) {
			text += pick(r, "a", "b", "ab", "k", "é", "\xff")
		}
		loc := regexp.MustCompile(pattern).FindStringSubmatchIndex(text)
		if loc == nil {
			continue
		}
		matched++
		values := []string{"len(s)", fmt.Sprint(len(text))}
		for i, offset := range loc {
			values = append(values, fmt.Sprintf("loc[%d]", i), fmt.Sprintf("(%d)", offset))
			values = append(values, fmt.Sprintf("len(groups[%d])", i/2), fmt.Sprint(loc[i|1]-loc[i&^1]))
		}
		object := compile(pattern, syntax.Perl)
		if got := object.constants["NumSubexp()"]; got != len(loc)/2-1 {
			t.Errorf("%s has %d groups, not %d", pattern, len(loc)/2-1, got)
		}
		for _, method := range []string{"MatchString", "FindStringIndex", "FindStringSubmatch", "FindStringSubmatchIndex"} {
			for _, fact := range Named("(*regexp.Regexp)." + method).matchFacts(object.pattern) {
				if _, post, _ := strings.Cut(fact, " => "); !holdsWith(t, post, values...) {
					t.Errorf("%s matches %q at %v, against %s", pattern, text, loc, fact)
				}
			}
		}
	}
	if matched < 300 {
		t.Errorf("only %d matches", matched)
	}
}

func TestGroups(t *testing.T) {
	got := groupsOf(compile(`(\w+)=(?:(ab)|c)(\d{2,})(x)?`, syntax.Perl).pattern)
	if want := []group{{true, 5}, {true, 1}, {false, 2}, {true, 2}, {false, 1}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLeastPrinted(t *testing.T) {
	integer, text, float := types.Typ[types.Int], types.Typ[types.String], types.Typ[types.Float64]
	if got := leastPrinted("%02d:%3s%%%f", []types.Type{integer, text, float}); got != 8 {
		t.Errorf("got %d, want 8", got)
	}
	operands := []struct {
		value any
		typ   types.Type
	}{{0, integer}, {-7, integer}, {"", text}, {"é", text}, {0.0, float}, {[]int{}, types.NewSlice(integer)}, {nil, nil}, {true, types.Typ[types.Bool]}}
	r := rand.New(rand.NewPCG(1, 1))
	for range 20000 {
		var format string
		var values []any
		var typs []types.Type
		for range 1 + r.IntN(2) {
			format += pick(r, "", "a", "é") + "%" + pick(r, "", "", "0", "-", "#", "+ ") + pick(r, "", "1", "30", "*", "[1]", "12345678") +
				pick(r, "", "", ".", ".0", ".3") + pick(r, strings.Split("d,d,s,v,x,q,c,f,g,b,t,T,%,é,", ",")...)
			if operand := pick(r, operands...); r.IntN(8) > 0 {
				values, typs = append(values, operand.value), append(typs, operand.typ)
			}
		}
		if strings.Contains(format, "12345678") && r.IntN(200) > 0 {
			continue // each prints megabytes
		}
		if s, least := fmt.Sprintf(format, values...), leastPrinted(format, typs); len(s) < least {
			t.Fatalf("Sprintf(%q, %#v) = %q, with fewer than %d bytes", format, values, s, least)
		}
	}
}

func TestSearchFactsHold(t *testing.T) {
	r, checked := rand.New(rand.NewPCG(1, 1)), 0
	word := func(most int) (s string) {
		for range r.IntN(most + 1) {
			s += pick(r, "a", "b")
		}
		return s
	}
	for range 600 {
		s, needle, n := word(6), word(2), r.IntN(5)-1
		var known Text
		from, to := r.IntN(len(s)+1), r.IntN(len(s)+1)
		known.Add(s[:from], SeeksPrefix)
		known.Add(s[to:], SeeksSuffix)
		known.Add(s[min(from, to):to], SeeksInside)
		for name, result := range map[string]any{
			"Index": strings.Index(s, needle), "LastIndex": strings.LastIndex(s, needle), "Count": strings.Count(s, needle),
			"Split": len(strings.Split(s, needle)), "SplitN": len(strings.SplitN(s, needle, n)),
			"HasPrefix": strings.HasPrefix(s, needle), "HasSuffix": strings.HasSuffix(s, needle),
		} {
			f, value := Named("strings."+name), fmt.Sprintf("(%v)", result)
			for _, fact := range f.searchFacts(&known, needle) {
				checked++
				if pre, post, ok := strings.Cut(fact, " => "); ok {
					fact = "!(" + pre + ") || " + post
				}
				if !holdsWith(t, fact, "len(s)", fmt.Sprint(len(s)), "len(parts)", value, f.Results[0], value, "n", fmt.Sprintf("(%d)", n)) {
					t.Errorf("%s(%q, %q) gives %s, with n = %d, against %s", name, s, needle, value, n, fact)
				}
			}
		}
	}
	if checked < 1000 {
		t.Errorf("only %d facts", checked)
	}
}

func TestContractOnAnObject(t *testing.T) {
	raw := VarOf(typesOf(t, "encoding/base64").Scope().Lookup("RawURLEncoding").(*types.Var)).Object
	got := slices.Concat(Named("(*encoding/base64.Encoding).Encode").On(raw).Requires, Named("(*encoding/base64.Encoding).EncodeToString").On(raw).Ensures)
	want := []string{"3*int64(len(dst)) >= 4*int64(len(src))", "len(s) >= len(src)", "3*int64(len(s)) >= 4*int64(len(src))"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
