package instrument

// This file applies a file's edits: to its source, or to what "go tool cover" made of that.
//
// The cover tool reads the file on disk, whatever the overlay says. That suits us, since
// the profile then describes the user's own text. It only inserts, so our edits still fit.

import (
	"bytes"
	"errors"
	"regexp"
)

// A Patch turns a source file into its instrumented form.
type Patch struct {
	Source         []byte
	Edits          []Edit // in order
	Header, Footer string
}

// An Edit puts Text in place of Source[Start:End].
type Edit struct {
	Start, End int
	Text       string
	Closes     bool // it belongs with the code before it
}

var byteOrderMark = []byte("\ufeff")

// Apply returns the instrumented file.
func (p *Patch) Apply() []byte {
	same := func(offset int) int { return offset }
	return p.apply(p.Source, same, same)
}

// apply edits text, in which the byte at an offset of Source starts at start(offset), and the one before it ends at end(offset).
func (p *Patch) apply(text []byte, start, end func(offset int) int) []byte {
	out, done := []byte(p.Header), 0
	if p.Header != "" && bytes.HasPrefix(text, byteOrderMark) {
		done = len(byteOrderMark)
	}
	for _, e := range p.Edits {
		from := start(e.Start)
		if e.Closes {
			from = end(e.Start)
		}
		out = append(append(out, text[done:from]...), e.Text...)
		if done = from; e.End > e.Start {
			done = end(e.End)
		}
	}
	return append(append(out, text[done:]...), p.Footer...)
}

// coverInsertion matches what the cover tool inserts, other than braces: a statement that sets a counter, or an import.
var coverInsertion = regexp.MustCompile(`^(?:(?:_cover_atomic_\.\w+\(&)?goCover_[0-9a-f]{12}_[^;]*?(?: ; |;)|; import (?:_cover_atomic_ "sync/atomic"|_ "runtime/coverage"))`)

// ApplyAfterCover returns the instrumented form of the cover tool's output for Source.
func (p *Patch) ApplyAfterCover(covered []byte) ([]byte, error) {
	at := make([]int, len(p.Source)+1)      // where each byte of Source is in covered
	j := bytes.IndexByte(covered, '\n') + 1 // the first line is a line directive
	for i := 0; i < len(p.Source); {
		switch rest := covered[j:]; {
		case len(rest) == 0:
			return nil, errDiffers
		case bytes.IndexByte([]byte("_g;"), rest[0]) >= 0 && coverInsertion.Match(rest):
			j += len(coverInsertion.Find(rest))
		case rest[0] == p.Source[i]:
			at[i] = j
			i, j = i+1, j+1
		case rest[0] == '{' || rest[0] == '}': // around an else
			j++
		default:
			return nil, errDiffers
		}
	}
	at[len(p.Source)] = j
	return p.apply(covered, func(offset int) int { return at[offset] }, func(offset int) int { return at[offset-1] + 1 }), nil
}

var errDiffers = errors.New("the cover tool read other text than aivet did; it ignores -overlay")
