//go:build unix

package main

import (
	"cmp"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"golang.org/x/tools/go/packages"
)

// A contender is a tool in one mode. The floor comes first.
type contender struct {
	name    string
	prepare func() (*exec.Cmd, error) // the next run, with what it needs in place
}

type bench struct {
	dir      string // for scratch files
	patterns []string
}

func (b *bench) contenders(mode string) ([]contender, error) {
	prepare, ok := map[string]func(tool string) (*exec.Cmd, error){
		"standalone": b.standalone,
		"vet":        b.coldVet,
		"edit":       b.vetAfterEdit,
	}[mode]
	if !ok {
		return nil, fmt.Errorf("unknown mode %q", mode)
	}
	const module = "github.com/go-aivet/aivet"
	build := exec.Command("go", "build", "-o", b.dir, module+"/internal/dev/cmd/speed/floor", module+"/cmd/aivet")
	if out, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", build, err, out)
	}

	var list []contender
	for _, name := range []string{"floor", "aivet"} {
		list = append(list, contender{name, func() (*exec.Cmd, error) { return prepare(filepath.Join(b.dir, name)) }})
	}
	if mode != "standalone" {
		// Go vet compiles the packages first, which is no tool's cost.
		_, err := measure(b.vet(filepath.Join(b.dir, "floor")))
		return list, err
	}
	if _, err := exec.LookPath("staticcheck"); err != nil {
		log.Print("staticcheck is not on the PATH, and is left out")
		return list, nil
	}
	// Staticcheck reads the compiler's export data, which is no cost of its own either.
	_, err := measure(b.command("go", "list", "-export", "-f="))
	return append(list, contender{"staticcheck", b.staticcheck}), err
}

func (b *bench) command(name string, args ...string) *exec.Cmd {
	return exec.Command(name, slices.Concat(args, b.patterns)...)
}

func (b *bench) vet(tool string, flags ...string) *exec.Cmd {
	return b.command("go", append([]string{"vet", "-vettool=" + tool}, flags...)...)
}

func (b *bench) standalone(tool string) (*exec.Cmd, error) {
	return b.command(tool, "-test=false"), nil
}

func (b *bench) staticcheck() (*exec.Cmd, error) {
	cache, err := os.MkdirTemp(b.dir, "staticcheck")
	cmd := b.command("staticcheck", "-tests=false")
	cmd.Env = append(os.Environ(), "STATICCHECK_CACHE="+cache)
	return cmd, err
}

// coldVet appends junk to the tool, whose hash is part of every key in go vet's cache.
func (b *bench) coldVet(tool string) (*exec.Cmd, error) {
	f, err := os.OpenFile(tool, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return nil, err
	}
	_, err = f.WriteString(rand.Text())
	return b.vet(tool), errors.Join(err, f.Close())
}

// vetAfterEdit fills the cache, and then adds a statement with no effect to one function, in an overlay.
func (b *bench) vetAfterEdit(tool string) (*exec.Cmd, error) {
	if _, err := measure(b.vet(tool)); err != nil {
		return nil, err
	}
	name, offset, err := firstBody(b.patterns)
	if err != nil {
		return nil, err
	}
	src, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	edited, overlay := filepath.Join(b.dir, "edited.go"), filepath.Join(b.dir, "overlay.json")
	replacements, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{name: edited}})
	return b.vet(tool, "-overlay="+overlay), errors.Join(err,
		os.WriteFile(edited, fmt.Appendf(nil, "%s _ = %q; %s", src[:offset], rand.Text(), src[offset:]), 0o666),
		os.WriteFile(overlay, replacements, 0o666))
}

// firstBody finds the start of the first function body in the packages.
func firstBody(patterns []string) (file string, offset int, err error) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedCompiledGoFiles | packages.NeedSyntax}, patterns...)
	if err != nil {
		return "", 0, err
	}
	slices.SortFunc(pkgs, func(a, b *packages.Package) int { return cmp.Compare(a.PkgPath, b.PkgPath) })
	for _, pkg := range pkgs {
		for _, syntax := range pkg.Syntax {
			for _, decl := range syntax.Decls {
				if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil {
					at := pkg.Fset.PositionFor(fn.Body.Lbrace+1, false)
					return at.Filename, at.Offset, nil
				}
			}
		}
	}
	return "", 0, errors.New("the packages have no function to edit")
}
