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

// checksKept returns the positions where the compiler, with inlining off, leaves a bounds check.
func checksKept(cfg config) (map[position]bool, error) {
	dir, err := filepath.Abs(cfg.dir)
	if err != nil {
		return nil, err
	}
	cmd := exec.Command("go", "build", "-o", os.DevNull, "-gcflags=-l -d=ssa/check_bce/debug=1")
	cmd.Args, cmd.Dir = append(cmd.Args, cfg.patterns...), dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", cmd, err, keptCheck.ReplaceAll(out, nil))
	}
	kept := make(map[position]bool)
	for _, m := range keptCheck.FindAllStringSubmatch(string(out), -1) {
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

type verdicts map[position]*report.Site

func (v verdicts) add(s *report.Site) {
	if s.Kind == verdict.Index || s.Kind == verdict.Slice {
		v[position{s.File, s.Line, s.Col}] = s
	}
}

func aivetVerdicts(cfg config) (verdicts, error) {
	if cfg.report != "" {
		return readReport(cfg.report)
	}
	prog, err := driver.Load(driver.Config{Dir: cfg.dir, Options: cfg.options}, cfg.patterns...)
	if err != nil {
		return nil, err
	}
	// This is aivet report less the search for witnesses, which proves nothing.
	prog.Options.Detail = true
	v := make(verdicts)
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
		return nil, err
	}
	defer f.Close()
	v := make(verdicts)
	for lines := json.NewDecoder(f); lines.More(); {
		s := new(report.Site)
		if err := lines.Decode(s); err != nil {
			return nil, fmt.Errorf("%s is not the output of aivet report -json: %w", name, err)
		}
		v.add(s)
	}
	return v, nil
}
