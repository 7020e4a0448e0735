package driver

// This file stores what importers need of a package, and loads it again.
//
// Only facts are stored. The types come from checking the package's declarations
// anew, and only if some importer must be analysed. That is slower than reading export
// data, but gives the very objects and positions of a run with no cache.

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"go/ast"
	"io"
	"maps"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/types/objectpath"

	"github.com/go-aivet/aivet/internal/tool/cache"
)

// A summary is the cache's entry for a package.
//
// Its hashes go into the keys of other packages. They leave out function bodies and
// positions, so an edit to a body reaches no other package unless it changes a fact.
type summary struct {
	Facts []byte // a []storedFact

	Direct   cache.Hash // of all that an importer can see
	Indirect cache.Hash // of what the importers of an importer can see
}

type storedFact struct {
	Object objectpath.Path // empty for a fact about the package
	Fact   analysis.Fact
}

// registerFacts lets gob encode the analyzers' facts. Gob numbers types as it first
// meets them, so it is shown them in a fixed order, which keeps the bytes the same in every run.
func registerFacts(analyzers []*analysis.Analyzer) {
	for _, a := range analyzers {
		for _, fact := range a.FactTypes {
			gob.Register(fact)
			gob.NewEncoder(io.Discard).Encode([]storedFact{{Fact: fact}}) // summarize reports any error
		}
	}
}

// summarize describes a package that has just been analysed.
func summarize(n *node, pkg *packages.Package, src sources) (*summary, error) {
	var near, far []storedFact // by how far they travel
	var paths objectpath.Encoder
	for key, fact := range n.facts {
		stored := storedFact{Fact: fact}
		if key.object != nil {
			var err error
			if stored.Object, err = paths.For(key.object); err != nil {
				continue // no importer can name the object
			}
		}
		if travelsFar(key.object) {
			far = append(far, stored)
		} else if key.object == nil || key.object.Exported() {
			near = append(near, stored)
		}
	}

	var data bytes.Buffer
	var ends []int
	encoder := gob.NewEncoder(&data)
	for _, facts := range [][]storedFact{far, near} {
		slices.SortFunc(facts, func(a, b storedFact) int {
			return cmp.Or(cmp.Compare(a.Object, b.Object), cmp.Compare(reflect.TypeOf(a.Fact).String(), reflect.TypeOf(b.Fact).String()))
		})
		if err := encoder.Encode(facts); err != nil {
			return nil, fmt.Errorf("%s: internal error: %w", pkg.PkgPath, err)
		}
		ends = append(ends, data.Len())
	}
	s := &summary{Facts: data.Bytes()}
	parts := []string{pkg.PkgPath, declarations(pkg, src).String(), string(s.Facts[:ends[0]])}
	for _, imported := range n.sortedImports() {
		parts = append(parts, imported.summary.Indirect.String())
	}
	s.Indirect = cache.Sum(parts...)
	s.Direct = cache.Sum(s.Indirect.String(), string(s.Facts[ends[0]:]))
	return s, nil
}

// declarations returns the hash of a package's source, less the bodies of its functions.
func declarations(pkg *packages.Package, src sources) cache.Hash {
	h := sha256.New()
	for i, file := range pkg.Syntax {
		text, from := src[pkg.CompiledGoFiles[i]], 0
		for _, decl := range file.Decls {
			if fn, ok := decl.(*ast.FuncDecl); ok && fn.Body != nil {
				h.Write(text[from : fn.Body.Lbrace-file.FileStart+1])
				from = int(fn.Body.Rbrace - file.FileStart)
			}
		}
		h.Write(text[from:])
		h.Write([]byte{0})
	}
	return cache.Hash(h.Sum(nil))
}

func (n *node) sortedImports() (list []*node) {
	for _, path := range slices.Sorted(maps.Keys(n.imports)) {
		list = append(list, n.imports[path])
	}
	return list
}

// loadImports gives types and facts to those of a package's dependencies that came from the cache.
func (p *Program) loadImports(n *node) error {
	imports := n.sortedImports()
	errs := make([]error, len(imports))
	var wg sync.WaitGroup
	for i, imported := range imports {
		if load := imported.load; load != nil {
			wg.Go(func() { errs[i] = load() })
		}
	}
	wg.Wait()
	return cmp.Or(errs...)
}

// restore gives n its types, and the facts of its summary.
func (p *Program) restore(n *node) error {
	if err := p.loadImports(n); err != nil {
		return err
	}
	p.restoring <- struct{}{}
	defer func() { <-p.restoring }()
	src, err := p.readAgain(n)
	if err != nil {
		return err
	}
	pkg, err := p.typeCheck(n, src, false)
	if err != nil {
		return err
	}

	n.facts = make(map[factKey]analysis.Fact)
	decoder := gob.NewDecoder(bytes.NewReader(n.summary.Facts))
	for range 2 { // those that travel far, and the others
		var facts []storedFact
		if err := decoder.Decode(&facts); err != nil {
			return fmt.Errorf("%s: internal error: %w", pkg.PkgPath, err)
		}
		for _, stored := range facts {
			key := factKey{kind: reflect.TypeOf(stored.Fact)}
			if stored.Object != "" {
				if key.object, err = objectpath.Object(pkg.Types, stored.Object); err != nil {
					return fmt.Errorf("%s: internal error: %w", pkg.PkgPath, err)
				}
			}
			n.facts[key] = stored.Fact
		}
	}
	p.setTypes(n, pkg.Types)
	return nil
}
