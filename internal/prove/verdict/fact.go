package verdict

import (
	"fmt"
	"math/big"
	"strings"
)

// A Fact relates a sum of terms to a constant, in exact arithmetic.
type Fact struct {
	Terms   []Term
	Rel     Rel
	Const   *big.Int
	Modulus int64 // of Congruent
}

// A Term is a multiple of a Go expression.
type Term struct {
	Coef int64
	Expr string
	Bool bool // Expr is a boolean, which counts as 0 or 1
}

// Rel is how a Fact's sum compares with its constant.
type Rel uint8

const (
	AtMost Rel = iota
	Equal
	NotEqual
	Congruent // the difference is a multiple of Modulus
)

// String writes the fact as a Go condition. Go's arithmetic wraps and the
// fact's does not, so the text is for reading, not for running.
func (f Fact) String() string {
	if len(f.Terms) == 1 && f.Terms[0].Bool && f.Rel == Equal {
		if f.Const.Sign() != 0 {
			return f.Terms[0].Expr
		}
		return negate(f.Terms[0].Expr)
	}
	if f.Rel == Congruent {
		sum := side(f.Terms, 1, new(big.Int).Neg(f.Const))
		if strings.Contains(sum, " ") {
			sum = "(" + sum + ")"
		}
		return fmt.Sprintf("%s%%%d == 0", sum, f.Modulus)
	}
	op, c, zero := [...]string{"<=", "==", "!="}[f.Rel], f.Const, new(big.Int)
	left, right := side(f.Terms, 1, zero), side(f.Terms, -1, zero)
	if f.Rel == AtMost && left != "0" && right != "0" && c.IsInt64() && c.Int64() == -1 {
		return left + " < " + right
	}
	if left == "0" {
		return fmt.Sprintf("%v %s %s", new(big.Int).Neg(c), op, right)
	}
	return left + " " + op + " " + side(f.Terms, -1, c)
}

// side writes the terms whose coefficient has the given sign, plus c.
func side(terms []Term, sign int64, c *big.Int) string {
	var parts []string
	for _, t := range terms {
		switch coef := t.Coef * sign; {
		case coef == 1:
			parts = append(parts, t.Expr)
		case coef > 1 && strings.ContainsAny(t.Expr, "+-|^"):
			parts = append(parts, fmt.Sprintf("%d*(%s)", coef, t.Expr))
		case coef > 1:
			parts = append(parts, fmt.Sprintf("%d*%s", coef, t.Expr))
		}
	}
	sum := strings.Join(parts, " + ")
	switch {
	case sum == "":
		return c.String()
	case c.Sign() > 0:
		return fmt.Sprintf("%s + %v", sum, c)
	case c.Sign() < 0:
		return fmt.Sprintf("%s - %v", sum, new(big.Int).Neg(c))
	}
	return sum
}

func negate(cond string) string {
	if x, ok := strings.CutSuffix(cond, " != nil"); ok {
		return x + " == nil"
	}
	return "!" + cond
}

// Join writes facts as a list, with a <= b and b <= c chained as a <= b <= c.
func Join(facts []Fact) string {
	var out []string
next:
	for _, f := range facts {
		text := f.String()
		if left, rest, ok := strings.Cut(text, " <"); ok {
			right := strings.TrimLeft(rest, "= ")
			for i, prev := range out {
				if strings.Count(prev, " <") != 1 {
					continue
				}
				if !isNumber(left) && (strings.HasSuffix(prev, "<= "+left) || strings.HasSuffix(prev, "< "+left)) {
					out[i] = prev + " <" + rest
					continue next
				}
				if !isNumber(right) && strings.HasPrefix(prev, right+" <") {
					out[i] = text + prev[len(right):]
					continue next
				}
			}
		}
		out = append(out, text)
	}
	return strings.Join(out, ", ")
}

func isNumber(s string) bool { return strings.Trim(s, "-0123456789") == "" }
