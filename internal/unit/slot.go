package unit

import (
	"fmt"
	"go/token"
	"go/types"
	"strings"

	"github.com/go-aivet/aivet/internal/program/gotypes"
)

// A Slot names an integer by where a function finds it. As an input it is read
// on entry, and as an output on return.
type Slot struct {
	Root   Root
	Index  int    // of a parameter (the receiver first), result or free variable
	Global string // a variable of the function's package
	Path   Path
	Part   Part
}

// Root is where a Slot starts.
type Root uint8

const (
	Param Root = iota
	Result
	Free   // the address of a captured variable
	Global // the address of a package-level variable
)

// Part is one of the integers that stand for a Go value.
type Part uint8

const (
	Value Part = iota // of an integer or a boolean
	Len
	Cap
	NonNil
	Dynamic // a number for the type that an interface holds; it has a meaning in one package only
	NumParts
)

// A Path is a sequence of Steps.
type Path string

// A Step follows a pointer, selects a field, or takes an element at a constant index.
type Step rune

// Deref follows a pointer.
const Deref Step = 0

// MaxStep bounds the index of a field or element in a Step.
const MaxStep = 1 << 14

func FieldStep(i int) Step   { return Step(2*i + 1) }
func ElementStep(i int) Step { return Step(2*i + 2) }

// SummaryStep takes a number that sums up all the elements of a slice or a map. What n means is for chcgen to say.
func SummaryStep(n int) Step { return ElementStep(MaxStep + n) }

// Summary returns the n of a SummaryStep.
func (s Step) Summary() (n int, ok bool) {
	return s.Index() - MaxStep, s != Deref && s.Index() >= MaxStep
}

func (s Step) IsField() bool { return s%2 == 1 }
func (s Step) Index() int    { return int(s-1) / 2 }

// Then returns p followed by s.
func (p Path) Then(s Step) Path { return p + Path(rune(s)) }

// ReadsMemory reports whether the slot's value may differ between entry and return.
func (s Slot) ReadsMemory() bool {
	return strings.ContainsFunc(string(s.Path), func(r rune) bool { return !Step(r).IsField() })
}

// Inputs returns the receiver, if any, and the parameters.
func Inputs(sig *types.Signature) []*types.Var {
	var vars []*types.Var
	if sig.Recv() != nil {
		vars = append(vars, sig.Recv())
	}
	for v := range sig.Params().Variables() {
		vars = append(vars, v)
	}
	return vars
}

// Names returns a name for each input and output, as a postcondition in pkg would have it.
// If args is not nil it gives the text of the parameters.
func (r *Routine) Names(pkg *types.Package, args []string) (entry, exit []Name) {
	for _, s := range r.In {
		name := r.name(s, pkg, args)
		if entry = append(entry, name); s.ReadsMemory() && name.Expr != "" {
			name.Expr = "old(" + name.Expr + ")"
		}
		exit = append(exit, name)
	}
	for _, s := range r.Out {
		exit = append(exit, r.name(s, pkg, args))
	}
	return entry, exit
}

func (r *Routine) root(s Slot, pkg *types.Package, args []string) (string, types.Type) {
	var v *types.Var
	switch s.Root {
	case Param:
		inputs := Inputs(r.Signature)
		if s.Index >= len(inputs) { // the limit of a callback
			return "", nil
		}
		if v = inputs[s.Index]; s.Index < len(args) {
			return args[s.Index], v.Type()
		}
	case Result:
		if v = r.Signature.Results().At(s.Index); v.Name() != "" && v.Name() != "_" {
			break
		} else if r.Signature.Results().Len() == 1 {
			return "result", v.Type()
		}
		return fmt.Sprint("result", s.Index), v.Type()
	case Free:
		v = r.Free[s.Index]
	case Global:
		if v, _ = pkg.Scope().Lookup(s.Global).(*types.Var); v == nil || r.Object != nil && r.Object.Pkg() != pkg {
			return "", nil
		}
	}
	if !token.IsIdentifier(v.Name()) || v.Name() == "_" {
		return "", nil
	}
	return v.Name(), v.Type()
}

func (r *Routine) name(s Slot, pkg *types.Package, args []string) Name {
	text, t := r.root(s, pkg, args)
	path := []rune(s.Path)
	if s.Root >= Free && len(path) > 0 {
		path = path[1:]
	}
	for i := 0; i < len(path) && text != ""; i++ {
		if _, ok := Step(path[i]).Summary(); ok {
			return Name{}
		} else if strings.HasPrefix(text, "*") {
			text = "(" + text + ")"
		}
		switch u := gotypes.Core(t).(type) {
		case *types.Pointer:
			if t = u.Elem(); i+1 == len(path) || gotypes.Array(u) == nil && !Step(path[i+1]).IsField() {
				text = "*" + text
			}
		case *types.Struct:
			field := u.Field(Step(path[i]).Index())
			if text, t = text+"."+field.Name(), field.Type(); !field.Exported() && field.Pkg() != pkg || field.Name() == "_" {
				text = ""
			}
		case interface{ Elem() types.Type }:
			text, t = fmt.Sprintf("%s[%d]", text, Step(path[i]).Index()), u.Elem()
		default:
			text, t = fmt.Sprintf("%s[%d]", text, Step(path[i]).Index()), types.Typ[types.Byte]
		}
	}
	if text == "" {
		return Name{}
	}
	return s.Part.Of(text, t)
}

// Of names this part of the expression text, whose type is t.
func (p Part) Of(text string, t types.Type) Name {
	switch p {
	case Len:
		return Name{Expr: "len(" + text + ")"}
	case Cap:
		return Name{Expr: "cap(" + text + ")"}
	case NonNil:
		return Name{text + " != nil", true}
	case Dynamic:
		return Name{}
	}
	return Name{text, gotypes.MayBe(t, types.IsBoolean)}
}
