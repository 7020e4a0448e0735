package fuzz

// This file decides how the values of each type are built: only in ways that its package provides for.

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
)

// A shape is a [harness.Shape] in the making. One that is Made and has no makers cannot be built.
type shape struct {
	id   int
	typ  types.Type
	name string // "" if the type cannot be named

	kind      harness.Kind
	size      int
	makers    []*op // each gives the value as its first result
	constants []harness.Constant
	elems     []*shape

	standard bool // it has one of standardMakers
	rank     int  // as for an op
}

func (c *catalog) newShape(t types.Type) *shape {
	s := &shape{id: len(c.shapes), typ: t, name: c.typeName(t)}
	c.shapes = append(c.shapes, s)
	return s
}

func (s *shape) add(o *op) {
	if o != nil && !slices.Contains(s.makers, o) {
		s.makers = append(s.makers, o)
	}
}

func (c *catalog) shapeOf(t types.Type) *shape {
	if s, ok := c.byType.At(t).(*shape); ok {
		return s
	}
	s := c.newShape(t)
	c.byType.Set(t, s)
	if s.name == "" || c.fillStandard(s) || c.fillEnum(s) {
		return s
	}
	if types.IsInterface(t) {
		c.fillInterface(s)
		return s
	}
	if c.fillConstructed(s); s.makers == nil {
		c.fillByStructure(s)
	}
	return s
}

// listOf returns the shape of a slice that is built from its elements, even if they are bytes.
func (c *catalog) listOf(t types.Type) *shape {
	if s := c.shapeOf(t); s.kind == harness.List {
		return s
	}
	s := c.newShape(t)
	s.kind, s.elems = harness.List, []*shape{c.shapeOf(t.Underlying().(*types.Slice).Elem())}
	return s
}

func (c *catalog) fillByStructure(s *shape) {
	switch t := s.typ.Underlying().(type) {
	case *types.Basic:
		s.kind, s.size = basicKind(t)
	case *types.Slice:
		if types.Identical(t.Elem(), types.Typ[types.Byte]) {
			s.kind = harness.Text
		} else {
			s.kind, s.elems = harness.List, []*shape{c.shapeOf(t.Elem())}
		}
	case *types.Signature:
		s.kind = harness.Callback
		for _, result := range resultTypes(t) {
			s.elems = append(s.elems, c.shapeOf(result))
		}
	case *types.Array:
		s.add(c.template(s.typ, valueForm, s.name+"{}"))
	case *types.Map:
		s.add(c.template(s.typ, valueForm, s.name+"{}"))
		s.add(c.template(s.typ, valueForm, s.name+"{%s: %s}", c.shapeOf(t.Key()), c.shapeOf(t.Elem())))
	case *types.Struct:
		s.add(c.literal(s.typ, s.typ, ""))
	case *types.Pointer:
		if _, isStruct := t.Elem().Underlying().(*types.Struct); isStruct {
			s.add(c.literal(s.typ, t.Elem(), "&"))
		} else {
			s.add(c.template(s.typ, addressForm, "&%s", c.shapeOf(t.Elem())))
		}
	}
}

// basicKind keeps the types that serve as positions and sizes small and positive:
// any other argument would be the caller's mistake.
func basicKind(t *types.Basic) (kind harness.Kind, size int) {
	switch {
	case t.Info()&types.IsBoolean != 0:
		return harness.Bool, 0
	case t.Info()&types.IsString != 0:
		return harness.Text, 0
	case t.Info()&types.IsComplex != 0:
		return harness.Made, 0
	case t.Name() == "rune":
		return harness.Rune, 0
	case t.Kind() == types.Int8:
		return harness.Bool, 0 // 0 or 1, which is all that surely fits
	}
	if size := map[types.BasicKind]int{types.Uint8: 1, types.Uint16: 2}[t.Kind()]; size > 0 {
		return harness.Bits, size
	}
	return harness.Count, 0
}

