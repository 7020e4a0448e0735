package stdlib

// This file models files. A run starts in a directory of its own, which has just the files that it asks about.

import (
	"io/fs"
	"os"
	"path"
	"strings"
	"syscall"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

const (
	fileType = "*os.File"
	infoType = "*os.fileStat" // points to the name and the size
)

// The fields that an os.File has here.
const (
	fileName = iota
	fileStream
	fileMode
	fileFields
)

// The values of fileMode.
const (
	readable = iota
	writable // at its end
	closed
	sink  // standard output
	stdin // that has not yet been asked for
)

func newFile(name, content Value, mode int) Value {
	return newObject(name, newStream(content), integer(mode))
}

func newSink() Value { return newFile(interp.Unknown(), null, sink) }

// standardInput returns the value of os.Stdin. What initialisation keeps of it is not the file that a test puts there.
func (m *Machine) standardInput() Value {
	if m.Initialising() {
		return interp.Unknown()
	}
	return newFile(interp.Unknown(), null, stdin)
}

func init() {
	variables["os.Stdout"] = func(*Machine) Value { return newSink() }
	variables["os.Stderr"] = func(*Machine) Value { return newSink() }

	defineOpening()
	defineFileMethods()

	defineSystemErrors()
}

const errnoType = "syscall.Errno"

func defineSystemErrors() {
	methodSets[errnoType] = world.MethodSet{world.ErrorMethod, "Is(error) bool", "Temporary() bool", "Timeout() bool"}
	define("("+errnoType+")", "Error", func(_ *Machine, args []Value) Value { return text(syscall.Errno(args[0].Int()).Error()) })
	define("("+errnoType+")", "Is", func(m *Machine, args []Value) Value {
		errno := syscall.Errno(args[0].Int())
		m.need(errno == syscall.ENOENT || errno == syscall.ELOOP, "an error of the system's that no model made")
		return interp.Bool(errno == syscall.ENOENT && m.Equal(args[1], m.sentinel("os.ErrNotExist")))
	})
	for name, sentinel := range map[string]string{"IsNotExist": "ErrNotExist", "IsExist": "ErrExist", "IsPermission": "ErrPermission"} {
		// Unlike errors.Is, these look only into an error of the system's.
		define("os", name, func(m *Machine, args []Value) Value {
			err, target := args[0], m.sentinel("os."+sentinel)
			if typ, e := err.Unbox(); typ != nil && typ.Key == pathErrorType {
				err = m.Parts(e, 3)[2]
			}
			if typ, _ := err.Unbox(); typ != nil && typ.Key == errnoType {
				return m.Invoke(err, "Is", target)
			} else if typ != nil {
				m.need(!strings.HasPrefix(typ.Key, "*os."), "an error of the system's that no model made")
			}
			return interp.Bool(m.Equal(err, target))
		})
	}
}

func (m *Machine) pathError(op string, name, cause Value) Value {
	return m.box(pathErrorType, newObject(text(op), name, cause))
}

// failure returns the error for a file that is not Present.
func (m *Machine) failure(op string, name Value, state world.State) Value {
	errno := syscall.ELOOP
	if state == world.Absent {
		errno = syscall.ENOENT
	}
	return m.pathError(op, name, m.box(errnoType, integer(int64(errno))))
}

// pathOf returns the name of a file. If that is the unknown value of a package's variable, the test assigns it.
func (m *Machine) pathOf(name Value) Value {
	if variable, cell := name.Source(); cell != nil {
		m.ask(world.PathVariable, variable)
		name = text(variable)
		m.Write(cell, name)
	}
	m.known(name)
	return name
}

// file returns the named file. It stops the run unless a test can make that, on any system.
func (m *Machine) file(name Value) *answer {
	if name.Len() == 0 {
		m.Seek(interp.Equals, name, "a")
		return &answer{state: world.Absent}
	}
	const maxName = 100
	clean := strings.TrimPrefix(name.Text(), "./")
	isPlain := !strings.ContainsAny(clean, "\x00\\") && len(clean) < maxName
	m.need(isPlain && clean != "." && fs.ValidPath(clean), "a file that a test cannot make")
	for q := range m.answers {
		nested := strings.HasPrefix(q.Name, clean+"/") || strings.HasPrefix(clean, q.Name+"/")
		m.need(q.Kind != world.File || !nested, "a directory")
	}
	return m.ask(world.File, clean)
}

func defineOpening() {
	// Each is given the file, which is there, and its name.
	readers := map[string]func(m *Machine, name Value, f *answer) Value{
		"Open": func(_ *Machine, name Value, f *answer) Value {
			f.opened = true
			return newFile(name, f.text, readable)
		},
		"ReadFile": func(m *Machine, _ Value, f *answer) Value { return m.ToBytes(f.text) },
		"Stat":     func(m *Machine, name Value, f *answer) Value { return m.fileInfo(name, f.text) },
	}
	for method, read := range readers {
		op := map[bool]string{true: "stat", false: "open"}[method == "Stat"]
		open := func(m *Machine, args []Value) Value {
			name := m.pathOf(args[0])
			f := m.file(name)
			if f.state != world.Present {
				return tuple(null, m.failure(op, name, f.state))
			}
			return tuple(read(m, name, f), null)
		}
		defineLenient("os", method, open)
		define(receiver(world.FS), method, func(m *Machine, args []Value) Value {
			m.need(args[0].Text() == "." && fs.ValidPath(args[1].Text()), "a file that a test cannot make")
			result := open(m, args[1:])
			if method == "Open" && result.Part(1).IsZero() {
				return tuple(m.box(fileType, result.Part(0)), null)
			}
			return result
		})
	}
	defineLenient("os", "Lstat", func(m *Machine, args []Value) Value {
		name := m.pathOf(args[0])
		f := m.file(name)
		if m.need(f.state != world.Failing, "a symbolic link"); f.state == world.Absent {
			return tuple(null, m.failure("lstat", name, f.state))
		}
		return tuple(m.fileInfo(name, f.text), null)
	})
	models["io/ioutil.ReadFile"] = models["os.ReadFile"]

	defineLenient("os", "OpenFile", func(m *Machine, args []Value) Value {
		if m.known(args[1]); args[1].Int() == int64(os.O_RDONLY) {
			return models["os.Open"](m, args)
		}
		m.Stop("os.OpenFile") // the values of the flags depend on the system
		return null
	})
	defineLenient("os", "Create", func(m *Machine, args []Value) Value { return m.create(m.pathOf(args[0])) })
	defineLenient("os", "WriteFile", func(m *Machine, args []Value) Value {
		m.known(args[1:]...)
		m.need(args[2].Int()&0o600 == 0o600, "a file that cannot be opened again")
		created := m.create(m.pathOf(args[0]))
		if created.Part(1).IsZero() {
			m.writeFile([]Value{created.Part(0), args[1]})
		}
		return created.Part(1)
	})
	models["io/ioutil.WriteFile"] = models["os.WriteFile"]
}

func (m *Machine) create(name Value) Value {
	f := m.file(name)
	if name.Len() == 0 || f.state == world.Failing {
		return tuple(null, m.failure("open", name, f.state))
	}
	m.need(!f.opened && !strings.Contains(strings.TrimPrefix(name.Text(), "./"), "/"), "a file that is open, or in a directory")
	*f = answer{state: world.Present}
	return tuple(newFile(name, null, writable), null)
}

func (m *Machine) writeFile(args []Value) Value {
	fields := m.Parts(args[0], fileFields)
	m.known(fields[fileMode])
	switch fields[fileMode].Int() {
	case sink:
	case writable:
		f := m.file(fields[fileName])
		m.need(!f.opened, "a file that is open")
		f.text = m.Concat(f.text, text(m.textOf(args[1])))
	default:
		m.Stop("a write to a file that is not open for that")
	}
	return accept(m, args)
}

// fileMethod returns a model of a method of *os.File that reads. It gives f the file's stream for a receiver.
func fileMethod(op string, f model) model {
	return func(m *Machine, args []Value) Value {
		if args[0].IsZero() {
			return tuple(null, m.sentinel("os.ErrInvalid"))
		}
		fields := m.Parts(args[0], fileFields)
		m.known(fields[fileMode])
		switch fields[fileMode].Int() {
		case closed:
			return tuple(null, m.pathError(op, fields[fileName], m.sentinel("os.ErrClosed")))
		case stdin:
			m.Write(&fields[fileStream], newStream(m.ask(world.Stdin, "").text))
			m.Write(&fields[fileMode], integer(readable))
		case sink, writable:
			m.Stop("a read of a file that is open for writing")
		}
		return f(m, append([]Value{fields[fileStream], fields[fileName]}, args[1:]...))
	}
}

func defineFileMethods() {
	const file = "(" + fileType + ")"
	withoutName := func(f model) model {
		return func(m *Machine, args []Value) Value { return f(m, append(args[:1:1], args[2:]...)) }
	}
	orEmpty := func(f model) model { // a file does not tell of its end if there is no room to read
		return func(m *Machine, args []Value) Value {
			if args[1].Len() == 0 {
				return tuple(null, null)
			}
			return f(m, args)
		}
	}
	read := func(m *Machine, args []Value) Value { return m.read(args[0], args[1], unlimited, "io.EOF") }
	define(file, "Read", fileMethod("read", withoutName(orEmpty(read))))
	define(file, "ReadAt", fileMethod("read", withoutName(orEmpty((*Machine).readAt))))
	define(file, "Seek", fileMethod("seek", withoutName((*Machine).seek)))
	define(file, "Stat", fileMethod("stat", func(m *Machine, args []Value) Value {
		return tuple(m.fileInfo(args[1], m.Parts(args[0], streamFields)[streamText]), null)
	}))
	define(file, "WriteTo", fileMethod("read", func(m *Machine, args []Value) Value {
		return m.Call("io.Copy", args[2], m.box(world.Conn.Dynamic, args[0])) // which has no WriteTo
	}))
	defineLenient(file, "Write WriteString", (*Machine).writeFile)
	define(file, "Name", func(m *Machine, args []Value) Value { return m.Parts(args[0], fileFields)[fileName] })
	define(file, "Close", func(m *Machine, args []Value) Value {
		if args[0].IsZero() {
			return m.sentinel("os.ErrInvalid")
		}
		fields := m.Parts(args[0], fileFields)
		if m.known(fields[fileMode]); fields[fileMode].Int() == closed {
			return m.pathError("close", fields[fileName], m.sentinel("os.ErrClosed"))
		}
		m.Write(&fields[fileMode], integer(closed))
		return null
	})

	const info = "(" + infoType + ")"
	methodSets[infoType] = world.MethodSet{"Name() string", "Size() int64", "Mode() fs.FileMode", "ModTime() time.Time", "IsDir() bool", "Sys() any"}
	define(info, "Name", func(m *Machine, args []Value) Value { return m.Parts(args[0], 2)[0] })
	define(info, "Size", func(m *Machine, args []Value) Value { return m.Parts(args[0], 2)[1] })
	define(info, "IsDir", doNothing)
	define(info, "Mode", func(m *Machine, _ []Value) Value { return integer([...]int{0o644, 0o600, 0o666}[m.Vary(3)]) }) // by the umask
	define(info, "ModTime", func(m *Machine, _ []Value) Value { return m.timeValue(m.clock().start) })
}

func (m *Machine) fileInfo(name, content Value) Value {
	if !name.IsUnknown() {
		name = text(path.Base(name.Text()))
	}
	return m.box(infoType, newObject(name, m.Length(content)))
}
