package stdlib

// This file models what the interpreted packages need of the runtime and of the library's internals.

import (
	"bytes"
	"hash/crc32"
	"math"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
)

// uniqueTable is the variable that maps each value given to unique.Make to its handle.
const uniqueTable = "unique.table"

func init() {
	define("internal/bytealg", "MakeNoZero", func(m *Machine, args []Value) Value {
		m.need(uint64(args[0].Int()) <= 1<<20, "a huge object")
		return m.Grown(int(args[0].Int()), 0)
	})
	define("internal/bytealg", "Count CountString", func(m *Machine, args []Value) Value {
		return integer(bytes.Count([]byte(m.textOf(args[0])), []byte{byte(args[1].Int())}))
	})
	for name, public := range map[string]string{
		"internal/bytealg.Equal": "bytes.Equal", "internal/bytealg.Compare": "bytes.Compare", "internal/bytealg.CompareString": "strings.Compare",
		"internal/strconv.Itoa": "strconv.Itoa", "internal/strconv.FormatUint": "strconv.FormatUint",
	} {
		models[name] = func(m *Machine, args []Value) Value { return m.callReal(public, args...) }
	}

	// A setting depends on the module's version of Go. No input has as many parameters as this one allows.
	define("internal/godebug", "New", func(_ *Machine, args []Value) Value { return newObject(args[0]) })
	define("(*internal/godebug.Setting)", "Value", func(m *Machine, args []Value) Value {
		if m.Parts(args[0], 1)[0].Text() == "urlmaxqueryparams" {
			return null
		}
		return interp.Unknown()
	})

	variables[uniqueTable] = func(*Machine) Value { return null }
	genericModels["unique.Make"] = func(m *Machine, t *exact.Type, args []Value) Value {
		table, key := m.Global(uniqueTable, false), interp.Box(t, args[0])
		if table.IsZero() {
			m.Write(table, m.Map(anyType, 0))
		}
		pointer, found := m.Lookup(*table, key)
		if !found {
			pointer = interp.Pointer(args[0])
			m.Update(*table, key, pointer)
		}
		return interp.Record(pointer)
	}
	define("(unique.Handle)", "Value", func(m *Machine, args []Value) Value { return m.Load(args[0].Part(0)) })

	defineLenient("maps", "clone", func(m *Machine, args []Value) Value {
		typ, table := args[0].Unbox()
		m.need(typ != nil, "an unknown map")
		return interp.Box(typ, m.CloneMap(table))
	})
	// The real one compares addresses.
	define("slices", "overlaps", func(_ *Machine, args []Value) Value {
		return interp.Bool(startsIn(args[0].Cells(), args[1].Cells()) || startsIn(args[1].Cells(), args[0].Cells()))
	})

	defineMath()
	defineChecksums()
}

// startsIn reports whether the first element of part is an element of whole.
func startsIn(part, whole []Value) bool {
	for i := range whole {
		if len(part) > 0 && &whole[i] == &part[0] {
			return true
		}
	}
	return false
}

// defineMath models the functions whose results may differ between machines in their last bit.
func defineMath() {
	define("math", "Pow", func(_ *Machine, args []Value) Value {
		x, y := args[0].Float(), args[1].Float()
		isWhole := x == math.Trunc(x) && y == math.Trunc(y) && y >= 0
		if power := math.Pow(x, y); isWhole && math.Abs(power) <= 1<<53 {
			return interp.Float(power)
		}
		return interp.Unknown()
	})
	defineLenient("math", "Exp Exp2 Log Log2 Log10 Log1p Sin Cos Tan Atan Atan2 Cbrt Hypot", giveUnknown)
}

// defineChecksums models package crc32, whose own code is in assembly.
func defineChecksums() {
	variables["hash/crc32.IEEETable"] = func(*Machine) Value { return interp.Foreign(host{crc32.IEEETable}) }
	define("hash/crc32", "MakeTable", func(m *Machine, args []Value) Value {
		m.Charge(200)
		return interp.Foreign(host{crc32.MakeTable(uint32(args[0].Int()))})
	})
	update := func(m *Machine, sum, table, data Value) Value {
		return integer(int64(crc32.Update(uint32(sum.Int()), hosted[*crc32.Table](m, table), m.Contents(data))))
	}
	define("hash/crc32", "Update", func(m *Machine, args []Value) Value { return update(m, args[0], args[1], args[2]) })
	define("hash/crc32", "Checksum", func(m *Machine, args []Value) Value { return update(m, null, args[1], args[0]) })
}
