//go:build unix

package main

// This file times aivet's own passes directly. The difference from the floor
// understates them on small code, which aivet's driver loads more cheaply.

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// ownPasses is all that the analyzers do besides building SSA once. None of them calls another.
var ownPasses = []string{
	"passes/aispec.run", "internal/program/sites.Find", "passes/aiflow.analyze", "passes/aiflow.prepareSearch", "internal/tool/findings.run",
}

// ownSeconds returns the mean CPU time that some runs of aivet on a module spend in its own passes.
func ownSeconds(module, aivet string, runs int) (float64, error) {
	args := []string{"tool", "pprof", "-top", "-unit=ms", "-nodefraction=0", "-nodecount=0", aivet}
	for i := range runs {
		profile := filepath.Join(module, fmt.Sprint(i, ".prof"))
		if _, _, err := execute(module, aivet, "-cpuprofile", profile, "-test=false", "./..."); err != nil {
			return 0, err
		}
		args = append(args, profile)
	}
	table, err := exec.Command("go", args...).Output()
	if err != nil {
		return 0, fmt.Errorf("go tool pprof: %w", err)
	}
	total := 0.0
	for line := range strings.Lines(string(table)) {
		const cumulative, name = 3, 5
		columns := strings.Fields(line)
		if len(columns) > name && slices.Contains(ownPasses, strings.TrimPrefix(columns[name], "github.com/go-aivet/aivet/")) {
			ms, err := strconv.ParseFloat(strings.TrimSuffix(columns[cumulative], "ms"), 64)
			if err != nil {
				return 0, fmt.Errorf("go tool pprof printed %q: %w", line, err)
			}
			total += ms
		}
	}
	return total / 1000 / float64(runs), nil
}