// literal returns a struct literal of a type that needs no constructor, or nil.
// It sets the switches, and in a struct without methods, which holds options, also texts and numbers.
func (c *catalog) literal(gives, t types.Type, prefix string) *op {
	named := construct.Named(t)
	if named != nil && (c.isStandard(named.Obj().Pkg()) || c.needsConstructor(named)) {
		return nil
	}
	holdsOptions := c.ssa.MethodSets.MethodSet(types.NewPointer(t)).Len() == 0
	o := &op{results: []types.Type{gives}, form: literalForm}
	var fields []string
	for field := range t.Underlying().(*types.Struct).Fields() {
		basic, _ := field.Type().Underlying().(*types.Basic)
		if field.Exported() && basic != nil && (holdsOptions || basic.Kind() == types.Bool) && c.shapeOf(field.Type()).kind != harness.Made {
			fields, o.params = append(fields, field.Name()), append(o.params, param{shape: c.shapeOf(field.Type())})
			c.filled[field.Origin()] = true
		}
	}
	name := prefix + c.typeName(t)
	o.spell = func(args []string) string {
		var set []string
		for i, arg := range args {
			if arg != "false" && arg != "0" && arg != `""` {
				set = append(set, fields[i]+": "+arg)
			}
		}
		return name + "{" + commas(set) + "}"
	}
	return c.intern(o)
}

func (c *catalog) needsConstructor(t *types.Named) bool {
	return slices.ContainsFunc(c.producersOf(t.Obj().Pkg()), func(p construct.Producer) bool { return p.Makes(t) && isFunc(p) }) ||
		slices.ContainsFunc(slices.Collect(t.Methods()), construct.IsInitialiser)
}

func isFunc(p construct.Producer) bool {
	_, ok := p.Object.(*types.Func)
	return ok
}

func (c *catalog) producersOf(pkg *types.Package) []construct.Producer {
	if _, known := c.producers[pkg]; !known && !c.isStandard(pkg) {
		c.producers[pkg] = construct.Producers(pkg)
	}
	return c.producers[pkg]
}

// maxForeign limits the ways to make a value that are taken from another package.
const maxForeign = 12

// produce adds the producers that are wanted, from this package and the one that declares t.
// It takes methods only if there is no function, since they seldom give anything on a new object.
func (c *catalog) produce(s *shape, t *types.Named, wanted func(construct.Producer) bool) {
	hasFunction, foreign := false, 0
	for _, pkg := range slices.Compact([]*types.Package{t.Obj().Pkg(), c.home.Types}) {
		for _, p := range c.producersOf(pkg) {
			if !p.Exported() || !wanted(p) || p.Transforms(t) || p.IsMethod() && hasFunction || pkg != c.home.Types && foreign == maxForeign {
				continue
			}
			if o := c.producer(p, s.typ); o != nil {
				s.add(o)
				hasFunction = hasFunction || isFunc(p) && !p.IsMethod()
				foreign++
			}
		}
	}
}

// producer returns an op that gets a t from p, or nil.
func (c *catalog) producer(p construct.Producer, t types.Type) *op {
	var o *op
	switch fn, ok := p.Object.(*types.Func); {
	case !c.canImport(p.Pkg().Path()):
	case !ok:
		return c.template(t, variableForm, c.object(p.Object))
	case p.IsMethod():
		o = c.method(c.shapeOf(types.NewPointer(construct.Named(fn.Signature().Recv().Type()))), fn)
	default:
		o = c.function(fn, slices.Collect(construct.Named(t).TypeArgs().Types()))
	}
	if o == nil || !types.AssignableTo(o.results[0], t) {
		return nil
	}
	o.results[0] = t
	return c.intern(o)
}

