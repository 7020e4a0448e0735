package domains

// This file holds the product of the domains that see one variable at a time.

import "github.com/go-aivet/aivet/internal/num"

// A value is an interval, a sign and a congruence, each as tight as the others allow.
// The zero value belongs to a variable that is not in use.
type value struct {
	num.Interval
	congruence congruence
	typ        num.Type
	nonzero    bool // all that a sign adds to an interval
}

func anyValue(t num.Type) value { return value{Interval: t.Range(), congruence: anyResidue, typ: t} }

func (v *value) inUse() bool { return v.typ.Bits != 0 }

// residue returns v's congruence, which for a constant is exact if it is small.
func (v *value) residue() congruence {
	if v.IsPoint() {
		return residueOf(v.Lo)
	}
	return v.congruence
}

func (v *value) excludesZero() bool { return v.nonzero || !v.Has(num.Int{}) }

// reduce lets each factor tighten the others, then drops what the absent factors would hold.
// The interval ends up empty if nothing is left.
func (v *value) reduce(f factors) {
	if !f.has(congruences) {
		v.congruence = anyResidue
	}
	v.Interval = v.congruence.tighten(v.Interval)
	if v.nonzero = v.nonzero && f.has(signs); v.nonzero && (v.Lo.IsZero() || v.Hi.IsZero()) {
		v.Interval = v.congruence.tighten(withoutZero(v.Interval))
	}
	switch {
	case f.has(intervals) || v.Empty() || v.IsPoint() && f.has(congruences):
	case f.has(signs):
		v.Interval = signOf(v.Interval).Meet(v.typ.Range())
	default:
		v.Interval = v.typ.Range()
	}
}

func (v *value) join(w *value, f factors) {
	v.nonzero = v.excludesZero() && w.excludesZero()
	v.congruence = v.residue().join(w.residue()).stored()
	v.Interval = v.Join(w.Interval)
	v.reduce(f)
}

func (v *value) leq(w *value) bool {
	return v.Within(w.Interval) && (!w.nonzero || v.excludesZero()) && v.residue().leq(w.congruence)
}
