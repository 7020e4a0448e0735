// Package diff prints the difference between two texts in the unified format.
package diff

import (
	"strings"

	"github.com/rogpeppe/go-internal/diff"
)

// Unified returns a patch that turns before into after, or "" if they are equal.
func Unified(name, before, after string) string {
	patch := string(diff.Diff(name, []byte(before), name, []byte(after)))
	_, patch, _ = strings.Cut(patch, "\n") // the first line only repeats the names
	return patch
}
