//go:build go1.22

package harness

// This file has what the generated code calls, and watches each input as it runs.

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// The caps on one input.
const (
	maxInput = 16 << 10
	maxTime  = 500 * time.Millisecond
	maxHeap  = 1 << 30
	maxStack = 64 << 20
)

// failedLevel is the level of a gauge that was out of bounds. See package gauge.
const failedLevel = 5

// A worker is the state of this process.
type worker struct {
	Job
	funcs []reflect.Value

	levels  []uint8     // two gauges for each site
	mark    func(i int) // has a coverage counter for each gauge
	reached []bool      // by site

	events, current *os.File
	framed          []byte
	blocked         int           // goroutines left behind
	smallest        map[cause]int // the length of the input that was logged

	inputs atomic.Int64 // odd while one is running
	op     atomic.Int64 // the last that was entered
}

// A cause tells failures apart without the cost of printing their stacks.
type cause struct {
	op    int
	calls [8]uintptr
}

// self is nil unless aivet started the process with a job.
var self *worker

// Attach is called during initialisation, with the gauges of the build.
func Attach(levels []uint8, mark func(int)) {
	name := os.Getenv(JobVariable)
	if name == "" {
		return
	}
	self = &worker{levels: levels, mark: mark, reached: make([]bool, len(levels)/2), smallest: map[cause]int{}}
	self.Paused = map[int]time.Time{}
	check(json.Unmarshal(must(os.ReadFile(name)), &self.Job))
	if !slices.Contains(os.Args, "-test.fuzzworker") {
		// aivet holds the other end of the input, which so ends even if aivet is killed.
		go func(lifeline *os.File) {
			io.Copy(io.Discard, lifeline)
			os.Exit(1)
		}(os.Stdin)
		os.Stdin = must(os.Open(os.DevNull))
	}
}

// start is put off until the first input, since the fuzzer's coordinator runs none.
var start = sync.OnceFunc(func() {
	self.events = must(os.OpenFile(EventsFile, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600))
	self.current = must(os.Create(fmt.Sprint(CurrentPrefix, os.Getpid())))
	runtime.GOMAXPROCS(1) // there is a process for each core, and goroutines so run in a repeatable order
	debug.SetMaxStack(maxStack)
	debug.SetGCPercent(400)
	debug.SetMemoryLimit(maxHeap / 2)
	go self.enforceCaps()
})

// Register is called with the function of each op.
func Register(funcs []any) {
	for _, fn := range funcs {
		self.funcs = append(self.funcs, reflect.ValueOf(fn))
	}
}

// Try is the body of the generated fuzz target.
func Try(input []byte) {
	if self.Mode == Survey {
		input = self.Plan.Draw(input, self.Inputs)
	}
	if len(input) <= maxInput {
		self.logNew(self.try(input))
	}
}

// growStack saves time: each input gets a new goroutine, and a stack is cheapest to copy while it is shallow.
//
//go:noinline
func growStack(i int) byte {
	var pad [8 << 10]byte
	return pad[i%len(pad)]
}

// Work is the body of the generated test, which does the jobs that need no fuzzer.
func Work() {
	start()
	switch self.Mode {
	case Reduce:
		for i, input := range self.Inputs {
			self.log(Event{Tried: i + 1})
			self.reduce(input)
		}
	case Once:
		Try(self.Inputs[0])
		time.Sleep(20 * time.Millisecond) // for its goroutines
	}
}

// Guard wraps the argument of an existing call of [testing.F.Fuzz], so that a panic does not end the run.
func Guard(target any) any {
	if self == nil {
		return target
	}
	fn := reflect.ValueOf(target)
	return reflect.MakeFunc(fn.Type(), func(args []reflect.Value) []reflect.Value {
		var data []any
		for _, arg := range args[1:] {
			data = append(data, arg.Interface())
		}
		input := CorpusFile(data...)
		self.logNew(self.watch(input, func() *caught { return self.protect(input, func() { fn.Call(args) }) }))
		return nil
	}).Interface()
}

// A caught is a panic. Its failure is filled in only if no input as short has had the same cause.
type caught struct {
	cause   cause
	failure *Failure
}

func (w *worker) try(input []byte) *caught {
	r := &run{Plan: w.Plan, funcs: w.funcs, entering: w.enter}
	prog := w.Plan.Decode(input)
	c := w.watch(input, func() *caught { return w.unlessBlocked(input, func() { r.program(prog) }) })
	if c != nil && c.failure != nil {
		c.failure.Steps = r.steps
	}
	return c
}

func (w *worker) enter(op int) {
	if until, ok := w.Paused[op]; ok && time.Now().Before(until) {
		panic(abandoned{})
	}
	w.op.Store(int64(op))
	if w.Mode == Once {
		w.log(Event{Entered: ptr(op)})
	}
}

