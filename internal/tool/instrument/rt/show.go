package rt

// This file writes the values in a failure's message.

// A long string or slice is cut to this many bytes or elements.
const (
	shownBytes    = 60
	shownElements = 10
)

func Int[I integer](x I) string {
	n, sign := uint64(x), ""
	if x < 0 {
		n, sign = -n, "-"
	}
	var buf [20]byte
	return sign + string(digits(buf[:], n))
}

// digits writes n at the end of buf, and returns that part.
func digits(buf []byte, n uint64) []byte {
	for i := len(buf) - 1; ; i-- {
		buf[i] = '0' + byte(n%10)
		if n /= 10; n == 0 {
			return buf[i:]
		}
	}
}

func Truth[B ~bool](b B) string {
	if b {
		return "true"
	}
	return "false"
}

func Text[S ~string](s S) string {
	const hex = "0123456789abcdef"
	out := []byte{'"'}
	for i, r := range string(s) {
		switch {
		case i >= shownBytes:
			return string(out) + `"... (` + Int(len(s)) + " bytes)"
		case r == '"' || r == '\\':
			out = append(out, '\\', byte(r))
		case r < ' ' || r == 0x7f || r == '\uFFFD' && (len(s) < i+3 || s[i:i+3] != "\uFFFD"):
			out = append(out, '\\', 'x', hex[s[i]>>4], hex[s[i]&15])
		default:
			out = append(out, string(r)...)
		}
	}
	return string(out) + `"`
}

func List[S ~[]E, E any](s S, show func(E) string) string {
	text := ""
	for i, e := range s {
		if i == shownElements {
			return "[" + text + " ...] (" + Int(len(s)) + " elements)"
		} else if i > 0 {
			text += " "
		}
		text += show(e)
	}
	return "[" + text + "]"
}

func Count[S ~[]E, E any](s S) string { return "(length " + Int(len(s)) + ")" }

func Entries[M ~map[K]V, K comparable, V any](m M) string { return "(length " + Int(len(m)) + ")" }

func Nil(isNil bool) string {
	if isNil {
		return "nil"
	}
	return "non-nil"
}

func Error(err error) string {
	if err == nil {
		return "nil"
	}
	return Try(func() string { return Text(err.Error()) })
}

// Any shows the commonest types. It calls no method, since that would make x escape.
func Any(x any) string {
	switch x := x.(type) {
	case int:
		return Int(x)
	case int32:
		return Int(x)
	case int64:
		return Int(x)
	case uint:
		return Int(x)
	case uint8:
		return Int(x)
	case uint32:
		return Int(x)
	case uint64:
		return Int(x)
	case bool:
		return Truth(x)
	case string:
		return Text(x)
	case float64:
		if showFloat != nil {
			return showFloat(x)
		}
	}
	return Nil(x == nil)
}

// showFloat is set if float.go is part of the build.
var showFloat func(float64) string

// Try shows an operand that the condition may have been right not to evaluate.
func Try(show func() string) (text string) {
	if try(func() { text = show() }) != "" {
		return "(undefined)"
	}
	return text
}
