package gocmd

// This file reads the user's overlay, and writes the one that takes its place.

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
)

// overlayFile is the format of the go command's -overlay.
type overlayFile struct {
	Replace map[string]string // an empty value deletes the file
}

func (j *job) readOverlay() error {
	j.overlay = map[string]string{}
	name := j.value("overlay")
	if name == "" {
		return nil
	}
	data, err := os.ReadFile(j.abs(name))
	if err != nil {
		return fmt.Errorf("-overlay: %w", err)
	}
	var file overlayFile
	if err := json.Unmarshal(data, &file); err != nil {
		return fmt.Errorf("-overlay: %s: %w", name, err)
	}
	for path, content := range file.Replace {
		j.overlay[j.abs(path)] = j.abs(content)
	}
	return nil
}

func (j *job) abs(name string) string {
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(j.dir, name)
}

// overlaid returns the content of the files that the user's overlay adds or replaces.
func (j *job) overlaid() (files map[string][]byte, err error) {
	files = map[string][]byte{}
	for path, content := range j.overlay {
		if content == "" {
			continue
		}
		if files[path], err = os.ReadFile(content); err != nil {
			return nil, fmt.Errorf("-overlay: %w", err)
		}
	}
	return files, nil
}

// writeOverlay stores the build's files in dir, and returns the name of the overlay that lists them.
func (j *job) writeOverlay(b *build, dir string) (string, error) {
	files := maps.Clone(b.Files)
	for base, content := range b.Support {
		files[filepath.Join(b.supportDir, base)] = content
	}
	overlay := overlayFile{maps.Clone(j.overlay)}
	for i, path := range slices.Sorted(maps.Keys(files)) {
		overlay.Replace[path] = filepath.Join(dir, fmt.Sprintf("%d-%s", i, filepath.Base(path)))
		if err := os.WriteFile(overlay.Replace[path], files[path], 0o666); err != nil {
			return "", err
		}
	}
	data, err := json.Marshal(overlay)
	if err != nil {
		return "", err
	}
	name := filepath.Join(dir, "overlay.json")
	return name, os.WriteFile(name, data, 0o666)
}
