// Package library is the one home of what aivet knows of the standard library.
//
// Each function is described once, in stdlib/*.spec: its contract, its effects, and how
// a search for failing inputs treats it. stdlib/README.md has the format.
// Every query is safe for concurrent use, and quick for a function of another module.
package library

import (
	"go/token"
	"go/types"
	"path"
	"reflect"
	"regexp/syntax"
	"slices"
	"strings"
)

// A Func describes a function, a method or an interface's method. The zero value says nothing.
// Parameters are counted from 0, with the receiver first.
type Func struct {
	Params, Results   []string // the names that the conditions use
	Requires, Ensures []string

	// Lenient says that a call whose precondition is merely unproved stays out of
	// the -strict list, which must not grow when aivet learns of a new precondition.
	Lenient bool

	// Supplements says that the postconditions add to what is inferred from the function's code.
	// Otherwise they say all that is worth knowing of its results.
	Supplements bool

	Pure     bool      // it may stand in a condition
	Input    bool      // what it returns, or fills in, comes from outside the program
	Printf   bool      // its first parameter is a format, and its result the text
	Callback *Callback // nil unless it passes indexes to the code that it is given
	Search   Search
	Seeks    Seek
	Hazard   Hazard

	effect       *Effect // nil if it is unknown
	synchronises bool    // it has no known effect, though it is pure
	inert        []int   // interface parameters whose methods it does not call

	constants []methodConstant // of its first result
	dialect   *syntax.Flags    // if it compiles a regular expression
	match     matchForm

	native  bool
	caveats []caveat
}

// Seek says where a function looks in its first argument, as a rule for its second.
type Seek uint8

const (
	SeeksNothing Seek = iota
	SeeksInside       // strings.Index
	SeeksPrefix       // strings.TrimPrefix
	SeeksSuffix       // strings.HasSuffix
	SeeksWhole        // bytes.Equal, strconv.Atoi
)

// A Hazard is what a call may do to the machine that it runs on. It completes a sentence, and is "" for none.
type Hazard string

const (
	ChangesFiles  Hazard = "changes files"
	StartsProcess Hazard = "starts a process"
	OpensSocket   Hazard = "opens a socket"
	CallsSystem   Hazard = "calls the system" // and so may do any of those
)

// A Pitfall is a way in which a result can disappoint a caller who does not test it.
type Pitfall uint8

const (
	Low         Pitfall = iota // a number is small or negative
	High                       // a number is large
	Short                      // a string or slice is short
	ShortPieces                // its elements are short
	Nil                        // a pointer, interface or function is nil, with no error to say so
)

type caveat struct {
	pitfall Pitfall
	result  int // or -1 for all
	text    string
}

// Caveat says when a result has the pitfall, as in "returns -1 when there is no match", or returns "".
func (f *Func) Caveat(p Pitfall, result int) string {
	for _, c := range f.caveats {
		if c.pitfall == p && (c.result < 0 || c.result == result) {
			return c.text
		}
	}
	return ""
}

// NeverReturns reports whether every call ends the program or the goroutine, or panics.
func (f *Func) NeverReturns() bool { return slices.Contains(f.Ensures, "false") }

// NeverNil reports whether the function has one result, which is not nil.
func (f *Func) NeverNil() bool {
	return len(f.Results) == 1 && slices.Contains(f.Ensures, f.Results[0]+" != nil")
}

// undescribed stands for every function that has no description.
var undescribed = new(Func)

// Of returns the description of fn, which may be nil. The result is never nil, and must not be changed.
func Of(fn *types.Func) *Func {
	if fn == nil || fn.Pkg() == nil {
		return undescribed
	}
	load := stdlib()[fn.Pkg().Path()]
	if load == nil {
		return undescribed
	}
	return load().find(localName(fn.Origin()))
}

// Named is like [Of], for a name in the form of [types.Func.FullName]:
// "strings.Index" or "(*regexp.Regexp).Match". Type arguments are ignored.
func Named(name string) *Func {
	pkgPath, local := splitName(name)
	if load := stdlib()[pkgPath]; load != nil {
		return load().find(local)
	}
	return undescribed
}

// splitName splits "(*regexp.Regexp).Match" into "regexp" and "Regexp.Match".
func splitName(name string) (pkgPath, local string) {
	method := ""
	if end := strings.LastIndex(name, ")."); strings.HasPrefix(name, "(") && end > 0 {
		name, method = strings.TrimPrefix(name[1:end], "*"), name[end+1:]
	}
	name, _, _ = strings.Cut(name, "[")
	method, _, _ = strings.Cut(method, "[")
	dot := strings.LastIndex(name, ".")
	return name[:max(dot, 0)], name[dot+1:] + method
}

// localName returns F or T.M.
func localName(fn *types.Func) string {
	recv := fn.Signature().Recv()
	if recv == nil {
		return fn.Name()
	}
	t := types.Unalias(recv.Type())
	if p, ok := t.(*types.Pointer); ok {
		t = types.Unalias(p.Elem())
	}
	if named, ok := t.(*types.Named); ok {
		return named.Obj().Name() + "." + fn.Name()
	}
	return ""
}

// A stdPackage holds the descriptions of one package.
type stdPackage struct {
	funcs    map[string]*Func // by F, T.M or pattern
	vars     map[string]*Var
	patterns []string // the longest first

	interpreted bool
	err         error // what is wrong with the text, for the tests to report
}

func (p *stdPackage) find(name string) *Func {
	if f := p.funcs[name]; f != nil {
		return f
	}
	if token.IsExported(name[strings.Index(name, ".")+1:]) {
		for _, pattern := range p.patterns {
			if matches(pattern, name) {
				return p.funcs[pattern]
			}
		}
	}
	return undescribed
}

// matches reports whether name fits a pattern in which * stands for any text without a dot.
func matches(pattern, name string) bool {
	ok, _ := path.Match(strings.Replace(pattern, ".", "/", 1), strings.Replace(name, ".", "/", 1))
	return ok
}

// Interpreted reports whether the code of a standard package is worth offering to the interpreter.
func Interpreted(pkgPath string) bool {
	load := stdlib()[pkgPath]
	return load != nil && load().interpreted
}

// Standard reports whether an import path lies in one of the standard library's trees.
func Standard(pkgPath string) bool {
	top, _, _ := strings.Cut(pkgPath, "/")
	return slices.Contains(standardTrees, top)
}

var standardTrees = strings.Fields(`archive bufio bytes cmp compress container context crypto database debug embed encoding
	errors expvar flag fmt go hash html image index internal io iter log maps math mime net os path plugin reflect regexp
	runtime slices sort strconv strings structs sync syscall testing text time unicode unique unsafe vendor weak`)

// Native returns the real function of that name, in the form of [types.Func.FullName],
// if an interpreter may call it. A method takes its receiver first.
func Native(name string) (reflect.Value, bool) {
	fn, ok := natives()[name]
	return fn, ok
}
