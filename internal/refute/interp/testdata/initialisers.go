// Package programs has initialisers that cannot be followed to their ends.
// A function named Kept must return 1, and one named Lost must stop.
package programs

import (
	_ "embed"
	"encoding/gob"
	"io"
	"log"
	"os"
	"os/signal"
	"unsafe"
)

var verbose = os.Getenv("HOME") != ""

var debug = os.Getenv("PROGRAM_DEBUG")

func KeptPlainEnvironment() int { return len(debug) + 1 }

func LostFromTheWorld() int { return map[bool]int{}[verbose] }

// After a call that is passed over, the function goes on.
var host, afterHost = func() (string, int) {
	name, _ := os.Hostname()
	return name, 1
}()

func KeptAfterACall() int { return afterHost }
func LostResult() int     { return len(host) }

type source interface{ load() }

type builtin struct{}

func (builtin) load() { shards = append(shards, "a") }

var (
	shards   = []string{}
	sources  = []source{builtin{}}
	rows     = [][]int{{1}}
	onlyRead = map[string]int{"a": 1}
	updated  = map[string]int{}
	before   int
)

func fill(row []int) { row[0]++ }

func init() {
	before = 1
	if verbose {
		for _, s := range sources {
			s.load()
		}
		fill(rows[0])
		updated["a"] = onlyRead["a"]
	}
}

func KeptBeforeTheBranch() int   { return before }
func KeptTableThatIsRead() int   { return onlyRead["a"] }
func KeptLengthOfRows() int      { return len(rows) }
func LostRow() int               { return rows[0][0] }
func LostThroughInterface() int  { return len(shards) }
func LostMap() int               { return len(updated) }
func LostChannelOfSignals() int  { return len(signals) }
func LostToGoroutine() int       { return racing }
func LostToUnsafeWrite() int     { return int(punned) }
func LostAfterRecovery() int     { return recovered }
func KeptWhatPanicSkipped() int  { return skipped }
func LostEmbeddedFile() int      { return len(embedded) }
func LostWriterOfTheLogger() int { log.Print(); return 1 }

var (
	signals           = make(chan os.Signal, 1)
	racing, recovered int
	punned            int64
	skipped           = 1

	//go:embed initialisers.go
	embedded string
)

func init() {
	signal.Notify(signals)
	go func() { racing = 1 }()
	*(*int32)(unsafe.Pointer(&punned)) = 1
}

func init() {
	defer func() {
		if recover() != nil {
			recovered = 1
		}
	}()
	func() { panic("early") }()
	skipped = 2
}

func init() {
	if verbose {
		log.SetOutput(nil)
	}
}

// The compiler calls bump first.
var (
	bumped int
	early  = bumped + bump()
)

func bump() int      { bumped++; return 0 }
func LostOrder() int { return early }

var (
	kept         *int
	throughKept  int
	byReflection int
	throughPanic int
)

type encoded struct{}

func (*encoded) GobEncode() ([]byte, error) { byReflection = 1; return nil, nil }

func init() { gob.NewEncoder(io.Discard).Encode([]*encoded{{}}) }

func init() {
	p := &throughPanic
	defer func() { *recover().(*int) = 1 }()
	panic(p)
}

func init() {
	if verbose {
		kept = &throughKept
	}
}

func init() {
	throughKept = 0
	*kept = 1
}

func LostThroughKeptPointer() int { return throughKept }
func LostToReflection() int       { return byReflection }
func LostThroughPanic() int       { return throughPanic }
