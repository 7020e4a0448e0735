package cli

// This file finds what a mistyped command or flag was meant to be.

import (
	"flag"
	"fmt"
	"os"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/driver"
)

// flagError words an error of the flag package.
func (c command) flagError(fs *flag.FlagSet, err error) error {
	if typed, ok := strings.CutPrefix(err.Error(), "flag provided but not defined: -"); ok {
		if meant := nearestFlag(fs, typed); meant != "" {
			return usagef("%v; did you mean -%s?", err, meant)
		}
	}
	return usagef("%v; see %q", err, strings.TrimSpace("aivet help "+c.name))
}

// nearestFlag returns the name of the flag that typed is a slip for, or "".
func nearestFlag(fs *flag.FlagSet, typed string) string {
	var names []string
	fs.VisitAll(func(f *flag.Flag) { names = append(names, f.Name) })
	return nearest(typed, names)
}

// mistypedCommand returns an error if word is close to a command's name, and is not a package or a file.
func mistypedCommand(word string) error {
	var names []string
	for _, c := range commands()[1:] {
		names = append(names, c.name)
	}
	meant := nearest(word, names)
	if meant == "" || strings.ContainsAny(word, "./-") {
		return nil
	}
	if _, err := os.Stat(word); err == nil {
		return nil
	}
	if prog, err := driver.Load(driver.Config{}, word); err == nil && hasFiles(prog.Roots()[0]) { // as "fmt" or "hash"
		return nil
	}
	return usageError{fmt.Errorf("no command or package is named %q; did you mean \"aivet %s\"?", word, meant)}
}

// nearest returns the closest of the names that differ from typed in at most a third of their letters, or "".
func nearest(typed string, names []string) (best string) {
	typed = strings.ToLower(typed)
	least := len(typed)
	for _, name := range names {
		if d := distance(typed, name); d < least && d <= max(len(name)/3, 1) {
			best, least = name, d
		}
	}
	return best
}

// distance counts the letters to add, drop, change or swap with a neighbour that turn a into b.
func distance(a, b string) int {
	d := make([][]int, len(a)+1) // d[i][j] is the distance of a[:i] from b[:j]
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					d[i][j] = min(d[i][j], 1+d[i-2][j-2])
				}
			}
		}
	}
	return d[len(a)][len(b)]
}
