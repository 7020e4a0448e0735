package main

// This file counts verdicts, and how many of them the runs put to the test.

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/go-aivet/aivet/internal/dev/oracle"
)

type tally struct {
	out      io.Writer
	failFast bool

	funcs, wrong int
	gaveUp       int // sites that are unknown for a stated reason
	crashed      int // those whose reason is an internal error
	rows         map[string]*row
}

// A row counts the sites of one kind.
type row struct {
	closed, closedPassed int // proved or unreachable
	open, openFailed     int
}

func (t *tally) add(s *oracle.Site) {
	if s.Wrong() {
		t.wrong++
		fmt.Fprintln(t.out, s)
	}
	if s.Reason != "" {
		t.gaveUp++
	}
	if strings.Contains(s.Reason, "internal error") {
		t.crashed++
		fmt.Fprintln(t.out, s, "because of an", s.Reason)
	}
	if s.Note != "" {
		return
	}
	kind := string(s.Kind)
	if s.OfType {
		kind = "type invariant"
	}
	for _, name := range []string{kind, "all"} {
		if t.rows[name] == nil {
			t.rows[name] = new(row)
		}
		if r := t.rows[name]; s.Status.Open() {
			r.open++
			r.openFailed += count(s.FailedOn != "")
		} else {
			r.closed++
			r.closedPassed += count(s.Passed)
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}

func (t *tally) write() error {
	w := tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "kind\tproved or unreachable\tseen to pass\topen\tseen to fail")
	for _, kind := range slices.Sorted(maps.Keys(t.rows)) {
		r := t.rows[kind]
		fmt.Fprintf(w, "%s\t%d\t%d\t%d\t%d\n", kind, r.closed, r.closedPassed, r.open, r.openFailed)
	}
	fmt.Fprintf(w, "%d random functions, %d sites given up on, %d wrong verdicts\n", t.funcs, t.gaveUp, t.wrong)
	return w.Flush()
}
