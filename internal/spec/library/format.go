package library

// This file finds how short the result of Sprintf can be.

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// Printing returns the description of the calls of f, which is Sprintf, with a constant format.
// The type of an operand is nil if it is not known.
func (f *Func) Printing(format string, operands []types.Type) *Func {
	sharper := *f
	sharper.Ensures = append(slices.Clip(f.Ensures), fmt.Sprintf("len(%s) >= %d", f.Results[0], leastPrinted(format, operands)))
	return &sharper
}

// leastPrinted returns a lower bound on the bytes that a format prints: 5 for "%02d:%02d" and two ints.
func leastPrinted(format string, operands []types.Type) (least int) {
	for {
		text, rest, found := strings.Cut(format, "%")
		if least += len(text); !found {
			return least
		}
		d, ok := scanDirective(rest)
		switch format = d.rest; {
		case !ok:
			return least
		case d.verb == '%':
			least++
		case len(operands) > 0:
			least, operands = least+d.least(operands[0]), operands[1:]
		}
	}
}

// A directive is what follows a %.
type directive struct {
	width        int
	hasPrecision bool
	verb         byte
	rest         string
}

// scanDirective fails for the rare forms: [n], *, a huge number, or a verb that is no letter.
func scanDirective(s string) (d directive, ok bool) {
	const maxDigits = 4
	number := func() (n int) {
		for i := 0; i < maxDigits && s != "" && '0' <= s[0] && s[0] <= '9'; i++ {
			n, s = 10*n+int(s[0]-'0'), s[1:]
		}
		return n
	}
	s = strings.TrimLeft(s, "+-# 0")
	d.width = number()
	if s, d.hasPrecision = strings.CutPrefix(s, "."); d.hasPrecision {
		number()
	}
	if s == "" {
		return d, false
	}
	d.verb, d.rest = s[0], s[1:]
	return d, d.verb == '%' || 'a' <= d.verb|0x20 && d.verb|0x20 <= 'z'
}

// least returns the fewest bytes that d prints for a value of type t.
// A width counts only for a basic type: a Format method may ignore it, and an empty slice has no element to pad.
func (d directive) least(t types.Type) int {
	if t == nil {
		return 0
	}
	basic, ok := t.Underlying().(*types.Basic)
	if named, isNamed := types.Unalias(t).(*types.Named); !ok || isNamed && named.NumMethods() > 0 {
		return 0
	}
	fits := func(info types.BasicInfo, verbs string) bool {
		return basic.Info()&info != 0 && strings.IndexByte(verbs, d.verb) >= 0
	}
	switch {
	case fits(types.IsInteger, "bcdoxXv") && !d.hasPrecision, fits(types.IsFloat, "eEfFgGv"):
		return max(d.width, 1)
	case fits(types.IsInteger, "bdoxXv"), fits(types.IsString, "sqxXv"): // %.0d prints nothing for 0
		return d.width
	}
	return 0
}
