package stdlib

// This file makes the stand-ins, and models those that are read or written.

import (
	"go/types"
	"io"
	"strconv"
	"time"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

// StandIn returns the value of type t that s makes from its texts. It stops the run if the real one would refuse them.
func (m *Machine) StandIn(s *world.StandIn, t types.Type, texts ...Value) Value {
	var v Value
	switch s {
	case world.Reader, world.ShortReader, world.FailingReader, world.Conn:
		v = newStream(texts[0])
	case world.ReadCloser:
		return m.readCloser(texts[0])
	case world.BufferedReader:
		return m.Call("bufio.NewReader", m.box(world.Reader.Dynamic, newStream(texts[0])))
	case world.OpenFile:
		return newFile(interp.Unknown(), texts[0], readable)
	case world.Request:
		return m.newRequest(texts)
	case world.ResponseWriter:
		v = newObject(m.Map(stringType, 0))
	case world.Time:
		seconds, err := strconv.ParseInt(texts[0].Text(), 10, 40)
		m.need(err == nil, "an input that is not acceptable")
		m.offer(texts[0].Tag(), texts[0].Len(), "0", "-1", "951868799", "4102444799") // the last two end a leap day and a century
		m.Consult(texts[0])
		return m.Derived(m.timeValue(time.Unix(seconds, 0).UTC()))
	case world.Error:
		return m.newError(text("failed"))
	case world.Logger:
		return newObject(m.box(world.Writer.Dynamic, null), null, null)
	case world.FS:
		v = text(".")
	}
	return m.box(s.Dynamic, v)
}

// A stream points to the fields of a strings.Reader, whose other methods may run as exact forms.
const (
	streamText = iota
	streamPos
	streamLastRune
	streamFields
)

func newStream(content Value) Value { return newObject(content, null, integer(-1)) }

func (m *Machine) readCloser(content Value) Value {
	return m.box(world.ReadCloser.Dynamic, interp.Record(m.box(world.Reader.Dynamic, newStream(content))))
}

// take returns at most n bytes from a stream, and whether it had none left.
func (m *Machine) take(stream Value, n int) (piece Value, ended bool) {
	fields := m.Parts(stream, streamFields)
	m.known(fields...)
	content := fields[streamText]
	pos := int(min(fields[streamPos].Int(), int64(content.Len())))
	m.Consult(content)
	m.lastRead = content.Tag().Advance(pos)

	// A large buffer is not there to be filled.
	const largeBuffer = 256
	wanted := n
	if n > largeBuffer {
		wanted = 1
	}
	m.Compared(m.Length(content), integer(pos+wanted))

	end := pos + min(n, content.Len()-pos)
	if pos < content.Len() {
		m.Write(&fields[streamPos], integer(end))
		m.Write(&fields[streamLastRune], integer(-1))
	}
	return m.Piece(content, pos, end, end), pos == content.Len()
}

// read is a Read of at most limit bytes, which gives the named error at the end.
func (m *Machine) read(stream, buffer Value, limit int, atEnd string) Value {
	piece, ended := m.take(stream, min(buffer.Len(), limit))
	if ended {
		return tuple(null, m.sentinel(atEnd))
	}
	return tuple(m.Copy(buffer, piece), null)
}

const unlimited = 1 << 30

// accept is a Write that always succeeds. What it is given may be unknown.
func accept(m *Machine, args []Value) Value {
	if args[1].IsUnknown() {
		return tuple(interp.Unknown(), null)
	}
	return tuple(m.Length(args[1]), null)
}

func receiver(s *world.StandIn) string { return "(" + s.Dynamic + ")" }

func init() {
	for _, s := range world.StandIns {
		if s.Dynamic != "" && s != world.Error {
			methodSets[s.Dynamic] = s.Methods
		}
	}
	readAll := func(m *Machine, args []Value) Value { return m.read(args[0], args[1], unlimited, "io.EOF") }
	define(receiver(world.Reader), "Read", readAll)
	define(receiver(world.Conn), "Read", readAll)
	define(receiver(world.FailingReader), "Read", func(m *Machine, args []Value) Value {
		return m.read(args[0], args[1], unlimited, "io.ErrClosedPipe")
	})
	define(receiver(world.ShortReader), "Read", func(m *Machine, args []Value) Value {
		if args[1].Len() == 0 {
			return tuple(null, null)
		}
		return m.read(args[0], args[1], 1, "io.EOF")
	})
	define(receiver(world.Reader), "ReadByte", func(m *Machine, args []Value) Value {
		m.SetField(args[0], streamLastRune, streamFields, integer(-1))
		piece, ended := m.take(args[0], 1)
		if ended {
			return tuple(null, m.sentinel("io.EOF"))
		}
		return tuple(m.ToBytes(piece).Cells()[0], null)
	})
	define(receiver(world.Reader), "WriteTo", (*Machine).writeTo)
	define(receiver(world.Reader), "Seek", (*Machine).seek)
	define(receiver(world.Reader), "ReadAt", (*Machine).readAt)

	for _, name := range []string{"Read", "WriteTo"} {
		define(receiver(world.ReadCloser), name, func(m *Machine, args []Value) Value { return m.Invoke(args[0].Part(0), name, args[1]) })
	}
	define(receiver(world.ReadCloser), "Close", doNothing)
	defineLenient(receiver(world.Conn), "Close SetDeadline SetReadDeadline SetWriteDeadline", doNothing)
	define(receiver(world.Conn), "LocalAddr RemoteAddr", func(m *Machine, _ []Value) Value { return m.box(addressType, interp.Foreign(host{addressType})) })
	define("("+addressType+")", "String", func(*Machine, []Value) Value { return text("127.0.0.1:1") })
	define("("+addressType+")", "Network", func(*Machine, []Value) Value { return text("tcp") })
	defineLenient(receiver(world.Conn), "Write", accept)
	defineLenient(receiver(world.Writer), "Write WriteString", accept)

	// The real one has these methods by embedding.
	for _, owner := range []string{receiver(world.Context), "(context.emptyCtx)"} {
		defineLenient(owner, "Deadline Done Err Value", doNothing)
	}
}

const addressType = "*net.TCPAddr"

func (m *Machine) writeTo(args []Value) Value {
	m.SetField(args[0], streamLastRune, streamFields, integer(-1))
	rest, ended := m.take(args[0], unlimited)
	if ended {
		return tuple(null, null)
	}
	var result Value
	if typ, _ := args[1].Unbox(); typ != nil && m.has(typ, "WriteString(string) (int, error)") {
		result = m.Invoke(args[1], "WriteString", rest)
	} else {
		result = m.writeText(args[1], rest)
	}
	m.known(result.Part(0))
	m.need(result.Part(0).Int() == int64(rest.Len()), "a short write")
	return result
}

func (m *Machine) seek(args []Value) Value {
	fields := m.Parts(args[0], streamFields)
	m.known(fields...)
	origin, ok := map[int64]int64{io.SeekStart: 0, io.SeekCurrent: fields[streamPos].Int(), io.SeekEnd: int64(fields[streamText].Len())}[args[2].Int()]
	m.need(ok && args[1].Int() < unlimited, "a seek that depends on the system")
	m.Consult(fields[streamText])
	m.Write(&fields[streamLastRune], integer(-1))
	pos := origin + args[1].Int()
	if pos < 0 {
		return tuple(null, m.someError(null))
	}
	m.Write(&fields[streamPos], integer(pos))
	return tuple(integer(pos), null)
}

func (m *Machine) readAt(args []Value) Value {
	if args[2].Int() < 0 {
		return tuple(null, m.someError(null))
	}
	content := m.Parts(args[0], streamFields)[streamText]
	piece, ended := m.take(newObject(content, args[2], null), args[1].Len())
	n := m.Copy(args[1], piece)
	if ended || piece.Len() < args[1].Len() {
		return tuple(n, m.sentinel("io.EOF"))
	}
	return tuple(n, null)
}

// drain returns all that an io.Reader gives, as a string. It must not fail.
func (m *Machine) drain(reader Value) Value {
	content, err := m.readToEnd(reader)
	m.need(m.Equal(err, m.sentinel("io.EOF")), "a reader that fails")
	return content
}

// readToEnd returns what an io.Reader gives, as a string, and the error that ends that.
func (m *Machine) readToEnd(reader Value) (content, err Value) {
	typ, v := reader.Unbox()
	m.need(typ != nil, "a reader that is nil or unknown")
	switch typ.Key {
	case world.ReadCloser.Dynamic:
		return m.readToEnd(v.Part(0))
	case world.Reader.Dynamic, world.Conn.Dynamic:
		content, _ = m.take(v, unlimited)
		return content, m.sentinel("io.EOF")
	}
	const chunk = 512
	var all Value
	for err.IsZero() {
		buffer := interp.Slice(m.Alloc(chunk), 0)
		result := m.Invoke(reader, "Read", buffer)
		n := result.Part(0)
		m.known(n, result.Part(1))
		m.need(uint64(n.Int()) <= chunk, "a reader that breaks its contract")
		all, err = m.Append(all, m.Piece(buffer, 0, int(n.Int()), chunk)), result.Part(1)
	}
	if content = m.ToString(all); content.Len() == 0 {
		content = content.Tagged(m.lastRead)
	}
	return content, err
}
