package diff

import (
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
