// Package plant builds aivet with a fault in it, to show that a check of its soundness can fail.
// The fault reaches the compiler through an overlay, so the product holds none.
package plant

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const module = "github.com/go-aivet/aivet"

// A Fault replaces Old, which must occur exactly once in File, with New.
type Fault struct {
	Name     string
	File     string // relative to the module's root, with slashes
	Old, New string
}

// Build compiles a command, such as cmd/aivet, into dir, and returns the name of the executable.
// The zero Fault builds the real one. The working directory must be within the module.
func Build(dir, command string, f Fault) (exe string, err error) {
	exe = filepath.Join(dir, filepath.Base(command)+".exe")
	args := []string{"build", "-trimpath", "-ldflags=-s -w", "-o", exe}
	if f.File != "" {
		overlay, err := f.writeOverlay(dir)
		if err != nil {
			return "", fmt.Errorf("planting %q: %w", f.Name, err)
		}
		args = append(args, "-overlay", overlay)
	}
	if out, err := exec.Command("go", append(args, module+"/"+command)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("building %s: %w\n%s", command, err, out)
	}
	return exe, nil
}

// Apply returns the text of the fault's file with the fault in it, given the root of the module.
func (f Fault) Apply(root string) ([]byte, error) {
	source, err := os.ReadFile(filepath.Join(root, filepath.FromSlash(f.File)))
	if err != nil {
		return nil, err
	}
	if n := strings.Count(string(source), f.Old); n != 1 {
		return nil, fmt.Errorf("%s has %q %d times, not once", f.File, f.Old, n)
	}
	return []byte(strings.Replace(string(source), f.Old, f.New, 1)), nil
}

func (f Fault) writeOverlay(dir string) (string, error) {
	root, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", module).Output()
	if err != nil {
		return "", fmt.Errorf("finding aivet's source: %w", err)
	}
	source, err := f.Apply(strings.TrimSpace(string(root)))
	if err != nil {
		return "", err
	}
	name := filepath.Join(strings.TrimSpace(string(root)), filepath.FromSlash(f.File))
	changed, overlay := filepath.Join(dir, "planted.go"), filepath.Join(dir, "overlay.json")
	if err := os.WriteFile(changed, source, 0o666); err != nil {
		return "", err
	}
	data, err := json.Marshal(map[string]map[string]string{"Replace": {name: changed}})
	if err != nil {
		return "", err
	}
	return overlay, os.WriteFile(overlay, data, 0o666)
}