// fillConstructed finds the constructors of a named type, or of a pointer to one.
func (c *catalog) fillConstructed(s *shape) {
	named := construct.Named(s.typ)
	if named == nil {
		return
	}
	pointer, isPointer := types.Unalias(s.typ).(*types.Pointer)
	givesPointer := func(p construct.Producer) bool {
		_, ok := types.Unalias(p.Gives).(*types.Pointer)
		return ok
	}
	c.produce(s, named, func(p construct.Producer) bool { return p.Makes(named) && givesPointer(p) == isPointer })
	onlyShared := !slices.ContainsFunc(s.makers, func(o *op) bool { return o.form != variableForm })
	otherWay := slices.ContainsFunc(c.producersOf(named.Obj().Pkg()), func(p construct.Producer) bool {
		return p.Exported() && p.Makes(named) && givesPointer(p) != isPointer && isFunc(p)
	})
	_, isStruct := named.Underlying().(*types.Struct)
	switch {
	case otherWay && isPointer:
		s.add(c.template(s.typ, addressForm, "&%s", c.shapeOf(pointer.Elem())))
	case otherWay && onlyShared:
		s.add(c.template(s.typ, valueForm, "*%s", c.shapeOf(types.NewPointer(s.typ))))
	case isStruct && onlyShared:
		c.fillByStructure(s)
	}
	c.addConfigured(s)
}

// addConfigured adds the objects of this type that tests build.
func (c *catalog) addConfigured(s *shape) {
	for _, e := range c.examples.objects {
		if types.Identical(e.results[0], s.typ) {
			s.add(c.example(e, s.typ))
		}
	}
}

func (c *catalog) fillInterface(s *shape) {
	iface, named := s.typ.Underlying().(*types.Interface), construct.Named(s.typ)
	if iface.Empty() || named == nil {
		return
	}
	c.produce(s, named, func(p construct.Producer) bool {
		hidden := !construct.Named(p.Gives).Obj().Exported() || !isFunc(p)
		return p.Makes(named) || hidden && types.AssignableTo(p.Gives, s.typ)
	})
	c.addConfigured(s)
	for _, pkg := range slices.Compact([]*types.Package{c.home.Types, named.Obj().Pkg()}) {
		for _, t := range c.exportedTypes(pkg) {
			pointer := types.NewPointer(t)
			if types.Implements(pointer, iface) && (pkg == c.home.Types || len(s.makers) < maxForeign) {
				s.add(c.template(s.typ, valueForm, "%s", c.shapeOf(pointer)))
			}
		}
	}
}

// exportedTypes instantiates those that are generic.
func (c *catalog) exportedTypes(pkg *types.Package) (list []types.Type) {
	if c.isStandard(pkg) {
		return nil
	}
	for _, name := range pkg.Scope().Names() {
		obj, _ := pkg.Scope().Lookup(name).(*types.TypeName)
		if obj == nil || obj.IsAlias() || !c.canName(obj) {
			continue
		}
		if t := construct.Instance(obj.Type(), obj.Type().(*types.Named).TypeParams()); t != nil {
			list = append(list, t)
		}
	}
	return list
}

// fillEnum takes a named type's values from its constants, if it has some.
// Of another package's many, only those that this one mentions are likely to matter.
func (c *catalog) fillEnum(s *shape) bool {
	named, _ := types.Unalias(s.typ).(*types.Named)
	basic, _ := s.typ.Underlying().(*types.Basic)
	if named == nil || basic == nil || basic.Info()&(types.IsInteger|types.IsString) == 0 {
		return false
	}
	var all, mentioned []harness.Constant
	scope := named.Obj().Pkg().Scope()
	for _, name := range scope.Names() {
		obj, _ := scope.Lookup(name).(*types.Const)
		if obj == nil || !types.Identical(obj.Type(), named) || !c.canName(obj) {
			continue
		}
		value := harness.Constant{Name: c.object(obj)}
		if obj.Val().Kind() == constant.String {
			value.Text = []byte(constant.StringVal(obj.Val()))
		} else if n, exact := constant.Int64Val(obj.Val()); exact {
			value.Number = n
		} else {
			continue
		}
		if all = append(all, value); c.examples.mentioned[obj] {
			mentioned = append(mentioned, value)
		}
	}
	if s.constants = all; named.Obj().Pkg() != c.home.Types && len(all) > maxForeign && len(mentioned) > 0 {
		s.constants = mentioned
	}
	if all != nil {
		s.kind = harness.Enum
	}
	return all != nil
}

