package num_test

import (
	"bytes"
	"encoding/gob"
	"maps"
	"testing"

	"github.com/go-aivet/aivet/internal/num"
)

func TestFormsOverAtoms(t *testing.T) {
	var atoms num.Atoms[string]
	i, _ := atoms.Form("i")
	n, _ := atoms.Form("len(s)")
	again, _ := atoms.Form("i")
	rest, _ := n.Sub(i)
	rest, _ = rest.Sub(again)
	if got, want := maps.Collect(atoms.Terms(rest)), (map[string]int64{"i": -2, "len(s)": 1}); !maps.Equal(got, want) {
		t.Errorf("terms are %v, want %v", got, want)
	}
	// With len(s)-1 for both atoms, len(s) - 2*i is 1 - len(s).
	got, ok := rest.Substitute(func(num.Var) (num.Linear, bool) { return n.Plus(num.I(-1)), true })
	if want := n.Neg().Plus(num.I(1)); !ok || got != want {
		t.Errorf("substitution gives %v, want %v", got, want)
	}
}

func TestAtomsRunOut(t *testing.T) {
	var atoms num.Atoms[int]
	for a := range 300 {
		if _, ok := atoms.Form(a); ok != (a < 256) {
			t.Fatalf("numbering atom %d: ok is %v", a, ok)
		}
	}
}

func TestFormsSurviveGob(t *testing.T) {
	for _, c := range []num.Int{{}, num.I(-1), num.U(1 << 63), num.Huge.Neg()} {
		var buffer bytes.Buffer
		var got num.Linear
		want := num.Difference(3, 1).Plus(c)
		if err := gob.NewEncoder(&buffer).Encode(want); err != nil {
			t.Fatal(err)
		}
		if err := gob.NewDecoder(&buffer).Decode(&got); err != nil || got != want {
			t.Errorf("%v comes back as %v, with error %v", want, got, err)
		}
	}
	if new(num.Int).UnmarshalBinary([]byte{0}) == nil {
		t.Error("half a number is accepted")
	}
}
