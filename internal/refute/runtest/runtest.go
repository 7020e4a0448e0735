// Package runtest lets a test interpret Go files that it also has compiled in, and compare the two.
package runtest

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"reflect"
	"runtime"
	"strconv"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/ssa/ssautil"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/stdlib"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/spec/library"
)

var sizes = types.SizesFor("gc", runtime.GOARCH)

// A Package is some files, with the libraries of their imports.
type Package struct {
	ssa     *ssa.Package
	files   []*ast.File
	annots  *annot.Set
	imports exact.Imports
}

// A loader treats packages as go vet does: each sees the export data and the encoded libraries of its direct imports.
type loader struct {
	fset      *token.FileSet
	packages  map[string]*packages.Package
	libraries map[string]*exact.Library
}

// Load loads the named files as one package.
func Load(filenames ...string) (*Package, error) {
	l := &loader{fset: token.NewFileSet(), packages: map[string]*packages.Package{}, libraries: map[string]*exact.Library{}}
	files, imports, err := l.parse(filenames)
	if err != nil {
		return nil, err
	}
	mode := packages.NeedName | packages.NeedCompiledGoFiles | packages.NeedImports | packages.NeedDeps | packages.NeedExportFile
	roots, err := packages.Load(&packages.Config{Mode: mode}, imports...)
	if err != nil {
		return nil, err
	}
	packages.Visit(roots, nil, func(p *packages.Package) {
		l.packages[strings.TrimPrefix(p.PkgPath, "vendor/")] = p
	})
	return l.build("example.com/programs", files, imports)
}

func (l *loader) parse(filenames []string) (files []*ast.File, imports []string, err error) {
	for _, name := range filenames {
		file, err := parser.ParseFile(l.fset, name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		files = append(files, file)
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value) // it was parsed
			imports = append(imports, path)
		}
	}
	return files, imports, nil
}

func (l *loader) build(path string, files []*ast.File, imports []string) (*Package, error) {
	p := &Package{files: files}
	for _, imported := range imports {
		lib, err := l.library(imported)
		if err != nil {
			return nil, err
		}
		if lib != nil {
			p.imports = append(p.imports, lib)
		}
	}
	exportData := func(path string) (io.ReadCloser, error) { return os.Open(l.packages[path].ExportFile) }
	conf := &types.Config{Importer: importer.ForCompiler(l.fset, "gc", exportData), Sizes: sizes}
	ssaPkg, info, err := ssautil.BuildPackage(conf, l.fset, types.NewPackage(path, ""), files, 0)
	if err != nil {
		return nil, err
	}
	p.ssa, p.annots = ssaPkg, annot.Read(&annot.Config{Fset: l.fset, Files: files, Pkg: ssaPkg.Pkg, Info: info, Sizes: sizes})
	if len(p.annots.Problems) > 0 {
		return nil, errors.New(p.annots.Problems[0].Message)
	}
	return p, nil
}

func (l *loader) library(path string) (*exact.Library, error) {
	if p := l.packages[path]; p == nil || library.Standard(p.PkgPath) && !library.Interpreted(p.PkgPath) {
		return nil, nil
	}
	if lib := l.libraries[path]; lib != nil {
		return lib, nil
	}
	files, imports, err := l.parse(l.packages[path].CompiledGoFiles)
	if err != nil {
		return nil, err
	}
	p, err := l.build(path, files, imports)
	if err != nil {
		return nil, err
	}
	encoded, err := exact.Export(p.ssa, files, sizes, p.annots, p.imports).GobEncode()
	if err != nil {
		return nil, err
	}
	l.libraries[path] = new(exact.Library)
	return l.libraries[path], l.libraries[path].GobDecode(encoded)
}

// Machine returns a new machine for the package, which watches every check.
func (p *Package) Machine() *stdlib.Machine {
	prog := exact.NewProgram(p.ssa, sizes, p.annots, p.imports)
	prog.SetOutside = exact.SetOutside(p.files)
	return stdlib.NewMachine(prog, func(token.Pos) bool { return true })
}

// NameOf returns the name in its file of a compiled function.
func NameOf[F any](fn F) string {
	name := runtime.FuncForPC(reflect.ValueOf(fn).Pointer()).Name()
	return name[strings.LastIndex(name, ".")+1:]
}

// Find returns the function of that name, and the name that m knows it by.
func Find(m *stdlib.Machine, name string) (*types.Func, string) {
	fn := m.Program().Types().Scope().Lookup(name).(*types.Func)
	return fn, m.Program().Name(fn, nil)
}

// Stops starts the ending of a run that has no result.
const Stops = "stops: "

// Interpreted says how a run of the named function ends: with the integer or string that it
// returns, with a panic, or with a stop. An ending that differs between variants is a stop.
func Interpreted(m *stdlib.Machine, name string, args func() []interp.Value) (ending string) {
	defer func() { m.Variant = 0 }()
	fn, name := Find(m, name)
	for variants := 1; m.Variant < variants; m.Variant++ {
		var this string
		out := m.Run(300_000, func() {
			switch v := m.Call(name, args()...); {
			case v.IsUnknown():
				m.Stop("an unknown result")
			case fn.Signature().Results().At(0).Type() == types.Typ[types.String]:
				this = v.Text()
			default:
				this = fmt.Sprint(v.Int())
			}
		})
		if n := len(out.Failures); n > 0 && out.Failures[n-1].Op != exact.Convert {
			this = panicOf(&out.Failures[n-1])
		} else if out.Stop.Why != "" {
			return Stops + out.Stop.Why
		}
		if m.Variant > 0 && this != ending {
			return Stops + "the variants differ"
		}
		ending, variants = this, max(variants, out.Variants)
	}
	return ending
}

// Each of these is a part of the runtime's message.
var (
	panicsByOp = map[exact.Op]string{
		exact.Index: "index out of range", exact.IndexAddr: "index out of range", exact.Slice: "slice bounds out of range",
		exact.ArrayPtr: "cannot convert slice", exact.MakeSlice: "makeslice", exact.Div: "divide by zero", exact.Rem: "divide by zero",
		exact.Shl: "negative shift", exact.Shr: "negative shift",
	}
	panicsBySide = map[exact.Side]string{exact.Nil: "nil pointer", exact.NilMap: "nil map", exact.WrongType: "interface conversion"}
)

// Breaks is the ending of a run in which an annotation is false.
const Breaks = "breaks an annotation"

func panicOf(f *interp.Failure) string {
	if f.Op == exact.Assert {
		return Breaks
	}
	if text, ok := panicsBySide[f.Side]; ok {
		return text
	}
	return panicsByOp[f.Op]
}

// Compiled is Interpreted for a compiled call.
func Compiled[T int | string](call func() T) (ending string) {
	defer func() {
		fault := recover()
		if fault == nil {
			return
		}
		ending = fmt.Sprint(fault)
		for _, text := range panicsByOp {
			if strings.Contains(ending, text) {
				ending = text
			}
		}
		for _, text := range panicsBySide {
			if strings.Contains(ending, text) {
				ending = text
			}
		}
	}()
	return fmt.Sprint(call())
}
