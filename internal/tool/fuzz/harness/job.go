//go:build go1.21

package harness

// This file has what aivet and a test binary tell each other.

import (
	"encoding/binary"
	"fmt"
	"time"
)

// JobVariable names the file that holds a process's [Job], as JSON.
const JobVariable = "AIVET_FUZZ_JOB"

// The files that a process writes in its working directory.
const (
	EventsFile    = "events"   // a line of JSON for each event
	CurrentPrefix = "current-" // and then the process's number: the input that it is running
)

// Mode says what a process is to do.
type Mode uint8

const (
	Fuzz   Mode = iota // run what Go's fuzzer supplies
	Survey             // try the seeds on the targets, and keep those that get somewhere new
	Reduce             // shrink failing inputs
	Once               // run one input, and say which ops it enters
)

// A Job is the work of one process.
type Job struct {
	Mode   Mode
	Plan   *Plan
	Paused map[int]time.Time // the ops that keep ending the process, and when each may be tried again

	Inputs [][]byte // for a survey, texts in the order of the source

	// A survey makes the tries from First up to Tries, in about Time at most.
	First, Tries int
	Time         time.Duration
	Kept         [][]byte // by the earlier tries
}

// An Event has one of its fields set.
type Event struct {
	Reached []int    `json:",omitempty"` // sites that this process had not come to before
	Kept    []byte   `json:",omitempty"` // an input that is worth starting from
	Tried   int      `json:",omitempty"` // the tries of a survey, or the inputs to reduce, that have been started
	Entered *int     `json:",omitempty"` // an op, in mode Once
	Stopped *Stop    `json:",omitempty"`
	Failure *Failure `json:",omitempty"`
}

// SurveyStep is the number of tries that a survey may lose with its process.
const SurveyStep = 250

// A Stop says that the process ends, because an input takes too much time or memory.
type Stop struct{ Op int }

// A Failure is a panic that the harness recovered.
type Failure struct {
	Input   []byte
	Steps   int    // the method calls that were started
	Trace   string // as the runtime would print it
	Failing []int  // the sites whose gauges were out of bounds
}

// frame prefixes an input with its length, since the file that holds it is never truncated.
func frame(buf, input []byte) []byte {
	return append(binary.LittleEndian.AppendUint32(buf[:0], uint32(len(input))), input...)
}

// Unframe returns the input in a file named with [CurrentPrefix].
func Unframe(content []byte) (input []byte, ok bool) {
	if len(content) < 4 || int(binary.LittleEndian.Uint32(content)) > len(content)-4 {
		return nil, false
	}
	return content[4:][:binary.LittleEndian.Uint32(content)], true
}

// CorpusFile returns the file in which Go's fuzzer would store the arguments.
func CorpusFile(args ...any) []byte {
	file := []byte("go test fuzz v1\n")
	for _, arg := range args {
		switch arg.(type) {
		case []byte:
			file = fmt.Appendf(file, "[]byte(%q)\n", arg)
		case string:
			file = fmt.Appendf(file, "string(%q)\n", arg)
		default:
			file = fmt.Appendf(file, "%T(%[1]v)\n", arg)
		}
	}
	return file
}