// standardMakers build values of the standard library's types. A maker serves each type that it is listed
// with, if its packages are in the build. $ stands for bytes.
var standardMakers = []struct{ code, types string }{
	{"bytes.NewReader($)", "io.Reader io.ReaderAt io.ReadSeeker io.ByteReader io.ByteScanner io.RuneReader io.RuneScanner *bytes.Reader"},
	{"bytes.NewBuffer($)", "io.ReadWriter *bytes.Buffer"},
	{"io.NopCloser(bytes.NewReader($))", "io.ReadCloser"},
	{"bufio.NewReader(bytes.NewReader($))", "*bufio.Reader"},
	{"bufio.NewScanner(bytes.NewReader($))", "*bufio.Scanner"},
	{"strings.NewReader(string($))", "*strings.Reader"},
	{"new(bytes.Buffer)", "io.Writer io.ByteWriter io.StringWriter"},
	{"bufio.NewWriter(new(bytes.Buffer))", "*bufio.Writer"},
	{"new(strings.Builder)", "*strings.Builder"},
	{"io.EOF", "error"},
	{"context.Background()", "context.Context"},
	{"time.Unix(1e9, 0)", "time.Time"},
	{"time.Millisecond", "time.Duration"},
	{"new(math/big.Int).SetBytes($)", "*big.Int"},
	{"net/http/httptest.NewRecorder()", "http.ResponseWriter"},
	{`net/http/httptest.NewRequest("POST", "/"+string($), bytes.NewReader($))`, "*http.Request"},
}

// standardPackages are loaded along with the user's, for standardMakers.
var standardPackages = []string{"bufio", "bytes", "io", "strings"}

func (c *catalog) fillStandard(s *shape) bool {
	named := construct.Named(s.typ)
	if named == nil || !c.isStandard(named.Obj().Pkg()) {
		return false
	}
	name := types.TypeString(types.Unalias(s.typ), (*types.Package).Name)
	for _, m := range standardMakers {
		if !slices.Contains(strings.Fields(m.types), name) {
			continue
		}
		if code, ok := c.qualify(m.code); ok {
			text := c.shapeOf(types.NewSlice(types.Universe.Lookup("byte").Type()))
			s.add(c.template(s.typ, valueForm, strings.ReplaceAll(code, "$", "%s"), slices.Repeat([]*shape{text}, strings.Count(code, "$"))...))
			s.standard = true
		}
	}
	return s.standard
}

// argumentShape returns the shape for a parameter of fn, whose type has the given shape.
// What tests pass there is taken as it is, half of the time.
func (c *catalog) argumentShape(fn *types.Func, i int, general *shape) *shape {
	iface, _ := general.typ.Underlying().(*types.Interface)
	takesAny := iface != nil && iface.Empty()
	passed := c.examples.arguments[argument{fn.Origin().FullName(), i}]
	if general.kind != harness.Made || general.standard || general.name == "" || !takesAny && passed == nil {
		return general
	}
	key := fmt.Sprint(fn.FullName(), i, general.id)
	if s := c.byArgument[key]; s != nil {
		return s
	}
	s := c.newShape(general.typ)
	c.byArgument[key] = s
	if takesAny && construct.Rejects(fn.Signature()) { // as a decoder's destination; the wrong type costs only an error
		s.add(c.template(s.typ, valueForm, "new(interface{})"))
		s.add(c.template(s.typ, valueForm, "new(map[string]interface{})"))
	} else if takesAny && passed == nil {
		s.add(c.template(s.typ, valueForm, "%s", c.shapeOf(types.Typ[types.Int])))
	}
	for _, e := range passed {
		s.add(c.example(e, s.typ))
	}
	if !takesAny {
		s.makers = append(slices.Repeat([]*op{c.template(s.typ, valueForm, "%s", general)}, len(passed)), s.makers...)
	}
	return s
}

func (c *catalog) example(e example, t types.Type) *op {
	o := &op{results: slices.Concat([]types.Type{t}, e.results[1:]), fn: e.fn, form: valueForm, spell: func([]string) string { return e.code }}
	if e.code == "nil" {
		o.form = nilForm
	}
	return c.intern(o)
}
