package cli

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/rogpeppe/go-internal/lockedfile"

	"github.com/go-aivet/aivet/internal/tool/atomicfile"
	"github.com/go-aivet/aivet/internal/tool/baseline"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/report"
	"github.com/go-aivet/aivet/passes"
)

func setupBaseline(fs *flag.FlagSet) func([]string) error {
	l := newLoader(fs, true)
	return func(patterns []string) error {
		prog, err := l.load(patterns)
		if err != nil {
			return err
		}
		if _, err := readBaselines(prog); err != nil { // to write over a damaged file would lose entries
			return err
		}
		found, err := report.Check(prog, passes.All)
		if err != nil {
			return err
		}
		files := baselineFiles(prog)
		if outside := files[""]; outside != nil {
			return fmt.Errorf("%s is not in a main module, so there is no go.mod to put %s beside", outside[0], baseline.FileName)
		}
		for _, name := range slices.Sorted(maps.Keys(files)) {
			paths := make(map[string]bool)
			for _, path := range files[name] {
				paths[path] = true
				if l.tests { // its last external test may have gone
					paths[path+"_test"] = true
				}
			}
			if err := updateBaseline(name, paths, found); err != nil {
				return err
			}
		}
		// A malformed annotation cannot be accepted: its author believes that it is in force.
		toSay := slices.DeleteFunc(slices.Clone(found), func(d report.Diagnostic) bool { return d.Entry != baseline.Entry{} })
		return append(toSay, found.Internal()...).WriteText(os.Stderr, prog.ReadFile, -1)
	}
}

// updateBaseline replaces, in the named file, the entries of the packages with the given paths.
func updateBaseline(name string, paths map[string]bool, found report.Diagnostics) error {
	// Another run may be at work on other packages. The lock is kept out of the user's tree.
	if unlock, err := lockedfile.MutexAt(filepath.Join(os.TempDir(), "aivet-"+cache.Sum(name).String()[:16]+".lock")).Lock(); err == nil {
		defer unlock()
	}
	old, err := baseline.Read(name)
	if err != nil {
		return err
	}
	counts := make(baseline.Counts)
	for entry, count := range old {
		if !paths[entry.Package] {
			counts[entry] = count
		}
	}
	for _, d := range found {
		if paths[d.Entry.Package] {
			counts[d.Entry]++
		}
	}
	if err := atomicfile.Write(name, counts.Format()); err != nil {
		return err
	}
	total, added, dropped := 0, 0, 0
	for entry, count := range counts {
		total, added = total+count, added+max(count-old[entry], 0)
	}
	for entry, count := range old {
		dropped += max(count-counts[entry], 0)
	}
	fmt.Printf("%s: %d accepted (%d new, %d dropped)\n", report.ShortName(name), total, added, dropped)
	return nil
}

// baselineFiles returns the paths of the root packages by the name of their baseline, which is "" outside the main modules.
func baselineFiles(prog *driver.Program) map[string][]string {
	files := make(map[string][]string)
	for _, pkg := range prog.Roots() {
		name := ""
		if pkg.Module != nil && pkg.Module.Main {
			name = filepath.Join(pkg.Module.Dir, baseline.FileName)
		}
		files[name] = append(files[name], pkg.PkgPath)
	}
	return files
}

// readBaselines returns what the baselines of the root packages accept.
func readBaselines(prog *driver.Program) (baseline.Counts, error) {
	all, files := make(baseline.Counts), baselineFiles(prog)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		counts, err := baseline.Read(name)
		if err != nil {
			return nil, err
		}
		maps.Copy(all, counts)
	}
	return all, nil
}
