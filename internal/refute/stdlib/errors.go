package stdlib

// This file models errors: the library's own, and package errors.

import (
	"errors"
	"go/types"
	"io"
	"io/fs"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// The keys of the types of errors. Each points to a struct, with the fields shown.
const (
	plainError    = "*errors.errorString" // the message
	wrapError     = "*fmt.wrapError"      // the message, an error
	wrapErrors    = "*fmt.wrapErrors"     // the message, a slice of errors
	unknownError  = interp.UnknownType    // the message, an error
	numberError   = "*strconv.NumError"   // the function, the text, an error
	pathErrorType = "*io/fs.PathError"    // the operation, the path, an error
)

const (
	unwrapMethod    = "Unwrap() error"
	unwrapAllMethod = "Unwrap() []error"
)

func init() {
	field := func(i, of int) model {
		return func(m *Machine, args []Value) Value { return m.Parts(args[0], of)[i] }
	}
	add := func(key string, fields int, unwrap string, message model) {
		methodSets[key] = world.MethodSet{world.ErrorMethod, unwrap}
		define("("+key+")", "Error", message)
		define("("+key+")", "Unwrap", field(fields-1, fields))
	}
	add(plainError, 1, "", field(0, 1))
	add(wrapError, 2, unwrapMethod, field(0, 2))
	add(wrapErrors, 2, unwrapAllMethod, field(0, 2))
	add(unknownError, 2, unwrapMethod, field(0, 2))
	add(numberError, 3, unwrapMethod, func(m *Machine, args []Value) Value {
		e := m.Parts(args[0], 3)
		m.known(e...)
		return m.join(text("strconv."+e[0].Text()+": parsing "+strconv.Quote(e[1].Text())+": "), m.Invoke(e[2], "Error"))
	})
	add(pathErrorType, 3, unwrapMethod, func(m *Machine, args []Value) Value {
		e := m.Parts(args[0], 3)
		return m.join(e[0], text(" "), e[1], text(": "), m.Invoke(e[2], "Error"))
	})
	methodSets[pathErrorType] = append(methodSets[pathErrorType], "Timeout() bool")

	defineLenient("errors", "New", func(m *Machine, args []Value) Value { return m.newError(args[0]) })
	define("errors", "Is", func(m *Machine, args []Value) Value { return interp.Bool(m.errorIs(args[0], args[1])) })
	define("errors", "As", (*Machine).errorAs)
	define("errors", "Unwrap", func(m *Machine, args []Value) Value {
		if typ, _ := args[0].Unbox(); typ != nil && m.has(typ, unwrapMethod) {
			return m.Invoke(args[0], "Unwrap")
		}
		return null
	})
}

// join returns the concatenation of some strings, which is unknown if one of them is.
func (m *Machine) join(parts ...Value) (s Value) {
	for _, part := range parts {
		if part.IsUnknown() {
			return interp.Unknown()
		}
		s = m.Concat(s, part)
	}
	return s
}

func (m *Machine) newError(message Value) Value { return m.box(plainError, newObject(message)) }

// someError returns an error of the library's, of which only what it wraps is known.
func (m *Machine) someError(wrapped Value) Value {
	return m.box(unknownError, newObject(interp.Unknown(), wrapped))
}

// sentinels has the error variables that models and native functions return.
var sentinels = map[string]error{
	"io.EOF": io.EOF, "io.ErrUnexpectedEOF": io.ErrUnexpectedEOF, "io.ErrClosedPipe": io.ErrClosedPipe, "io.ErrShortWrite": io.ErrShortWrite,
	"strconv.ErrSyntax": strconv.ErrSyntax, "strconv.ErrRange": strconv.ErrRange,
	"internal/oserror.ErrInvalid": fs.ErrInvalid, "internal/oserror.ErrPermission": fs.ErrPermission,
	"internal/oserror.ErrExist": fs.ErrExist, "internal/oserror.ErrNotExist": fs.ErrNotExist, "internal/oserror.ErrClosed": fs.ErrClosed,
}

// aliases has the error variables that hold another's value, but for those that os and io/fs take from internal/oserror.
var aliases = map[string]string{
	"path/filepath.SkipDir": "io/fs.SkipDir", "path/filepath.SkipAll": "io/fs.SkipAll",
	"os.ErrNoDeadline": "internal/poll.ErrNoDeadline", "os.ErrDeadlineExceeded": "internal/poll.ErrDeadlineExceeded",
	"net/http.ErrLineTooLong": "net/http/internal.ErrLineTooLong", "net/http/httputil.ErrLineTooLong": "net/http/internal.ErrLineTooLong",
}

// sentinel returns the value of an error variable of the library.
func (m *Machine) sentinel(name string) Value { return *m.Global(name, true) }

// sentinelValue makes the value of an error variable whose initialiser cannot be run.
func (m *Machine) sentinelValue(name string) Value {
	path := exact.PackageOf(name)
	short := name[len(path)+1:]
	if shared := "internal/oserror." + short; sentinels[shared] != nil && (path == "os" || path == "io/fs") {
		return m.sentinel(shared)
	}
	switch {
	case aliases[name] != "":
		return m.sentinel(aliases[name])
	case sentinels[name] != nil:
		return m.newError(text(sentinels[name].Error()))
	case short == "ErrDeadlineExceeded": // which has an Is method
	case strings.HasPrefix(short, "Err") || strings.HasPrefix(short, "Skip"):
		return m.someError(null)
	}
	return interp.Unknown()
}

// realError returns an error that a native function has returned.
func (m *Machine) realError(err error) Value {
	if err == nil {
		return null
	}
	if e, ok := err.(*strconv.NumError); ok {
		return m.box(numberError, newObject(text(e.Func), text(e.Num), m.realError(e.Err)))
	}
	for name, sentinel := range sentinels {
		if err == sentinel {
			return m.sentinel(name)
		}
	}
	if name, ok := ownSentinels[err.Error()]; ok {
		return m.sentinel(name)
	}
	return m.box(unknownError, newObject(text(err.Error()), m.realError(errors.Unwrap(err))))
}

// ownSentinels has, by their messages, the other error variables that native functions return.
var ownSentinels = map[string]string{
	"encoding/hex: odd length hex string": "encoding/hex.ErrLength",
	"syntax error in pattern":             "path.ErrBadPattern",
}

// anyInChain reports whether test holds of err or of an error that it wraps.
func (m *Machine) anyInChain(err Value, test func(*exact.Type, Value) bool) bool {
	m.Charge(4)
	m.known(err)
	typ, _ := err.Unbox()
	switch {
	case typ == nil:
		return false
	case test(typ, err):
		return true
	case m.has(typ, unwrapMethod):
		return m.anyInChain(m.Invoke(err, "Unwrap"), test)
	case m.has(typ, unwrapAllMethod):
		wrapped := m.Invoke(err, "Unwrap")
		m.known(wrapped)
		for _, inner := range wrapped.Cells() {
			if m.anyInChain(inner, test) {
				return true
			}
		}
	}
	return false
}

func (m *Machine) isTrue(v Value) bool {
	m.known(v)
	return !v.IsZero()
}

func (m *Machine) errorIs(err, target Value) bool {
	if target.IsZero() {
		return err.IsZero()
	}
	return m.anyInChain(err, func(typ *exact.Type, err Value) bool {
		return m.Equal(err, target) || m.has(typ, "Is(error) bool") && m.isTrue(m.Invoke(err, "Is", target))
	})
}

func (m *Machine) errorAs(args []Value) Value {
	pointerType, pointer := args[1].Unbox()
	m.need(pointerType != nil && strings.HasPrefix(pointerType.Key, "*"), "a bad target of errors.As")
	want := m.Program().Type(pointerType.Go().(*types.Pointer).Elem())
	return interp.Bool(m.anyInChain(args[0], func(typ *exact.Type, err Value) bool {
		if !m.Is(typ, want) {
			return m.has(typ, "As(any) bool") && m.isTrue(m.Invoke(err, "As", args[1]))
		}
		if typ == want {
			_, err = err.Unbox()
		}
		m.Write(m.Deref(pointer), err)
		return true
	}))
}
