package stdlib

// This file models packages log and log/slog.

import (
	"log"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// standardLogger is the variable that points to the logger of package log's functions.
const standardLogger = "log.std"

// The fields that a log.Logger has here.
const (
	logOutput = iota
	logPrefix
	logFlags
	logFields
)

func init() {
	variables[standardLogger] = func(m *Machine) Value {
		return newObject(m.box(fileType, newSink()), null, integer(log.LstdFlags))
	}
	both := func(names string, f model) {
		defineLenient("(*log.Logger)", names, f)
		defineLenient("log", names, func(m *Machine, args []Value) Value {
			return f(m, append([]Value{m.Variable(standardLogger)}, args...))
		})
	}
	for field, name := range []string{logOutput: "Output", logPrefix: "Prefix", logFlags: "Flags"} {
		both("Set"+name, func(m *Machine, args []Value) Value {
			m.SetField(args[0], field, logFields, args[1])
			return null
		})
		both(strings.Replace(name, "Output", "Writer", 1), func(m *Machine, args []Value) Value { return m.Parts(args[0], logFields)[field] })
	}
	for _, s := range styles {
		both("Print"+string(s), func(m *Machine, args []Value) Value {
			m.log(args[0], func() Value { return m.sprint(s, args[1:]) })
			return null
		})
	}
	both("Output", func(m *Machine, args []Value) Value { return m.log(args[0], func() Value { return args[2] }) })
	defineLenient("log", "New", func(_ *Machine, args []Value) Value { return newObject(args[0], args[1], args[2]) })
	define("log", "Default", func(m *Machine, _ []Value) Value { return m.Variable(standardLogger) })

	// The default handler of package slog writes to the standard logger.
	defineLenient("log/slog", "Debug Info Warn Error", func(m *Machine, args []Value) Value {
		out, _ := m.Parts(m.Variable(standardLogger), logFields)[logOutput].Unbox()
		m.need(out != nil && out.Key == fileType && !args[1].IsUnknown(), "a handler of log/slog")
		for _, arg := range args[1].Cells() {
			typ, _ := arg.Unbox()
			m.need(arg.IsZero() || typ != nil && !strings.ContainsAny(typ.Key, ".("), "a value that logs itself")
		}
		return null
	})
}

// log writes a line to a logger, and returns the error.
func (m *Machine) log(logger Value, message func() Value) Value {
	fields := m.Parts(logger, logFields)
	out, _ := fields[logOutput].Unbox()
	if out != nil && out.Key == world.Writer.Dynamic {
		return null // the operands are not even formatted
	}
	line := message()
	switch flags := fields[logFlags]; {
	case flags.IsZero():
	case flags.Int() == log.LstdFlags && !m.Initialising() && (out == nil || out.Key != fileType):
		line = m.join(text(m.now().Format("2006/01/02 15:04:05 ")), line)
	default:
		line = interp.Unknown()
	}
	if line = m.join(fields[logPrefix], line); !strings.HasSuffix(line.Text(), "\n") {
		line = m.join(line, text("\n"))
	}
	return m.writeText(fields[logOutput], line).Part(1)
}
