// Package hushed has slips that get no diagnostic by default.
package hushed

import (
	"strings"
)

func Recovers(s string) (key string) {
	defer func() { _ = recover() }()
	return s[:strings.Index(s, "=")] // expect: quiet slice
}

func rescue() { _ = recover() }

func RecoversByName(row []int) int {
	defer rescue()
	return row[len(row)] // expect: quiet index
}

func Ignored(s string) string {
	//ai:ignore slice the callers have checked
	return s[:strings.Index(s, "=")] // expect: quiet slice
}

func stem(s string) string {
	return s[:strings.LastIndex(s, ".")] // expect: quiet slice
}

// No outside caller can make stem fail.
func Stem(s string) string { return stem(s + ".go") }

// Whether append leaves room is up to the implementation.
func SpareRoom(b []byte) []byte {
	if len(b) != 0 {
		return nil
	}
	return append(b[:0:0], 1)[:2] // expect: quiet slice
}

// Nothing calls this, so nothing shows what its callers may pass.
func uncalled(s string, i int) byte {
	if i >= len(s) {
		return 0
	}
	return s[i] // expect: quiet index
}