// watch runs the code for one input, and returns its panic if it has one.
func (w *worker) watch(input []byte, code func() *caught) *caught {
	start()
	w.framed = frame(w.framed, input)
	must(w.current.WriteAt(w.framed, 0)) // all that is left if the process dies
	clear(w.levels)
	goroutines := runtime.NumGoroutine()
	w.inputs.Add(1)
	defer func() {
		// A goroutine that is about to panic should do so while its input is the current one.
		for i := 0; i < 3 && runtime.NumGoroutine() > goroutines; i++ {
			runtime.Gosched()
		}
		w.inputs.Add(1)
		w.readGauges()
	}()
	return code()
}

func (w *worker) protect(input []byte, code func()) (c *caught) {
	turn := w.inputs.Load()
	defer func() {
		if value := recover(); value != nil && value != (abandoned{}) && turn == w.inputs.Load() {
			c = w.catch(input, value)
		}
	}()
	growStack(len(input))
	code()
	return nil
}

// unlessBlocked leaves behind an input that waits for what will never come, as a call of Wait
// or a callback that takes a lock again does. That is common, and much cheaper than a new process.
func (w *worker) unlessBlocked(input []byte, code func()) *caught {
	const patience, maxBlocked = 20 * time.Millisecond, 300
	done := make(chan *caught, 1)
	go func() { done <- w.protect(input, code) }()
	for {
		timer := time.NewTimer(patience)
		select {
		case c := <-done:
			timer.Stop()
			return c
		case <-timer.C:
		}
		// If they pile up, one may hold a lock that all need, so the cap on time is left to end the process.
		if w.Mode != Once && w.blocked < maxBlocked && allWait() && len(done) == 0 {
			if w.blocked++; len(w.Plan.Ops) > 1 && w.Mode != Reduce {
				w.Paused[int(w.op.Load())] = time.Now().Add(time.Duration(w.blocked) * 10 * patience)
			}
			return nil
		}
	}
}

// allWait reports whether no other goroutine can run.
func allWait() bool {
	stacks := make([]byte, 1<<20)
	return !bytes.Contains(stacks[:runtime.Stack(stacks, true)], []byte(" [runnable"))
}

func (w *worker) catch(input []byte, value any) *caught {
	c := &caught{cause: cause{op: int(w.op.Load())}}
	runtime.Callers(4, c.cause.calls[:]) // from the caller of runtime.gopanic
	if size, seen := w.smallest[c.cause]; seen && size <= len(input) {
		return c
	}
	w.smallest[c.cause] = len(input)
	if _, isFault := value.(runtime.Error); !isFault {
		if _, isText := value.(string); !isText {
			value = fmt.Sprintf("%T", value) // printing it would run more of the user's code
		}
	}
	c.failure = &Failure{Input: slices.Clone(input), Trace: fmt.Sprintf("panic: %v\n\n%s", value, debug.Stack())}
	for i, level := range w.levels {
		if level == failedLevel {
			c.failure.Failing = append(c.failure.Failing, i/2)
		}
	}
	return c
}

func (w *worker) logNew(c *caught) {
	if c != nil && c.failure != nil {
		w.log(Event{Failure: c.failure})
	}
}

// readGauges turns each gauge's level into coverage. The fuzzer rounds a counter down to a
// power of two, and keeps an input that gives a counter a new value.
func (w *worker) readGauges() {
	var reached []int
	for i, level := range w.levels {
		if level == 0 {
			continue
		}
		for n := 1 << (level - 1); n > 0; n-- {
			w.mark(i)
		}
		if site := i / 2; !w.reached[site] {
			w.reached[site], reached = true, append(reached, site)
		}
	}
	if reached != nil {
		w.log(Event{Reached: reached})
	}
}

// enforceCaps ends the process if an input runs away. Go cannot stop a goroutine.
func (w *worker) enforceCaps() {
	const period = 50 * time.Millisecond
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	var input int64
	var spent time.Duration // counted in ticks, so that a stopped process is not taken for a hung one
	for range time.Tick(period) {
		now := w.inputs.Load()
		if spent += period; now != input || now%2 == 0 {
			input, spent = now, 0
		}
		if metrics.Read(heap); spent > maxTime || heap[0].Value.Uint64() > maxHeap {
			w.log(Event{Stopped: &Stop{Op: int(w.op.Load())}})
			os.Exit(1)
		}
	}
}

// log writes a line at once, so that the lines of several processes do not mix.
func (w *worker) log(e Event) {
	must(w.events.Write(append(must(json.Marshal(e)), '\n')))
}

func ptr[T any](value T) *T { return &value }

func must[T any](value T, err error) T {
	check(err)
	return value
}

// check does not panic, which would be taken for a failure of the code under test.
func check(err error) {
	if err != nil {
		fmt.Fprintln(os.Stderr, "aivet:", err)
		os.Exit(1)
	}
}
