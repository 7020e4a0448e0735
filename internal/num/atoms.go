package num

// This file lets a Linear range over things other than a state's variables.

import (
	"encoding/binary"
	"errors"
	"iter"
	"math"
	"slices"
)

// Atoms numbers the things that some forms are sums of, such as Go expressions or
// SSA values: atom i is variable i. Forms over the same Atoms can be added and compared.
type Atoms[A comparable] []A

// Form returns the form that is just a, which it numbers if it is new. It fails if no number is left.
func (atoms *Atoms[A]) Form(a A) (Linear, bool) {
	i := slices.Index(*atoms, a)
	if i < 0 {
		if i = len(*atoms); i > math.MaxUint8 {
			return Linear{}, false
		}
		*atoms = append(*atoms, a)
	}
	return Variable(Var(i)), true
}

// Terms yields each atom of l with its coefficient.
func (atoms Atoms[A]) Terms(l Linear) iter.Seq2[A, int64] {
	return func(yield func(A, int64) bool) {
		for i := range l.N {
			if !yield(atoms[l.Vars[i]], int64(l.Coefs[i])) {
				return
			}
		}
	}
}

// Substitute returns l with each variable replaced by a form. It fails if formOf does, or the sum is too large.
func (l Linear) Substitute(formOf func(Var) (Linear, bool)) (Linear, bool) {
	sum := Constant(l.Const)
	for i := range l.N {
		term, ok := formOf(l.Vars[i])
		if ok {
			sum, ok = Combine(1, &sum, int64(l.Coefs[i]), &term)
		}
		if !ok {
			return Linear{}, false
		}
	}
	return sum, true
}

// MarshalBinary lets a form travel in a fact.
func (x Int) MarshalBinary() ([]byte, error) {
	return binary.AppendVarint(binary.AppendVarint(nil, x.hi), int64(x.lo)), nil
}

// UnmarshalBinary undoes MarshalBinary.
func (x *Int) UnmarshalBinary(data []byte) error {
	hi, n := binary.Varint(data)
	lo, m := binary.Varint(data[max(n, 0):])
	if n <= 0 || m <= 0 || n+m != len(data) {
		return errors.New("malformed 128-bit integer")
	}
	*x = Int{hi, uint64(lo)}
	return nil
}
