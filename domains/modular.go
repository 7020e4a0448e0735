package domains

// This file keeps what holds modulo 2^w of values that may have wrapped.
//
// After end := off + n, only end ≡ off + n (mod 2^64) is certain. Once guards have shown
// 0 <= off <= end, the two sides differ by less than 2^64, and so they are equal.

import (
	"slices"

	"github.com/go-aivet/aivet/internal/num"
)

const (
	maxModulars = 6
	maxSlack    = 1 << 16
)

// A modular says that form, modulo 2^bits, is between 0 and slack.
type modular struct {
	form  num.Linear
	slack int64
	bits  uint8
}

func (s *state) AssumeWrapped(l num.Linear, bits uint8) {
	if !s.bottom {
		s.addModular(modular{form: l, bits: bits})
	}
}

func (s *state) addModular(m modular) {
	saysSomething := m.slack <= maxSlack && num.I(m.slack+1).Less(num.Pow2(uint(m.bits)))
	if !s.has(costly) || !saysSomething || slices.Contains(s.modulars, m) || s.settleModular(&m) {
		return
	}
	if len(s.modulars) == maxModulars {
		s.modulars = slices.Delete(s.modulars, 0, 1)
	}
	s.modulars = append(s.modulars, m)
}

// multiples returns the least and greatest k for which some member of values, less k*2^bits, is within m's slack.
func (m *modular) multiples(values num.Interval) (first, last num.Int) {
	return values.Lo.Plus(-m.slack).Neg().Shr(uint(m.bits)).Neg(), values.Hi.Shr(uint(m.bits))
}

func (s *state) bounds(l *num.Linear, depth int) num.Interval {
	opposite, tightest := l.Neg(), num.Huge.Neg()
	return num.Interval{Lo: s.upper(&opposite, depth, tightest).Neg(), Hi: s.upper(l, depth, tightest)}
}

// settleModular assumes m as plain constraints, if at most one multiple of its modulus is within reach.
func (s *state) settleModular(m *modular) bool {
	first, last := m.multiples(s.bounds(&m.form, 0))
	const farthest = 1 << 4
	switch {
	case last.Less(first):
		s.bottom = true
	case first != last || num.I(farthest).Less(first.Abs()):
		return false
	default:
		l := m.form.Plus(first.Mul(num.Pow2(uint(m.bits))).Neg())
		if m.slack == 0 {
			s.assume(Constraint{Form: l, Rel: Zero})
		} else {
			s.assume(Constraint{Form: l.Neg()})
			s.assume(Constraint{Form: l.Plus(num.I(-m.slack))})
		}
	}
	return true
}

func (s *state) propagateModulars() {
	for i := 0; i < len(s.modulars) && !s.bottom; i++ {
		if m := s.modulars[i]; s.settleModular(&m) {
			s.modulars, i = slices.Delete(s.modulars, i, i+1), -1
		}
	}
}

// cancel returns what m and def, which has no slack and a unit multiple of v, say without v.
func (m *modular) cancel(v num.Var, def *modular) (sum modular, ok bool) {
	sum = modular{slack: m.slack, bits: min(m.bits, def.bits)}
	sum.form, ok = num.Combine(1, &m.form, -m.form.Coef(v)*def.form.Coef(v), &def.form)
	return sum, ok
}

func (m *modular) defines(v num.Var) bool { return m.slack == 0 && isUnit(m.form.Coef(v)) }

func isUnit(coef int64) bool { return coef == 1 || coef == -1 }

