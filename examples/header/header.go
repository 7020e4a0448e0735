// Package header reads "Name: value" lines. It has two bugs for aivet to find.
package header

import "strings"

// Name returns the part of a line before the colon.
func Name(line string) string {
	i := strings.Index(line, ":")
	return line[:i]
}

// Value returns the part of a line after the colon, or "" if there is none.
func Value(line string) string {
	i := strings.Index(line, ":")
	if i < 0 {
		return ""
	}
	return strings.TrimSpace(line[i+1:])
}

// IsASCII reports whether every byte of s is ASCII.
func IsASCII(s string) bool {
	for i := 0; i <= len(s); i++ {
		if s[i] >= 0x80 {
			return false
		}
	}
	return true
}
