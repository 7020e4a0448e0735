package gocmd

// This file sums up an audit from the log that its programs wrote.

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/instrument"
)

// An outcome is what the log says about the tests, by ID.
type outcome struct {
	reached         map[int]bool
	broken, excused map[int]string // the first message of each
}

// readLog reads the format of instrument/rt/audit.go.
func readLog(name string, tests int) (*outcome, error) {
	data, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	o := &outcome{map[int]bool{}, map[int]string{}, map[int]string{}}
	for line := range strings.Lines(string(data)) {
		number, message, _ := strings.Cut(strings.TrimSpace(line[1:]), " ")
		id, err := strconv.Atoi(number)
		if err != nil || id < 0 || id >= tests {
			return nil, fmt.Errorf("the audit's log is damaged: %q", line)
		}
		o.reached[id] = true
		if messages := map[byte]map[int]string{'!': o.broken, '?': o.excused}[line[0]]; messages != nil && messages[id] == "" {
			messages[id] = strings.TrimPrefix(message, "aivet: ")
		}
	}
	return o, nil
}

// summarize lists what was broken, counts the promises, and reports whether any was broken.
func (j *job) summarize(w io.Writer, b *Build, log string) (broken bool, err error) {
	o, err := readLog(log, len(b.Tests))
	if err != nil {
		return false, err
	}
	list := func(heading string, messages map[int]string) {
		for _, id := range slices.Sorted(maps.Keys(messages)) {
			// A message names its file without the directory.
			fmt.Fprintf(w, "aivet: %s: %s\n\ttested at %s\n", heading, messages[id], j.shorten(b.Tests[id].Pos.String()))
		}
	}
	list("broken assumption", o.excused)
	list("broken promise", o.broken)

	type count struct{ compiled, exercised int }
	var total count
	classes := map[string]count{}
	for id, test := range b.Tests {
		if test.Kind == instrument.Check {
			continue
		}
		c := classes[test.Class]
		c.compiled++
		total.compiled++
		if o.reached[id] {
			c.exercised++
			total.exercised++
		}
		classes[test.Class] = c
	}
	for _, class := range slices.Sorted(maps.Keys(classes)) {
		fmt.Fprintf(w, "aivet: audit: %s: %d compiled in, %d exercised\n", class, classes[class].compiled, classes[class].exercised)
	}
	if b.LeftOut > 0 {
		fmt.Fprintf(w, "aivet: audit: %d left out, where a test could change what the program does\n", b.LeftOut)
	}
	fmt.Fprintf(w, "aivet: audit: %d promises compiled in, %d exercised, %d broken\n", total.compiled, total.exercised, len(o.broken))
	return len(o.broken) > 0, nil
}
