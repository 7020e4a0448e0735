package driver_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/tool/cache"
	"github.com/go-aivet/aivet/internal/tool/driver"
)

// A cachedModule is the module chain, and a cache of its own.
type cachedModule struct {
	*testing.T
	dir, cacheDir string
}

func newCachedModule(t *testing.T) cachedModule {
	return cachedModule{t, testmod.Write(t, chain), t.TempDir()}
}

func (m cachedModule) load() *driver.Program {
	prog, err := driver.Load(driver.Config{Dir: m.dir, Cache: cache.Open(m.cacheDir)}, "./top")
	if err != nil {
		m.Fatal(err)
	}
	return prog
}

// run returns the messages of the top package, and how many packages were analysed.
func (m cachedModule) run(prog *driver.Program) ([]string, int32) {
	echo, runs := newEcho()
	digests, err := driver.Collect(prog, echo, func(pkg *driver.Package) (lines []string) {
		for _, d := range pkg.Diagnostics {
			for _, related := range d.Related {
				d.Message += fmt.Sprint(" at line ", pkg.Fset.Position(related.Pos).Line)
			}
			lines = append(lines, d.Message)
		}
		return lines
	})
	if err != nil || len(digests) != 1 {
		m.Errorf("got %v and error %v", digests, err)
		return nil, 0
	}
	return digests[0], runs.Load()
}

func (m cachedModule) expect(wantRuns int32, want ...string) {
	m.Helper()
	got, runs := m.run(m.load())
	if expect(m.T, got, want...); runs != wantRuns {
		m.Errorf("analysed %d packages, want %d", runs, wantRuns)
	}
}

func (m cachedModule) edit(pkg, old, new string) {
	name := filepath.Join(m.dir, pkg, pkg+".go")
	src, err := os.ReadFile(name)
	if err != nil || !strings.Contains(string(src), old) {
		m.Fatalf("no %s in %s: %v", old, name, err)
	}
	if err := os.WriteFile(name, []byte(strings.Replace(string(src), old, new, 1)), 0o666); err != nil {
		m.Fatal(err)
	}
}

func (m cachedModule) entries() []string {
	names, _ := filepath.Glob(filepath.Join(m.cacheDir, "??", "*"))
	if len(names) == 0 {
		m.Fatal("the cache is empty")
	}
	return names
}

var unedited = []string{"sees [M Mid]", "mid function at line 6", "low method at line 6"}

func TestCacheRedoesOnlyWhatAnEditAffects(t *testing.T) {
	m := newCachedModule(t)
	m.expect(3, unedited...)
	m.expect(0, unedited...)

	m.edit("top", "mid.Mid().M()", "mid.Mid().M(); return")
	m.expect(1, unedited...)
	m.edit("low", "func Low() {}", "func Low() {\n\n}")
	m.expect(2, unedited...) // not mid, though top points into the file
	m.edit("mid", "return hidden()", "return 0")
	m.expect(2, unedited...)

	m.edit("mid", "// mid function", "// edited\n//")
	m.expect(2, unedited[0], "edited at line 7", unedited[2])
	m.edit("low", "// low method", "// far")
	m.expect(3, unedited[0], "edited at line 7", "far at line 6")
}

func TestDamagedCacheChangesNoResult(t *testing.T) {
	m := newCachedModule(t)
	m.expect(3, unedited...)
	for _, damage := range []func([]byte) []byte{
		func(data []byte) []byte { return data[:len(data)/2] }, // as a killed run or a full disk leaves it
		func(data []byte) []byte { data[len(data)/2] ^= 1; return data },
	} {
		for _, name := range m.entries() {
			data, _ := os.ReadFile(name)
			if err := os.WriteFile(name, damage(data), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		m.expect(3, unedited...)
		m.expect(0, unedited...)
	}

	// No user can read or write a file where a directory stands.
	for _, name := range m.entries() {
		os.Remove(name)
		os.Mkdir(name, 0o777)
	}
	m.expect(3, unedited...)
	m.cacheDir = filepath.Join(m.dir, "go.mod", "cache")
	m.expect(3, unedited...)
}

func TestConcurrentRunsShareACache(t *testing.T) {
	m := newCachedModule(t)
	var wg sync.WaitGroup
	for _, prog := range []*driver.Program{m.load(), m.load(), m.load()} {
		wg.Go(func() {
			got, _ := m.run(prog)
			expect(t, got, unedited...)
		})
	}
	wg.Wait()
	m.expect(0, unedited...)
}

func TestOldEntriesAreTrimmed(t *testing.T) {
	m := newCachedModule(t)
	old := filepath.Join(m.cacheDir, "00", "00-d")
	os.Mkdir(filepath.Dir(old), 0o777)
	os.WriteFile(old, nil, 0o666)
	if err := os.Chtimes(old, time.Time{}, time.Now().AddDate(0, 0, -6)); err != nil {
		t.Fatal(err)
	}
	m.expect(3, unedited...)
	if _, err := os.Stat(old); err == nil {
		t.Error("an entry that was last used six days ago is still there")
	}
}

func TestRememberFollowsSourcesOptionsAndKey(t *testing.T) {
	m := newCachedModule(t)
	computed := 0
	remember := func(prog *driver.Program, key string, want int) {
		t.Helper()
		if got, err := driver.Remember(prog, key, func() (int, error) { computed++; return computed, nil }); got != want || err != nil {
			t.Errorf("got result %d and error %v, want %d", got, err, want)
		}
	}
	prog := m.load()
	remember(prog, "a", 1)
	remember(prog, "b", 2)
	remember(m.load(), "a", 1)
	prog.Options.Strict = true
	remember(prog, "a", 3)
	m.edit("low", "func Low() {}", "func Low() { }")
	remember(prog, "a", 4)
}

func TestOverlayInGOFLAGS(t *testing.T) {
	dir := testmod.Write(t, chain+`-- my overlay.json --
{"Replace": {"mid/mid.go": "mid.txt", "top/broken.go": ""}}
-- mid.txt --
package mid

import "example.com/m/low"

// replaced
func Mid() low.T { return 0 }
-- top/broken.go --
package top

var _ = missing
`)
	echo, _ := newEcho()
	for _, own := range []map[string][]byte{nil, {filepath.Join(dir, "top", "more.go"): []byte("package top")}} {
		cfg := driver.Config{Dir: dir, Env: append(os.Environ(), `GOFLAGS=-trimpath '--overlay=my overlay.json'`), Overlay: own}
		pkgs, err := driver.Run(cfg, echo, "./top")
		if err != nil {
			t.Fatal(err)
		}
		expect(t, messages(pkgs[0]), "sees [M Mid]", "replaced", "low method")
	}
}
