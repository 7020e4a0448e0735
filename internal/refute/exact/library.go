package exact

// This file chooses what a package offers its importers.
//
// go vet shows a package only the facts of its direct imports. So a Library is
// linked like a program: it has all that the package's API leads to, its own or not.

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A Library holds the code that an importer of a package can run.
type Library struct {
	symbols []*symbol // sorted by name
	encoded []byte    // from GobDecode; many libraries are never looked into
	decode  sync.Once
}

// A symbol is an encoded function or declaration, or the list of a package's imports.
type symbol struct {
	name string
	refs []string // the symbols that it needs
	data string
}

// The name of a symbol that is not a function starts with one of these.
const (
	typeSymbol    = "type "
	packageSymbol = "package "
)

// Imports holds the libraries of a package's direct imports.
type Imports []*Library

func (imports Imports) find(name string) *symbol {
	for _, lib := range imports {
		lib.decode.Do(func() {
			if lib.encoded != nil {
				lib.symbols = decodeSymbols(lib.encoded)
			}
		})
		if i, ok := slices.BinarySearchFunc(lib.symbols, name, func(s *symbol, name string) int { return cmp.Compare(s.name, name) }); ok {
			return lib.symbols[i]
		}
	}
	return nil
}

// GobEncode implements gob.GobEncoder.
func (lib *Library) GobEncode() ([]byte, error) {
	if lib.encoded != nil {
		return lib.encoded, nil
	}
	return encodeSymbols(lib.symbols)
}

// GobDecode implements gob.GobDecoder.
func (lib *Library) GobDecode(data []byte) error {
	lib.encoded = slices.Clone(data)
	return nil
}

const (
	maxExportedSize = 500_000   // SSA instructions in one function
	maxLibrarySize  = 2_000_000 // bytes, before they are compressed
)

// Export returns the library of pkg, or nil if it has nothing to offer.
func Export(pkg *ssa.Package, files []*ast.File, sizes types.Sizes, annots *annot.Set, imports Imports) *Library {
	path := pkg.Pkg.Path()
	if pkg.Pkg.Name() == "main" || library.Standard(path) && !library.Interpreted(path) {
		return nil
	}
	l := &linker{Program: NewProgram(pkg, sizes, annots, imports), seen: map[string]bool{}}
	l.SetOutside = SetOutside(files)
	l.addAPI()

	// Nearer symbols come first, so it is the farthest that a full library lacks.
	lib, room := new(Library), maxLibrarySize
	for ; len(l.queue) > 0; l.queue = l.queue[1:] {
		name := l.queue[0]
		essential := strings.HasPrefix(name, packageSymbol)
		if room <= 0 && !essential {
			continue
		}
		if s := l.symbol(name); s != nil {
			lib.symbols, room = append(lib.symbols, s), room-len(s.data)
			for _, ref := range s.refs {
				l.add(ref)
			}
		}
	}
	slices.SortFunc(lib.symbols, func(a, b *symbol) int { return cmp.Compare(a.name, b.name) })
	return lib
}

// A linker finds the symbols of a library.
type linker struct {
	*Program
	queue []string
	seen  map[string]bool
}

func (l *linker) add(name string) {
	if !l.seen[name] {
		l.seen[name], l.queue = true, append(l.queue, name)
	}
}

func (l *linker) addAPI() {
	if path := l.pkg.Pkg.Path(); !library.Standard(path) {
		l.add(packageSymbol + path)
	}
	scope := l.pkg.Pkg.Scope()
	for _, name := range scope.Names() {
		obj := scope.Lookup(name)
		if !obj.Exported() {
			continue
		}
		switch obj := obj.(type) {
		case *types.Func:
			l.add(l.Name(obj, nil))
		case *types.Var:
			l.add(InitOf(l.pkg.Pkg.Path()))
		}
		namesIn(l.key(obj.Type()), func(name string) { l.add(typeSymbol + name) })
	}
}

// symbol returns the named symbol, or nil.
func (l *linker) symbol(name string) *symbol {
	s := &symbol{name: name}
	if typeName, ok := strings.CutPrefix(name, typeSymbol); ok && l.declared[typeName] != nil {
		l.describeType(s, typeName)
	} else if name == packageSymbol+l.pkg.Pkg.Path() {
		s.refs = []string{InitOf(l.pkg.Pkg.Path())}
		for _, imported := range l.pkg.Pkg.Imports() {
			if !library.Standard(imported.Path()) && imported != types.Unsafe {
				s.refs = append(s.refs, packageSymbol+imported.Path())
			}
		}
	} else if b, ok := l.bodies[name]; !ok {
		return l.imports.find(name)
	} else if Size(b.fn) <= maxExportedSize {
		l.describeFunc(s, l.translate(name, b))
	} else {
		return nil
	}
	slices.Sort(s.refs)
	s.refs = slices.Compact(s.refs)
	return s
}

func (s *symbol) needTypesIn(key string) {
	namesIn(key, func(name string) { s.refs = append(s.refs, typeSymbol+name) })
}

func (l *linker) describeType(s *symbol, name string) {
	decl := l.declaration(name)
	s.data = encodeDeclaration(decl)
	s.needTypesIn(decl.underlying)
	for _, method := range decl.methods {
		s.needTypesIn(method.signature)
	}
	for method := range l.declared[name].Type().(*types.Named).Methods() {
		s.refs = append(s.refs, l.Name(method, nil))
	}
}

func (l *linker) describeFunc(s *symbol, f *Func) {
	s.data = encodeFunc(f)
	for _, t := range f.Types {
		s.needTypesIn(t.Key)
	}
	for _, c := range f.Consts {
		if c.Kind == FuncConst {
			origin, typeArgs := SplitInstance(c.Text)
			s.refs = append(s.refs, origin)
			s.needTypesIn(strings.Join(typeArgs, ","))
		}
	}
	for i := range f.Code {
		if in := &f.Code[i]; in.Op == Global {
			s.refs = append(s.refs, InitOf(PackageOf(f.Consts[^in.X].Text)))
		}
	}
}
