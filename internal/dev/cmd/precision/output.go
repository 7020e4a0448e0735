package main

import (
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// lists holds the values of -list.
var lists = map[string]func(*site) bool{
	"":         func(*site) bool { return false },
	"open":     func(s *site) bool { return !s.byAivet() },
	"compiler": func(s *site) bool { return s.byCompiler && !s.byAivet() },
	"aivet":    func(s *site) bool { return s.byAivet() && !s.byCompiler },
}

// sample picks n sites and keeps their order. Zero means all.
func sample(sites []*site, n int, seed uint64) (chosen []*site) {
	if n <= 0 || n >= len(sites) {
		return sites
	}
	indices := rand.New(rand.NewPCG(seed, 0)).Perm(len(sites))[:n]
	slices.Sort(indices)
	for _, i := range indices {
		chosen = append(chosen, sites[i])
	}
	return chosen
}

// writeSites prints each site and its source line, with a mark before the bracket.
func writeSites(out io.Writer, sites []*site) error {
	var lines []string
	for i, s := range sites {
		if i == 0 || s.file != sites[i-1].file {
			text, err := os.ReadFile(s.file)
			if err != nil {
				return err
			}
			lines = strings.Split(string(text), "\n")
		}
		line := lines[s.line-1]
		fmt.Fprintf(out, "%s: %s\n\t%s\n", s.position, describe(s), strings.TrimSpace(line[:s.col-1]+"‸"+line[s.col-1:]))
	}
	return nil
}

func describe(s *site) string {
	v := s.verdict
	if v == nil {
		return "not in aivet's report"
	}
	text := v.Func + " " + string(v.Status)
	for _, part := range [][2]string{{"reason", v.Reason}, {"needs", strings.Join(v.Needs, ", ")}, {"known", v.Known}} {
		if part[1] != "" {
			text += "; " + part[0] + " " + part[1]
		}
	}
	return text
}

func writeTable(out io.Writer, sites []*site, totalOnly bool) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(w, "package\tsites\taivet\tcompiler\taivet alone\tcompiler alone")
	for rest := sites; len(rest) > 0 && !totalOnly; {
		n := slices.IndexFunc(rest, func(s *site) bool { return s.pkg != rest[0].pkg })
		if n < 0 {
			n = len(rest)
		}
		writeRow(w, rest[0].pkg, rest[:n])
		rest = rest[n:]
	}
	writeRow(w, "total", sites)
	return w.Flush()
}

// writeNilTable sets two counts side by side. They are not of the same places: the compiler
// also checks each step of a path, and takes no receiver to be non-nil.
func writeNilTable(out io.Writer, proved map[verdict.Kind]share, removed share) error {
	w := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	row := func(name string, s share) {
		fmt.Fprintf(w, "%s\t%d of %d (%.1f%%)\n", name, s.some, s.total, 100*float64(s.some)/float64(max(s.total, 1)))
	}
	fmt.Fprintln(w)
	for _, kind := range []verdict.Kind{verdict.Nil, verdict.NilMap, verdict.Type} {
		row(fmt.Sprintf("%s sites that aivet proves", kind), proved[kind])
	}
	row("nil checks that the compiler removes", removed)
	return w.Flush()
}

func writeRow(w io.Writer, name string, sites []*site) {
	fmt.Fprintf(w, "%s\t%d", name, len(sites))
	for _, counts := range []func(*site) bool{(*site).byAivet, func(s *site) bool { return s.byCompiler }, lists["aivet"], lists["compiler"]} {
		n := 0
		for _, s := range sites {
			if counts(s) {
				n++
			}
		}
		fmt.Fprintf(w, "\t%d (%.1f%%)", n, 100*float64(n)/float64(len(sites)))
	}
	fmt.Fprintln(w)
}
