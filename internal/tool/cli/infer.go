package cli

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/go-aivet/aivet/internal/tool/atomicfile"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/diff"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/infer"
)

func setupInfer(fs *flag.FlagSet) func([]string) error {
	l := newLoader(fs, true)
	write := fs.Bool("w", false, "write the contracts into the files instead of printing a diff")
	return func(patterns []string) error {
		prog, err := l.load(patterns)
		if err != nil {
			return err
		}
		// Inference takes a while, so it works on a snapshot, and writes only over what it saw.
		before := make(map[string][]byte)
		for _, pkg := range prog.Roots() {
			for _, name := range pkg.GoFiles {
				if before[name], err = os.ReadFile(name); err != nil {
					return err
				}
			}
		}
		snapshot := cache.Sum(fmt.Sprintf("%q", before)) // a file may change before Remember reads it
		after, err := driver.Remember(prog, "infer "+snapshot.String(), func() (map[string][]byte, error) { return infer.Contracts(prog, before) })
		if err != nil {
			return err
		}
		for _, name := range slices.Sorted(maps.Keys(after)) {
			if *write {
				err = errors.Join(err, replaceUnchanged(name, before[name], after[name]))
			} else {
				fmt.Print(diff.Unified(shortName(name), string(before[name]), string(after[name])))
			}
		}
		return err
	}
}

func replaceUnchanged(name string, before, after []byte) error {
	now, err := os.ReadFile(name)
	if err != nil {
		return err
	}
	if !bytes.Equal(now, before) {
		return fmt.Errorf("%s changed during the run, and was left alone", name)
	}
	return atomicfile.Write(name, after)
}

// shortName names a file from the current directory, if it lies below it.
func shortName(name string) string {
	here, _ := os.Getwd() // Rel fails without it
	if rel, err := filepath.Rel(here, name); err == nil && filepath.IsLocal(rel) {
		return filepath.ToSlash(rel)
	}
	return name
}
