//go:build go1.22

package harness

// This file has what aivet and a test binary tell each other.

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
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
	Survey             // run what [Plan.Draw] makes of that
	Reduce             // shrink failing inputs
	Once               // run one input, and say which ops it enters
)

// A Job is the work of one process.
type Job struct {
	Mode   Mode
	Plan   *Plan
	Paused map[int]time.Time `json:",omitempty"` // the ops that keep ending the process, and when each may be tried again

	Inputs [][]byte // for a survey, the seeds in the order of the source
}

// An Event has one of its fields set.
type Event struct {
	Reached []int    `json:",omitempty"` // sites that this process had not come to before
	Tried   int      `json:",omitempty"` // the number of inputs that have been started, in mode Reduce
	Entered *int     `json:",omitempty"` // an op, in mode Once
	Stopped *Stop    `json:",omitempty"`
	Failure *Failure `json:",omitempty"`
}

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

// CorpusBytes returns the argument in a corpus file that has only one, of type []byte.
func CorpusBytes(file []byte) ([]byte, bool) {
	_, quoted, _ := strings.Cut(string(file), "\n[]byte(")
	text, err := strconv.Unquote(strings.TrimSuffix(quoted, ")\n"))
	return []byte(text), err == nil
}
