package gocmd

import (
	"flag"
	"strings"
	"testing"
)

func TestCommandLines(t *testing.T) {
	own := new(flag.FlagSet)
	own.Int("sample", 0, "")
	own.Bool("audit", false, "")
	for _, c := range []struct{ line, own, rest, packages, loading string }{
		{"test", "", "", "", ""},
		{"test -audit -short a b", "-audit", "-short a b", "a b", ""},
		{"test -run -audit a --sample 3 -tags x", "--sample 3", "-run -audit a -tags x", "a", "-tags=x"},
		{"test a -v b", "", "a -v b", "a", ""},
		{"test -custom value a", "", "-custom value a", "", ""},
		{"test a -args -audit -race", "", "a -args -audit -race", "a", ""},
		{"test -test.run X -race a", "", "-test.run X -race a", "a", "-race=true"},
		{"run -sample=1 . -audit x", "-sample=1", ". -audit x", ".", ""},
		{"run a.go b.go c -tags d.go", "", "a.go b.go c -tags d.go", "a.go b.go", ""},
		{"build -o out -audit -mod=vendor -- a b", "-audit", "-o out -mod=vendor -- a b", "a b", "-mod=vendor"},
	} {
		words := strings.Fields(c.line)
		ownArgs, rest := SplitFlags(words[0], own, words[1:])
		l := parse(words[0], new(flag.FlagSet), rest)
		join := func(words []string) string { return strings.Join(words, " ") }
		got := [...]string{join(ownArgs), join(rest), join(l.packages), join(l.flagsForLoading())}
		if want := [...]string{c.own, c.rest, c.packages, c.loading}; got != want {
			t.Errorf("%s:\n got %q\nwant %q", c.line, got, want)
		}
	}
}
