package diff

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestUnified(t *testing.T) {
	lines := func(s string) string { return strings.ReplaceAll(s, " ", "\n") }
	for _, test := range []struct{ before, after, want string }{
		{"a b ", "a b ", ""},
		{"", "a ", "@@ -0,0 +1,1 @@\n+a\n"},
		{"a", "a ", "@@ -1,1 +1,1 @@\n-a\n\\ No newline at end of file\n+a\n"},
		{"a b c d e f g h i ", "x a b c d e f g h ", "@@ -1,3 +1,4 @@\n+x\n a\n b\n c\n@@ -6,4 +7,3 @@\n f\n g\n h\n-i\n"},
	} {
		got := strings.TrimPrefix(Unified("f", lines(test.before), lines(test.after)), "--- f\n+++ f\n")
		if got != test.want {
			t.Errorf("from %q to %q: got\n%swant\n%s", test.before, test.after, got, test.want)
		}
	}
}

func TestScriptHoldsBothTexts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	text := func() []string {
		var lines []string
		for range random.IntN(8) {
			lines = append(lines, string(rune('a'+random.IntN(3))))
		}
		return lines
	}
	for range 2000 {
		a, b := text(), text()
		var gotA, gotB []string
		for _, e := range shortestScript(a, b) {
			if e.op != '+' {
				gotA = append(gotA, e.line)
			}
			if e.op != '-' {
				gotB = append(gotB, e.line)
			}
		}
		if !slices.Equal(gotA, a) || !slices.Equal(gotB, b) {
			t.Fatalf("the script from %v to %v goes from %v to %v", a, b, gotA, gotB)
		}
	}
}
