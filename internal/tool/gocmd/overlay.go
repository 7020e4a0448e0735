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

// WriteOverlay stores files in dir, and returns the name of an overlay that
// adds them to the one in GOFLAGS. A file with nil content is deleted.
func WriteOverlay(dir string, files map[string][]byte) (name string, err error) {
	j, err := newJob("build", nil, Options{})
	if err != nil {
		return "", err
	}
	return j.writeOverlay(dir, files)
}

func (j *job) writeOverlay(dir string, files map[string][]byte) (string, error) {
	overlay := overlayFile{maps.Clone(j.overlay)}
	for i, path := range slices.Sorted(maps.Keys(files)) {
		if files[path] == nil {
			overlay.Replace[path] = ""
			continue
		}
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