// impliesModular tries m's form as it is, and then less the forms of up to depth others.
func (s *state) impliesModular(m modular, depth int) bool {
	if slices.Contains(s.modulars, m) || s.confines(&m.form, m.slack, m.bits) {
		return true
	}
	for i := 0; i < len(s.modulars) && depth > 0; i++ {
		other := &s.modulars[i]
		if other.bits < m.bits || other.slack > m.slack {
			continue
		}
		// 0 <= other <= a and 0 <= m - other <= b - a  ⇒  0 <= m <= b
		if rest, ok := m.form.Sub(other.form); ok && other.slack > 0 && s.confines(&rest, m.slack-other.slack, m.bits) {
			return true
		}
		for shared := varsOf(&m.form) & varsOf(&other.form); shared != 0; shared &= shared - 1 {
			if v := shared.first(); other.defines(v) {
				if rest, ok := m.cancel(v, other); ok && s.impliesModular(rest, depth-1) {
					return true
				}
				break
			}
		}
	}
	return false
}

// confines reports whether l stays within slack above one multiple of 2^bits.
func (s *state) confines(l *num.Linear, slack int64, bits uint8) bool {
	values := s.bounds(l, shallow)
	base := values.Lo.Shr(uint(bits)).Mul(num.Pow2(uint(bits)))
	return base.Leq(values.Lo) && values.Hi.Sub(base).Leq(num.I(slack))
}

// isZeroByModulars uses l ≡ 0 (mod m) && -m < l < m  ⇒  l == 0.
func (s *state) isZeroByModulars(l *num.Linear) bool {
	if len(s.modulars) == 0 {
		return false
	}
	values := s.bounds(l, 0)
	bits := num.Max(values.Lo.Abs(), values.Hi.Abs()).BitLen()
	return bits <= 64 && s.impliesModular(modular{form: *l, bits: uint8(bits)}, deepest)
}

// commonModulars returns some that hold in both states: their own, and what the join would find if nothing wrapped.
func commonModulars(s, t *state) (common []modular) {
	if len(s.modulars)+len(t.modulars) == 0 {
		return nil
	}
	candidates := slices.Concat(s.modulars, t.modulars)
	bits := candidates[0].bits
	for _, r := range appendHull(nil, s.unwrappedEqualities(), t.unwrappedEqualities()) {
		if !s.implies(&r, shallow) || !t.implies(&r, shallow) {
			candidates = append(candidates, modular{form: r.form, bits: bits})
		}
	}
	for _, m := range candidates {
		if !slices.Contains(common, m) && s.impliesModular(m, deep) && t.impliesModular(m, deep) {
			common = append(common, m)
		}
	}
	return common
}

func (s *state) unwrappedEqualities() echelon {
	rows := s.equalities(nil)
	for _, m := range s.modulars {
		if m.slack == 0 {
			rows = rows.with(m.form)
		}
	}
	return rows
}

// forgetInModulars substitutes for v. If only a modular defines v, the other factors' facts about v
// are restated as modulars too: x == y and x' ≡ x + 1 give x' ≡ y + 1.
func (s *state) forgetInModulars(v *departure) (restated []modular) {
	var with []modular
	s.modulars = slices.DeleteFunc(s.modulars, func(m modular) bool {
		if m.form.Coef(v.Var) != 0 {
			with = append(with, m)
		}
		return m.form.Coef(v.Var) != 0
	})
	def := modular{form: v.equality, bits: 64}
	if !v.isDefined {
		i := slices.IndexFunc(with, func(m modular) bool { return m.defines(v.Var) })
		if i < 0 {
			return nil
		}
		def = with[i]
		with = s.appendDistances(slices.Delete(with, i, i+1), v.Var)
	}
	for i := range with {
		if m, ok := with[i].cancel(v.Var, &def); ok {
			restated = append(restated, m)
		}
	}
	return restated
}

// appendDistances appends the differences of v and other variables that have close bounds.
func (s *state) appendDistances(list []modular, v num.Var) []modular {
	for i, above := range s.row(int(v)) {
		if below := s.edge(num.Var(i), v); above != noEdge && below != noEdge {
			list = append(list, modular{num.Difference(v, num.Var(i)).Plus(num.I(int64(below))), int64(above) + int64(below), 64})
		}
	}
	return list
}
