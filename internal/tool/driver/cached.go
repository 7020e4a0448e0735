package driver

// This file lets a command keep its own results in the cache.

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/token"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/cache"
)

// Collect is [Program.Analyze] for a command that needs only a digest of each root.
// It returns the digests by package ID, and analyses no root whose digest is in the cache.
//
// A digest is stored by gob, so only its exported fields count. Its type names it in
// the cache: it must depend on nothing but the package, the options and the analyzers.
func Collect[T any](p *Program, analyzers []*analysis.Analyzer, digest func(*Package) T) ([]T, error) {
	var mu sync.Mutex
	var ids []string
	digests := make(map[string]T)
	add := func(n *node, value T) {
		mu.Lock()
		defer mu.Unlock()
		ids, digests[n.meta.ID] = append(ids, n.meta.ID), value
	}
	keyOf := func(n *node) cache.Hash {
		return cache.Sum(n.key.String(), n.meta.ID, reflect.TypeFor[T]().String(), fmt.Sprint(analyzers))
	}
	recall := func(n *node) bool {
		entry, ok := cache.Get[storedDigest[T]](p.cfg.Cache, keyOf(n))
		if !ok || p.hashFiles(entry.Mentions) != entry.MentionsHash {
			return false
		}
		add(n, entry.Digest)
		return true
	}
	err := p.walk(analyzers, recall, func(pkg *Package) {
		entry := storedDigest[T]{Digest: digest(pkg), Mentions: pkg.mentions()}
		entry.MentionsHash = p.hashFiles(entry.Mentions)
		cache.Put(p.cfg.Cache, keyOf(pkg.node), entry)
		add(pkg.node, entry.Digest)
	})
	var sorted []T
	for _, id := range slices.Sorted(slices.Values(ids)) {
		sorted = append(sorted, digests[id])
	}
	return sorted, err
}

// A storedDigest may point into other packages, as at the function whose contract a call breaks.
// Its key leaves out their positions, so it is valid only while those files stay as they were.
type storedDigest[T any] struct {
	Digest       T
	Mentions     []string
	MentionsHash cache.Hash
}

// mentions lists the files of other packages that the diagnostics point into.
func (pkg *Package) mentions() (names []string) {
	note := func(pos token.Pos) {
		if file := pkg.Fset.File(pos); file != nil && !slices.Contains(pkg.CompiledGoFiles, file.Name()) {
			names = append(names, file.Name())
		}
	}
	for _, d := range pkg.Diagnostics {
		note(d.Pos)
		for _, related := range d.Related {
			note(related.Pos)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (p *Program) hashFiles(names []string) cache.Hash {
	var parts []string
	for _, name := range names {
		content, _ := p.ReadFile(name) // a file that has gone differs from what it was
		sum := sha256.Sum256(content)
		parts = append(parts, string(sum[:]))
	}
	return cache.Sum(parts...)
}

// Remember returns what compute returned when the program's sources, its options and key were last
// as they are now, or else calls it. The result is stored by gob. An error is not stored.
func Remember[T any](p *Program, key string, compute func() (T, error)) (T, error) {
	if p.cfg.Cache == nil {
		return compute()
	}
	// Compute may change the options and the overlay for its own ends.
	options, overlay := p.Options, p.cfg.Overlay
	before, err := p.fingerprint()
	if err != nil {
		return compute() // which names the cause
	}
	full := cache.Sum(before.String(), reflect.TypeFor[T]().String(), key)
	if value, ok := cache.Get[T](p.cfg.Cache, full); ok {
		return value, nil
	}
	value, err := compute()
	unchanged := &Program{Options: options, cfg: Config{Overlay: overlay}, env: p.env, replaced: p.replaced, nodes: p.nodes}
	if after, _ := unchanged.fingerprint(); err == nil && after == before {
		cache.Put(p.cfg.Cache, full, value)
	}
	return value, err
}

// fingerprint covers the options, and every source file of every package.
func (p *Program) fingerprint() (cache.Hash, error) {
	parts := []string{p.env.GOOS, p.env.GOARCH, fmt.Sprintf("%#v", p.Options)}
	for _, n := range p.nodes {
		src, err := p.read(n.meta, nil)
		if err := cmp.Or(listError(n.meta), err); err != nil {
			return cache.Hash{}, err
		}
		parts = append(parts, n.meta.ID, fmt.Sprint(n.root), src.hash(n.meta).String())
	}
	return cache.Sum(parts...), nil
}
