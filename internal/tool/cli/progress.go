package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

// A progress keeps a count on the last line of a terminal, once a run has proved long.
type progress struct {
	out   io.Writer
	next  time.Time // of the next redraw
	shown bool
}

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

func newProgress(out io.Writer) *progress {
	return &progress{out: out, next: time.Now().Add(progressDelay)}
}

func (p *progress) update(done, total int) {
	switch now := time.Now(); {
	case done == total && p.shown:
		fmt.Fprint(p.out, eraseLine)
		p.shown = false
	case done < total && now.After(p.next):
		fmt.Fprintf(p.out, "%saivet: analysed %d of %d packages", eraseLine, done, total)
		p.next, p.shown = now.Add(progressInterval), true
	}
}

func isTerminal(f *os.File) bool {
	return term.IsTerminal(int(f.Fd())) && os.Getenv("TERM") != "dumb"
}
