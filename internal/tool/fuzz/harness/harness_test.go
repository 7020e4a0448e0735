package harness

import (
	"bytes"
	"testing"

	"pgregory.net/rapid"
)

// plan has an object made from a text, with a method that takes a text and one that takes a list of such objects.
var plan = &Plan{
	Ops:     []Op{{Params: []int{0}}, {Params: []int{1, 0}}, {Params: []int{1, 2}}, {Params: []int{2}}},
	Shapes:  []Shape{{Kind: Text}, {Kind: Made, Makers: []int{0, 3}}, {Kind: List, Elems: []int{1}}},
	Targets: []Target{{Makers: []int{0}, Methods: []int{1, 2}, Steps: 5, Weight: 1}},
	Words:   [][]byte{[]byte("select"), []byte("from")},
}

func TestEveryTextCanBeSpelled(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.SliceOf(rapid.OneOf(rapid.Byte(), rapid.ByteMin(separator))).Draw(t, "text")
		input := pieces{texts: [][]byte{escape(text), []byte("next")}}.join()
		prog := plan.Decode(input)
		if first, second := prog.First.Args[0].Text, prog.Steps[0].Args[1].Text; !bytes.Equal(first, text) || string(second) != "next" {
			t.Fatalf("%q decodes to %q and %q", input, first, second)
		}
		if stored, ok := CorpusBytes(CorpusFile(input)); !ok || !bytes.Equal(stored, input) {
			t.Fatalf("%q is stored as %q", input, stored)
		}
	})
}

func TestWords(t *testing.T) {
	if got := plan.Decode([]byte{separator, firstWord, 1, ' ', firstWord, 0}).First.Args[0].Text; string(got) != "from select" {
		t.Errorf("got %q, want the two words", got)
	}
}

func TestShrinkKeepsOnlyWhatFails(t *testing.T) {
	fails := func(input []byte) bool {
		for _, step := range plan.Decode(input).Steps {
			if step.Op == 1 && bytes.Contains(step.Args[1].Text, []byte("!")) {
				return true
			}
		}
		return false
	}
	rapid.Check(t, func(t *rapid.T) {
		input := plan.Draw(rapid.SliceOf(rapid.Byte()).Draw(t, "lot"), [][]byte{[]byte("a!b"), []byte("!!"), []byte("other")})
		if !fails(input) {
			return
		}
		prog := plan.Decode(plan.Shrink(input, 10_000, fails))
		if len(prog.Steps) != 1 || string(prog.Steps[0].Args[1].Text) != "!" || len(prog.First.Args[0].Text) != 0 {
			t.Fatalf("%q shrinks to %d steps, after the text %q", input, len(prog.Steps), prog.First.Args[0].Text)
		}
	})
}
