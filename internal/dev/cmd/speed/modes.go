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
	"strings"

	"golang.org/x/tools/go/packages"
)

// A contender is a tool in one state of its cache. The yardstick comes first, and each may build on the run before it.
type contender struct {
	name    string
	prepare func() (*exec.Cmd, error) // the next run, with what it needs in place
}

type bench struct {
	dir      string // for scratch files
	patterns []string
	edited   string // the package to edit
	cache    string // the directory that aivet or staticcheck now uses
}

func (b *bench) contenders(mode string) ([]contender, error) {
	list, ok := map[string]func() ([]contender, error){"standalone": b.standalone, "vet": b.coldVet, "edit": b.vetAfterEdit, "test": b.secondTest}[mode]
	if !ok {
		return nil, fmt.Errorf("unknown mode %q", mode)
	}
	const module = "github.com/go-aivet/aivet"
	build := exec.Command("go", "build", "-trimpath", "-o", b.dir, module+"/internal/dev/cmd/speed/floor", module+"/cmd/aivet")
	if out, err := build.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("%s: %w\n%s", build, err, out)
	}
	b.emptyCache()
	return list()
}

func (b *bench) tool(name string) string { return filepath.Join(b.dir, name) }

func (b *bench) emptyCache() { b.cache = filepath.Join(b.dir, "cache-"+rand.Text()) }

func (b *bench) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, slices.Concat(args, b.patterns)...)
	cmd.Env = append(os.Environ(), "AIVET_CACHE="+b.cache, "STATICCHECK_CACHE="+b.cache)
	return cmd
}

func (b *bench) standalone() ([]contender, error) {
	again := func(args ...string) func() (*exec.Cmd, error) {
		return func() (*exec.Cmd, error) { return b.command(args[0], args[1:]...), nil }
	}
	cold := func(args ...string) func() (*exec.Cmd, error) {
		return func() (*exec.Cmd, error) { b.emptyCache(); return again(args...)() }
	}
	aivet := b.tool("aivet")
	list := []contender{
		{"floor", again(b.tool("floor"), "-test=false")},
		{"aivet, cold", cold(aivet, "-test=false")},
		{"aivet, no change", again(aivet, "-test=false")},
		{"aivet, one edit", func() (*exec.Cmd, error) { return b.withEdit(b.command(aivet, "-test=false")) }},
		{"aivet -nil, cold", cold(aivet, "-test=false", "-nil")},
	}
	if _, err := exec.LookPath("staticcheck"); err != nil {
		log.Print("staticcheck is not on the PATH, and is left out")
		return list, nil
	}
	// Staticcheck reads the compiler's export data, which is no cost of its own.
	_, err := measure(b.command("go", "list", "-export", "-f="))
	return append(list,
		contender{"staticcheck, cold", cold("staticcheck", "-tests=false")},
		contender{"staticcheck, no change", again("staticcheck", "-tests=false")},
	), err
}

func (b *bench) vet(tool string) *exec.Cmd { return b.command("go", "vet", "-vettool="+tool) }

func (b *bench) underVet(prepare func(tool string) (*exec.Cmd, error)) (list []contender) {
	for _, name := range []string{"floor", "aivet"} {
		list = append(list, contender{name, func() (*exec.Cmd, error) { return prepare(b.tool(name)) }})
	}
	return list
}

// coldVet appends junk to each tool, whose hash is part of every key in go vet's cache.
func (b *bench) coldVet() ([]contender, error) {
	return b.underVet(func(tool string) (*exec.Cmd, error) {
		f, err := os.OpenFile(tool, os.O_WRONLY|os.O_APPEND, 0)
		if err != nil {
			return nil, err
		}
		_, err = f.WriteString(rand.Text())
		b.emptyCache()
		return b.vet(tool), errors.Join(err, f.Close())
	}), b.compileForVet()
}

// idleVariable, if set, makes this program a tool of go vet that does nothing.
const idleVariable = "AIVET_SPEED_IDLE"

// compileForVet has go vet compile what it needs, which is no tool's cost.
func (b *bench) compileForVet() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	cmd := b.vet(self)
	cmd.Env = append(cmd.Env, idleVariable+"=1")
	_, err = measure(cmd)
	return err
}

func serveIdly(request string) {
	fmt.Print(map[string]string{"-flags": "[]", "-V=full": "idle version 1"}[request])
}

func (b *bench) vetAfterEdit() ([]contender, error) {
	return b.underVet(func(tool string) (*exec.Cmd, error) {
		if _, err := measure(b.vet(tool)); err != nil {
			return nil, err
		}
		return b.withEdit(b.vet(tool))
	}), nil
}

func (b *bench) secondTest() (list []contender, err error) {
	for _, tool := range []string{"go", b.tool("aivet")} {
		list = append(list, contender{filepath.Base(tool) + " test", func() (*exec.Cmd, error) { return b.command(tool, "test"), nil }})
		if _, err := measure(b.command(tool, "test")); err != nil {
			return nil, err
		}
	}
	return list, nil
}

// withEdit has cmd see, through an overlay, a new line with no effect in one function.
func (b *bench) withEdit(cmd *exec.Cmd) (*exec.Cmd, error) {
	patterns := b.patterns
	if b.edited != "" {
		patterns = []string{b.edited}
	}
	name, offset, err := firstBody(patterns)
	if err != nil {
		return nil, err
	}
	src, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	edited, overlay := filepath.Join(b.dir, "edited.go"), filepath.Join(b.dir, "overlay.json")
	flags, err := exec.Command("go", "env", "GOFLAGS").Output()
	if err != nil {
		return nil, err
	}
	cmd.Env = append(cmd.Env, fmt.Sprintf("GOFLAGS=%s '-overlay=%s'", strings.TrimSpace(string(flags)), overlay))
	replacements, err := json.Marshal(struct{ Replace map[string]string }{map[string]string{name: edited}})
	return cmd, errors.Join(err,
		os.WriteFile(edited, fmt.Appendf(nil, "%s\n_ = %q; %s", src[:offset], rand.Text(), src[offset:]), 0o666),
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
