package fuzz

// This file reads a panic's stack trace, and finds the site that failed.

import (
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/instrument"
)

// A trace is a panic.
type trace struct {
	message string
	frames  []frame // from the one that panicked, outwards
	async   bool    // it is in a goroutine that the code started
}

type frame struct {
	fn string
	place
}

func slashed(name string) string { return filepath.ToSlash(name) }

var (
	panicLine  = regexp.MustCompile(`(?m)^panic: (.*?)( \[recovered.*\])?$`)
	ownCreator = regexp.MustCompile(`^(testing|\S*/harness)\.`)
	frameText  = regexp.MustCompile(`(?m)^(\S.*)\(.*\)\n\t(.+):(\d+)(?: \+0x.*)?$`)
)

// parseTrace returns nil if the output has no panic.
func parseTrace(output string) *trace {
	at := panicLine.FindStringSubmatchIndex(output)
	if at == nil {
		return nil
	}
	t := &trace{message: output[at[2]:at[3]]}
	_, stack, _ := strings.Cut(output[at[0]:], "\ngoroutine ")
	stack, _, _ = strings.Cut(stack, "\n\n")
	stack, creator, _ := strings.Cut(stack, "\ncreated by ")
	t.async = creator != "" && !ownCreator.MatchString(creator)
	for _, m := range frameText.FindAllStringSubmatch(stack, -1) {
		line, _ := strconv.Atoi(m[3]) // the pattern has only digits there
		if t.frames = append(t.frames, frame{m[1], place{file: m[2], line: line}}); m[1] == "panic" {
			t.frames = nil // what is above handled the panic, and may have raised it again
		}
	}
	for len(t.frames) > 0 && isRuntime(t.frames[0].fn) {
		t.frames = t.frames[1:]
	}
	return t
}

func isRuntime(fn string) bool {
	return strings.HasPrefix(fn, "runtime.") || strings.HasPrefix(fn, "internal/runtime/")
}

// faults has the runtime's words for each kind of site.
var faults = []struct {
	words string
	kind  verdict.Kind
}{
	{"runtime error: index out of range", verdict.Index},
	{"runtime error: cannot convert slice", verdict.Index},
	{"runtime error: slice bounds out of range", verdict.Slice},
	{"runtime error: integer divide by zero", verdict.Divide},
	{"runtime error: negative shift amount", verdict.Shift},
	{"runtime error: makeslice", verdict.Make},
	{"runtime error: invalid memory address", verdict.Nil},
	{"assignment to entry in nil map", verdict.NilMap},
	{"interface conversion", verdict.Type},
}

// kind returns "" for an explicit panic.
func (t *trace) kind() verdict.Kind {
	for _, fault := range faults {
		if strings.HasPrefix(t.message, fault.words) {
			return fault.kind
		}
	}
	return ""
}

// contractMessage matches the start of a failed run-time test, with the place of its annotation.
var contractMessage = regexp.MustCompile(`^aivet: ([^:]+):(\d+): `)

func (t *trace) isContract() bool { return contractMessage.MatchString(t.message) }

// locate returns the site that failed, and the index of its frame. Where a line has several, it prefers those in failing.
// It returns nil for an explicit panic, a precondition that the input itself breaks, and a fault in other code.
func (table *siteTable) locate(t *trace, failing []int) (*site, int) {
	first := slices.IndexFunc(t.frames, func(f frame) bool { return table.files[f.file] != nil })
	if first < 0 {
		return nil, 0
	}
	at := t.frames[first].place
	switch {
	case t.isContract() && strings.Contains(t.message, instrument.PreconditionMark):
		for i := first; i < len(t.frames); i++ {
			if s := table.pick(t.frames[i].place, verdict.Call, failing); s != nil && !s.Duty.Builtin {
				return s, i
			}
		}
		return nil, 0
	case t.isContract():
		m := contractMessage.FindStringSubmatch(t.message)
		line, _ := strconv.Atoi(m[2]) // the pattern has only digits there
		return table.pick(place{file: path.Join(path.Dir(at.file), m[1]), line: line}, verdict.Assert, nil), first
	case first > 0: // in a library, whose precondition the call did not meet
		if s := table.pick(at, verdict.Call, failing); s != nil && s.Status.Open() {
			return s, first
		}
		return nil, 0
	case t.kind() == "":
		return nil, 0
	}
	if s := table.pick(at, t.kind(), failing); s != nil {
		return s, 0
	}
	return table.improvise(at, t.kind()), 0
}

func (table *siteTable) pick(line place, kind verdict.Kind, failing []int) (best *site) {
	likelihood := func(s *site) int {
		switch {
		case s == nil:
			return 0
		case slices.Contains(failing, s.id):
			return 3
		case s.Status.Open():
			return 2
		}
		return 1
	}
	for _, s := range table.byLine[line] {
		if s.Kind == kind && likelihood(s) > likelihood(best) {
			best = s
		}
	}
	return best
}

// improvise adds a site for a fault on a line that has none of its kind. The site of
// a nil receiver is at the call, for one, while the panic is in the method.
func (table *siteTable) improvise(line place, kind verdict.Kind) *site {
	pkg := table.files[line.file]
	var in *verdict.Func
	var pos token.Pos
	for _, fn := range pkg.Verdicts().Funcs { // the innermost is the last
		if fn.Syntax == nil {
			continue
		}
		from, to := placeOf(pkg.Fset, fn.Syntax.Pos()), placeOf(pkg.Fset, fn.Syntax.End())
		if file := pkg.Fset.File(fn.Pos); from.file == line.file && from.line <= line.line && line.line <= min(to.line, file.LineCount()) {
			in, pos = fn, max(file.LineStart(line.line), fn.Pos)
		}
	}
	if in == nil {
		return nil
	}
	s := newSite(pkg, &verdict.Site{Kind: kind, Pos: pos, Func: in, Status: verdict.Unknown})
	table.byLine[line] = append(table.byLine[line], s)
	return s
}
