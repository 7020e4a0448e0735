// Package diff prints the difference between two texts in the unified format.
package diff

import (
	"fmt"
	"slices"
	"strings"
)

const contextLines = 3

// An edit keeps (' '), deletes ('-') or inserts ('+') one line.
type edit struct {
	op   byte
	line string
}

// Unified returns a patch that turns before into after, or "" if they are equal.
func Unified(name, before, after string) string {
	if before == after {
		return ""
	}
	edits := shortestScript(slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after)))
	shown := make([]bool, len(edits))
	for i, e := range edits {
		if e.op != ' ' {
			for j := max(i-contextLines, 0); j < min(i+contextLines+1, len(edits)); j++ {
				shown[j] = true
			}
		}
	}

	var out strings.Builder
	fmt.Fprintf(&out, "--- %s\n+++ %s\n", name, name)
	oldLines, newLines := 0, 0 // before the run
	for start, end := 0, 0; start < len(edits); start = end {
		for end < len(edits) && shown[end] == shown[start] {
			end++
		}
		run := edits[start:end]
		oldCount, newCount := countExcept(run, '+'), countExcept(run, '-')
		if shown[start] {
			// An empty range is named by the line before it.
			fmt.Fprintf(&out, "@@ -%d,%d +%d,%d @@\n", oldLines+min(oldCount, 1), oldCount, newLines+min(newCount, 1), newCount)
			for _, e := range run {
				out.WriteString(string(e.op) + e.line)
				if !strings.HasSuffix(e.line, "\n") {
					out.WriteString("\n\\ No newline at end of file\n")
				}
			}
		}
		oldLines, newLines = oldLines+oldCount, newLines+newCount
	}
	return out.String()
}

func countExcept(edits []edit, op byte) int {
	n := 0
	for _, e := range edits {
		if e.op != op {
			n++
		}
	}
	return n
}

// A path is a way through the first x lines of one text, and the first x-k of the other, on diagonal k.
type path struct {
	x    int
	op   byte // the last deletion or insertion, after which only equal lines follow
	prev *path
}

// shortestScript is Myers's greedy algorithm: with each further edit, it
// finds the path that gets furthest along each diagonal.
func shortestScript(a, b []string) []edit {
	furthest := map[int]*path{1: {}}
	for d := 0; ; d++ {
		for k := -d; k <= d; k += 2 {
			var p *path
			if above, below := furthest[k+1], furthest[k-1]; k == -d || k != d && below.x < above.x {
				p = &path{above.x, '+', above}
			} else {
				p = &path{below.x + 1, '-', below}
			}
			for p.x < len(a) && p.x-k < len(b) && a[p.x] == b[p.x-k] {
				p.x++
			}
			if p.x >= len(a) && p.x-k >= len(b) {
				return p.script(a, b)
			}
			furthest[k] = p
		}
	}
}

func (p *path) script(a, b []string) []edit {
	var steps []*path
	for ; p.prev != nil; p = p.prev {
		steps = append(steps, p)
	}
	slices.Reverse(steps)
	var edits []edit
	x, y := 0, 0
	for i, step := range steps {
		switch {
		case i == 0: // the way in is no edit
		case step.op == '+':
			edits, y = append(edits, edit{'+', b[y]}), y+1
		default:
			edits, x = append(edits, edit{'-', a[x]}), x+1
		}
		for ; x < step.x; x, y = x+1, y+1 {
			edits = append(edits, edit{' ', a[x]})
		}
	}
	return edits
}
