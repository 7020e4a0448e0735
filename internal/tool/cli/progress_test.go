package cli

import (
	"os"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestProgressShowsOnlyInLongRuns(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var quick, slow strings.Builder
		p := newProgress(&quick)
		p.update(1, 2)
		p.update(2, 2)
		if quick.Len() > 0 {
			t.Errorf("a quick run printed %q", quick.String())
		}

		p = newProgress(&slow)
		p.update(1, 4)
		time.Sleep(2 * progressDelay)
		p.update(2, 4)
		p.update(3, 4) // too soon for a redraw
		p.update(4, 4)
		if want := eraseLine + "aivet: analysed 2 of 4 packages" + eraseLine; slow.String() != want {
			t.Errorf("a slow run printed %q, want %q", slow.String(), want)
		}
	})
}

func TestPipeIsNoTerminal(t *testing.T) {
	r, w, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	defer w.Close()
	if isTerminal(w) {
		t.Error("a pipe would get progress")
	}
}
