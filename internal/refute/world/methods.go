package world

// This file describes the method sets of library types that the package being analysed may not see.

import (
	"go/types"
	"slices"
	"strings"
)

// A MethodSet lists exported methods, without their parameters' names: "Read([]byte) (int, error)".
type MethodSet []string

// Implements reports whether the set has all the methods of iface.
func (set MethodSet) Implements(iface *types.Interface) bool {
	for method := range iface.Methods() {
		if !slices.Contains(set, Describe(method)) {
			return false
		}
	}
	return true
}

var plainNames = strings.NewReplacer("uint8", "byte", "int32", "rune", "interface{}", "any")

// Describe returns a method as a MethodSet has it.
func Describe(method *types.Func) string {
	list := func(vars *types.Tuple) string {
		var names []string
		for v := range vars.Variables() {
			names = append(names, plainNames.Replace(types.TypeString(types.Unalias(v.Type()), (*types.Package).Name)))
		}
		return strings.Join(names, ", ")
	}
	sig := method.Signature()
	text := method.Id() + "(" + list(sig.Params())
	if sig.Variadic() {
		text += "..."
	}
	switch sig.Results().Len() {
	case 0:
		return text + ")"
	case 1:
		return text + ") " + list(sig.Results())
	}
	return text + ") (" + list(sig.Results()) + ")"
}

// The methods of the commonest interfaces.
const (
	ReadMethod    = "Read([]byte) (int, error)"
	WriteMethod   = "Write([]byte) (int, error)"
	CloseMethod   = "Close() error"
	ErrorMethod   = "Error() string"
	writeToMethod = "WriteTo(io.Writer) (int64, error)"
	stringMethod  = "WriteString(string) (int, error)"
)
