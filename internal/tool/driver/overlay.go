package driver

// This file reads source as the go command would, through the -overlay flag of GOFLAGS.

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// goEnv is what the go command says about itself. Asking it covers "go env -w" too.
type goEnv struct{ GOFLAGS, GOOS, GOARCH string }

func (cfg Config) goEnv() (env goEnv, err error) {
	cmd := exec.Command("go", "env", "-json", "GOFLAGS", "GOOS", "GOARCH")
	cmd.Dir, cmd.Env = cfg.Dir, cfg.Env
	out, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return env, errors.New(oneLine(string(exit.Stderr)))
	} else if err != nil {
		return env, err
	}
	return env, json.Unmarshal(out, &env)
}

// goFlag matches one word of GOFLAGS, which may stand in quotes.
var goFlag = regexp.MustCompile(`"[^"]*"|'[^']*'|\S+`)

// replacements maps the absolute name of a file to that of the file that stands for it, or to "" if it counts as deleted.
type replacements map[string]string

// userOverlay reads the file that the last -overlay flag names.
func (cfg Config) userOverlay(env goEnv) (replacements, error) {
	var name string
	for _, word := range slices.Concat(goFlag.FindAllString(env.GOFLAGS, -1), cfg.BuildFlags) {
		if value, ok := strings.CutPrefix(strings.TrimLeft(strings.Trim(word, `"'`), "-"), "overlay="); ok {
			name = value
		}
	}
	if name == "" {
		return nil, nil
	}
	dir, err := filepath.Abs(cfg.Dir)
	if err != nil {
		return nil, err
	}
	absolute := func(name string) string {
		if name == "" {
			return ""
		} else if filepath.IsAbs(name) {
			return filepath.Clean(name)
		}
		return filepath.Join(dir, name)
	}
	data, err := os.ReadFile(absolute(name))
	if err != nil {
		return nil, fmt.Errorf("-overlay: %w", err)
	}
	var file struct{ Replace map[string]string }
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, fmt.Errorf("-overlay: %s: %w", name, err)
	}
	replaced := make(replacements)
	for from, to := range file.Replace {
		replaced[absolute(from)] = absolute(to)
	}
	return replaced, nil
}

// under returns an overlay for go/packages, whose own -overlay flag would override the user's.
func (r replacements) under(overlay map[string][]byte) (map[string][]byte, error) {
	if len(overlay) == 0 {
		return nil, nil
	}
	merged := make(map[string][]byte)
	for name, actual := range r {
		content := []byte("//go:build ignore\n\npackage ignored\n") // it cannot delete a file
		if actual != "" {
			var err error
			if content, err = os.ReadFile(actual); err != nil {
				return nil, err
			}
		}
		merged[name] = content
	}
	maps.Copy(merged, overlay)
	return merged, nil
}

// ReadAnalysed is ReadFile for a command that means to edit the file.
// It fails if the file's package has changed since it was analysed.
func (p *Program) ReadAnalysed(name string) ([]byte, error) {
	for _, n := range p.nodes {
		if n.done && slices.Contains(n.meta.CompiledGoFiles, name) {
			src, err := p.readAgain(n)
			return src[name], err
		}
	}
	return nil, fmt.Errorf("%s was not analysed", name)
}

// ReadFile returns the content that the analysis takes a file to have.
func (p *Program) ReadFile(name string) ([]byte, error) {
	if src, ok := p.cfg.Overlay[name]; ok {
		return bytes.Clone(src), nil
	}
	if actual := p.replaced[name]; actual != "" {
		name = actual
	}
	return os.ReadFile(name)
}
