package stdlib

// This file asks the world its questions, and models the environment and the command's arguments.

import (
	"regexp"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// An answer is a part of the world, as the run has left it.
type answer struct {
	state  world.State
	text   Value
	opened bool // it is a file that has been opened
}

// ask returns a part of the world, on which the results of the running model then depend.
func (m *Machine) ask(kind world.Kind, name string) *answer {
	// A test cannot choose the world that initialisation sees.
	m.need(m.World != nil && !m.Initialising(), "the outside world")
	q := world.Question{Kind: kind, Name: name}
	a := m.answers[q]
	if a == nil {
		if m.answers == nil {
			m.answers = map[world.Question]*answer{}
		}
		a = new(answer)
		a.state, a.text = m.World(q)
		m.answers[q] = a
		m.Charge(20)
	}
	m.Consult(a.text)
	return a
}

// environmentChanged is a variable that becomes unknown if initialisation may have called os.Setenv.
const environmentChanged = "os.changed"

func init() {
	variables[environmentChanged] = func(*Machine) Value { return null }
	define("os", "Getenv", func(m *Machine, args []Value) Value { return m.lookupEnv(args[0].Text()).Part(0) })
	define("os", "LookupEnv", func(m *Machine, args []Value) Value { return m.lookupEnv(args[0].Text()) })
	define("os", "Setenv", func(m *Machine, args []Value) Value {
		m.need(!strings.Contains(args[1].Text(), "\x00"), "a bad value for the environment")
		*m.environment(args[0].Text()) = answer{state: world.Present, text: args[1]}
		return null
	})
	define("os", "Unsetenv", func(m *Machine, args []Value) Value {
		m.environment(args[0].Text()).state = world.Absent
		return null
	})
	define("os", "UserHomeDir", func(m *Machine, _ []Value) Value {
		if home := m.lookupEnv("HOME").Part(0); home.Len() > 0 {
			return tuple(home, null)
		}
		return tuple(null, m.newError(text("$HOME is not defined")))
	})
	defineLenient("os", "Getpid Getppid Getuid Geteuid Getgid TempDir", giveUnknown)
	define("os", "Getwd Hostname Executable", func(*Machine, []Value) Value { return tuple(interp.Unknown(), null) })
	defineLenient("flag", "Parsed", giveUnknown) // a test has parsed its own flags
}

func (m *Machine) environment(name string) *answer {
	m.need(name != "" && !strings.ContainsAny(name, "=\x00"), "a name that the environment cannot have")
	return m.ask(world.Env, name)
}

// alwaysSet matches the variables that the environment of a test is likely to have.
var alwaysSet = regexp.MustCompile(`^(HOME|USER|LOGNAME|PATH|PWD|SHELL|TERM|TMPDIR|HOSTNAME|CI|GO.*|XDG_.*)$`)

func (m *Machine) lookupEnv(name string) Value {
	// Initialisation comes before a test's set-up, so it sees the plainest environment.
	if m.Initialising() && !alwaysSet.MatchString(name) {
		m.need(!m.isTrue(m.Variable(environmentChanged)), "an environment that initialisation has changed")
		return tuple(null, null)
	}
	a := m.environment(name)
	if a.state != world.Present {
		return tuple(null, null)
	}
	m.need(!strings.Contains(a.text.Text(), "\x00"), "a bad value for the environment")
	return tuple(a.text, interp.Bool(true))
}

// arguments returns the value of os.Args.
func (m *Machine) arguments() Value {
	if m.Initialising() {
		// Package flag needs no more than to know that there is a command.
		if m.Within("flag") {
			return interp.Slice([]Value{interp.Unknown()}, 0)
		}
		return interp.Unknown()
	}
	line := m.ask(world.Args, "").text
	m.need(!strings.Contains(line.Text(), "\x00"), "an argument that a command cannot have")
	words, end := []Value{text(world.Command)}, 0
	for _, word := range world.Words(line.Text()) {
		start := end + strings.Index(line.Text()[end:], word)
		end = start + len(word)
		words = append(words, m.Piece(line, start, end, end))
		m.offer(line.Tag().Advance(start), len(word), "")
	}
	m.offer(line.Tag().Advance(line.Len()), 0, " a", " -a=1")
	return m.Derived(interp.Slice(words[:len(words):len(words)], 0))
}
