package main

// This file asks the compiler and aivet what they prove.

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/report"
	"github.com/go-aivet/aivet/passes/aiflow"
)

var keptCheck = regexp.MustCompile(`(?m)^(.+):(\d+):(\d+): Found Is\w*InBounds$`)

var nilCheck = regexp.MustCompile(`(?m)^.+\.go:\d+:\d+: (removed|generated) nil check$`)

// compile returns what the compiler, with inlining off, says of its checks.
func compile(cfg config) (string, error) {
	flags := "-gcflags=-l -d=ssa/check_bce/debug=1"
	if cfg.options.Nil {
		// The late pass proves nothing: it leaves a check to the fault of the next load.
		flags += ",nil,ssa/late_nilcheck/off"
	}
	cmd := exec.Command("go", "build", "-o", os.DevNull, flags)
	cmd.Args, cmd.Dir = append(cmd.Args, cfg.patterns...), cfg.dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, nilCheck.ReplaceAll(keptCheck.ReplaceAll(out, nil), nil))
	}
	return string(out), nil
}

// A share is some of a total.
type share struct{ some, total int }

func (s share) plus(counts bool) share {
	if s.total++; counts {
		s.some++
	}
	return s
}

// nilChecks returns the share of its nil checks that the compiler removes, leaving out its own wrappers.
func nilChecks(remarks string) (removed share) {
	for _, m := range nilCheck.FindAllStringSubmatch(remarks, -1) {
		removed = removed.plus(m[1] == "removed")
	}
	return removed
}

// checksKept returns the positions where the compiler leaves a bounds check.
func checksKept(cfg config, remarks string) (map[position]bool, error) {
	dir, err := filepath.Abs(cfg.dir)
	if err != nil {
		return nil, err
	}
	kept := make(map[position]bool)
	for _, m := range keptCheck.FindAllStringSubmatch(remarks, -1) {
		at := position{file: m[1]}
		if !filepath.IsAbs(at.file) {
			at.file = filepath.Join(dir, at.file)
		}
		at.line, _ = strconv.Atoi(m[2])
		at.col, _ = strconv.Atoi(m[3])
		kept[at] = true
	}
	return kept, nil
}

type verdicts struct {
	bounds map[position]*report.Site
	nils   map[verdict.Kind]share // of sites that are proved
}

func newVerdicts() verdicts {
	return verdicts{map[position]*report.Site{}, map[verdict.Kind]share{}}
}

func (v verdicts) add(s *report.Site) {
	if s.Kind == verdict.Index || s.Kind == verdict.Slice {
		v.bounds[position{s.File, s.Line, s.Col}] = s
	} else if s.Kind.IsNil() {
		v.nils[s.Kind] = v.nils[s.Kind].plus(!s.Status.Open())
	}
}

func aivetVerdicts(cfg config) (verdicts, error) {
	if cfg.report != "" {
		return readReport(cfg.report)
	}
	prog, err := driver.Load(driver.Config{Dir: cfg.dir, Options: cfg.options}, cfg.patterns...)
	if err != nil {
		return verdicts{}, err
	}
	// This is aivet report less the search for witnesses, which proves nothing.
	prog.Options.Detail = true
	v := newVerdicts()
	return v, prog.Analyze([]*analysis.Analyzer{aiflow.Analyzer}, func(pkg *driver.Package) {
		for _, s := range pkg.Verdicts().Sites {
			at := pkg.Fset.Position(s.Pos)
			v.add(&report.Site{
				File: at.Filename, Line: at.Line, Col: at.Column, Func: s.Func.Name,
				Kind: s.Kind, Status: s.Status, Reason: s.Reason, Needs: s.Needs, Known: verdict.Join(s.Known),
			})
		}
	})
}

func readReport(name string) (verdicts, error) {
	f, err := os.Open(name)
	if err != nil {
		return verdicts{}, err
	}
	defer f.Close()
	v := newVerdicts()
	for lines := json.NewDecoder(f); lines.More(); {
		s := new(report.Site)
		if err := lines.Decode(s); err != nil {
			return verdicts{}, fmt.Errorf("%s is not the output of aivet report -json: %w", name, err)
		}
		v.add(s)
	}
	return v, nil
}
