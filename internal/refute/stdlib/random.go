package stdlib

// This file models random numbers. A test cannot choose them, so they are
// the least that they can be in one variant, the greatest in another, and mixed in a third.

import (
	"math"
	"math/bits"
	"math/rand"
	"reflect"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
)

// A source, and the generator that uses it, point to these fields.
const (
	sourceSeed  = iota // which may be unknown
	sourceDrawn        // how many numbers it has given
	sourceFields

	sourceType = "*math/rand.rngSource"
)

func init() {
	for names, width := range map[string]int{"Int63 Int64": 63, "Int31 Int32": 31, "Uint32": 32, "Uint64": 64} {
		defineRandom(names, func(m *Machine, _ []Value) Value { return integer(int64(m.random() >> (64 - width))) })
	}
	defineRandom("Int", func(m *Machine, _ []Value) Value { return integer(int64(m.random() >> (65 - m.Program().IntBits()))) })
	defineRandom("Intn Int31n Int63n IntN Int32N Int64N UintN Uint32N Uint64N", func(m *Machine, args []Value) Value {
		m.need(args[0].Int() > 0, "a panic in a library's function")
		n, _ := bits.Mul64(m.random(), uint64(args[0].Int()))
		return integer(int64(n))
	})
	defineRandom("Float64", func(m *Machine, _ []Value) Value { return interp.Float(float64(m.random()>>11) / (1 << 53)) })
	defineRandom("Float32", func(m *Machine, _ []Value) Value { return interp.Float(float64(m.random()>>40) / (1 << 24)) })

	defineLenient("math/rand", "Seed", doNothing)
	defineLenient("math/rand", "NewSource", func(m *Machine, args []Value) Value { return m.box(sourceType, newObject(args[0], null)) })
	define("math/rand", "New", func(m *Machine, args []Value) Value {
		typ, source := args[0].Unbox()
		m.need(typ != nil && typ.Key == sourceType, "a generator that has a source of the user's")
		return source
	})
}

// defineRandom models some functions of both versions of the package, and those methods of a math/rand.Rand.
func defineRandom(names string, draw model) {
	define("math/rand", names, draw)
	define("math/rand/v2", names, draw)
	for name := range strings.FieldsSeq(names) {
		define("(*math/rand.Rand)", name, func(m *Machine, args []Value) Value {
			free, fields := draw(m, args[1:]), m.Parts(args[0], sourceFields)
			if m.Vary(chances) != 0 || fields[sourceSeed].IsUnknown() || fields[sourceDrawn].IsUnknown() {
				return free
			}
			source := &replayedSource{m.stream(fields[sourceSeed].Int()), int(fields[sourceDrawn].Int())}
			result := m.callNative(newNative("math/rand."+name, reflect.ValueOf(rand.New(source)).MethodByName(name)), args[1:])
			m.Write(&fields[sourceDrawn], integer(source.drawn))
			return result
		})
	}
}

const chances = 3

// random returns 64 random bits.
func (m *Machine) random() uint64 {
	m.need(!m.Initialising(), "chance during initialisation")
	m.ticks++
	high, low := bits.Mul64(uint64(m.ticks)*0x9e3779b97f4a7c15, 0xd1342543de82ef95)
	return [chances]uint64{high ^ low, 0, math.MaxUint64}[m.Vary(chances)]
}

// A seededStream holds the numbers that a real source has given so far.
type seededStream struct {
	rand.Source64
	numbers []uint64
}

func (m *Machine) stream(seed int64) *seededStream {
	if m.seeded[seed] == nil {
		m.Charge(1000)
		m.seeded[seed] = &seededStream{Source64: rand.NewSource(seed).(rand.Source64)}
	}
	return m.seeded[seed]
}

// A replayedSource gives the numbers of a stream, from some point on.
type replayedSource struct {
	*seededStream
	drawn int
}

func (s *replayedSource) Uint64() uint64 {
	for len(s.numbers) <= s.drawn {
		s.numbers = append(s.numbers, s.Source64.Uint64())
	}
	s.drawn++
	return s.numbers[s.drawn-1]
}

func (s *replayedSource) Int63() int64 { return int64(s.Uint64() & math.MaxInt64) }
