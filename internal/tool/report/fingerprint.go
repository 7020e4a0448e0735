package report

// This file computes the fingerprints by which code scanning follows a result from commit to commit.

import (
	"crypto/sha256"
	"fmt"
	"strings"
	"unicode/utf16"
)

// fingerprints returns aivet's own, which survives any edit to other lines and any rewording of the message, and GitHub's.
func (s *sarifWriter) fingerprints(d Diagnostic) map[string]string {
	file := d.Start.File
	code := strings.Join(strings.Fields(s.sources.line(d.Start)), "")
	sum := sha256.Sum256([]byte(s.file(file).URI + "\x00" + d.Category + "\x00" + code))
	own := fmt.Sprintf("%x", sum[:12])
	s.seen[own]++
	prints := map[string]string{"aivet/v1": fmt.Sprintf("%s:%d", own, s.seen[own])}

	if s.lineHashes[file] == nil {
		s.lineHashes[file] = lineHashes(s.sources.lines(file))
	}
	if hashes := s.lineHashes[file]; 1 <= d.Start.Line && d.Start.Line <= len(hashes) {
		prints["primaryLocationLineHash"] = hashes[d.Start.Line-1]
	}
	return prints
}

// lineHashes returns for each line the value that GitHub's upload action would compute:
// a polynomial hash of the 100 UTF-16 units from the line's start on, not counting spaces
// and tabs, and then how many lines so far have had that hash.
func lineHashes(lines []string) []string {
	const window, base, endOfFile = 100, 37, 0xffff
	var units []uint16
	var starts []int
	unspace := strings.NewReplacer(" ", "", "\t", "")
	for i, line := range lines {
		if i > 0 {
			units = append(units, '\n')
		}
		starts = append(starts, len(units))
		units = append(units, utf16.Encode([]rune(unspace.Replace(line)))...)
	}
	units = append(append(units, endOfFile), make([]uint16, window)...)

	var hashes []string
	seen := make(map[uint64]int)
	for _, start := range starts {
		var hash uint64
		for _, unit := range units[start : start+window] {
			hash = hash*base + uint64(unit)
		}
		seen[hash]++
		hashes = append(hashes, fmt.Sprintf("%x:%d", hash, seen[hash]))
	}
	return hashes
}
