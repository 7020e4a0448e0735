package calls

// This file has fields that callers learn of: those of results, and those that a callee's callee stores.

type token struct{ Start, End int }

func firstByte(text string) token { return token{0, min(len(text), 1)} }
func pastEnd(text string) token   { return token{0, len(text) + 1} }

func FieldsOfResult(text string) string {
	t := firstByte(text)
	return text[t.Start:t.End] // proved
}

func FieldsOfWrongResult(text string) string {
	t := pastEnd(text)
	return text[t.Start:t.End] // fails
}

type Frame struct{ Header []byte }

func newFrame(size uint8) *Frame {
	return &Frame{Header: make([]byte, size)} // proved
}

func FieldsBehindResult() byte {
	f := newFrame(2)
	first := f.Header[1]       // proved
	return first + f.Header[2] // fails
}

func (f *Frame) push()      { f.Header = append(f.Header, 0) }
func (f *Frame) pushTwice() { f.push(); f.push() }

func StoredTwoCallsDown(f *Frame) byte {
	f.pushTwice()
	first := f.Header[1]       // proved
	return first + f.Header[2] // fails
}

func prefixOrNil(b []byte, n int) []byte {
	if n < 0 || n > len(b) {
		return nil
	}
	return b[:n] // proved
}

func NilForNone(b []byte) byte {
	two := prefixOrNil(b, 2)
	if two == nil {
		return 0
	}
	first := two[1]       // proved
	return first + two[2] // fails
}
