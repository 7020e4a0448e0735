package vet

// This file keeps the facts of other people's packages in aivet's own cache too.
//
// The tool's version differs between modules, and changes with a baseline. Each time, the
// go command asks again for the facts of the whole standard library, which have not changed.

import (
	"crypto/sha256"
	"fmt"
	"go/build"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/go-aivet/aivet/internal/tool/cache"
)

// factsThrough writes a dependency's facts, from the cache if they are there.
func factsThrough(c *cache.Cache, unit *unitchecker.Config, args []string) error {
	key, err := keyOf(unit, args[:len(args)-1])
	if err != nil {
		return err
	}
	if facts, ok := c.Bytes(key); ok {
		return os.WriteFile(unit.VetxOutput, facts, 0o666)
	}

	// The unitchecker exits when it is done, so it needs a process of its own.
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := exec.Command(self, args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), cache.Variable+"=off"), os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", unit.ImportPath, err)
	}
	facts, err := os.ReadFile(unit.VetxOutput)
	if after, _ := keyOf(unit, args[:len(args)-1]); err == nil && after == key { // no file was edited meanwhile
		c.PutBytes(key, facts)
		c.Trim()
	}
	return err
}

// keyOf covers all that the analysis of a unit reads.
func keyOf(unit *unitchecker.Config, flags []string) (cache.Hash, error) {
	parts := []string{
		"vet", unit.ImportPath, unit.Dir, unit.GoVersion, unit.ModulePath, unit.ModuleVersion,
		build.Default.GOOS, build.Default.GOARCH, fmt.Sprintf("%q %q", flags, unit.ImportMap),
	}
	add := func(label, name string) error {
		content, err := os.ReadFile(name)
		sum := sha256.Sum256(content)
		parts = append(parts, label, string(sum[:]))
		return err
	}
	for _, name := range slices.Concat(unit.GoFiles, unit.NonGoFiles) {
		if err := add(filepath.Base(name), name); err != nil { // what cgo generates is in a new directory each time
			return cache.Hash{}, err
		}
	}
	for _, path := range slices.Sorted(maps.Keys(unit.PackageVetx)) {
		if err := add(path, unit.PackageVetx[path]); err != nil {
			return cache.Hash{}, err
		}
	}
	return cache.Sum(parts...), nil
}
