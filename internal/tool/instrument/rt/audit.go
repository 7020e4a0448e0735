package rt

// This file is part of the build only in an audit. It reports to aivet through
// a file that every process appends to, since a program has no last moment in
// which to report: "+ID" for a promise's first execution, "!ID message" for a
// broken one, and "?ID message" for a broken assumption or what follows from it.

import (
	"runtime"
	"sync"
	"syscall"
)

// LogVariable is the environment variable that names the file.
const LogVariable = "AIVET_AUDIT_LOG"

var (
	logName, _      = syscall.Getenv(LogVariable)
	logFile, logErr = syscall.Open(logName, syscall.O_WRONLY|syscall.O_APPEND|syscall.O_CLOEXEC, 0)
)

func init() { excused = report }

// Reach notes that a promise is exercised. Its result lets it come before an &&.
func (t *Test) Reach() bool {
	if !t.reached.Load() {
		t.reachFirst()
	}
	return true
}

func (t *Test) reachFirst() {
	if t.Kind == Unreachable {
		t.fail("was reached", "")
	} else if !t.reached.Swap(true) && logErr == nil {
		var buf [22]byte
		buf[21] = '\n'
		start := 20 - len(digits(buf[:21], uint64(t.ID)))
		buf[start] = '+'
		syscall.Write(logFile, buf[start:])
	}
}

// misled holds the goroutines in which an assumption has been broken. A test
// has a goroutine to itself, so its faults do not excuse those of other tests.
var misled sync.Map

func report(t *Test, message string) (excuse bool) {
	self, parent := goroutines()
	if t.Kind == Assumption {
		misled.Store(self, true)
	}
	_, excuse = misled.Load(self)
	if !excuse {
		_, excuse = misled.Load(parent)
	}
	line := []byte("!" + Int(t.ID) + " " + message)
	for i, c := range line {
		if c == '\n' {
			line[i] = ' '
		}
	}
	if excuse {
		line[0] = '?'
	}
	if logErr == nil {
		if _, err := syscall.Write(logFile, append(line, '\n')); err == nil {
			return excuse
		}
	}
	// With nobody to tell, only an exit cannot be recovered from.
	if excuse {
		println("aivet: broken assumption:", message[len("aivet: "):])
		return true
	}
	println(message)
	syscall.Exit(2)
	return false
}

// goroutines returns the numbers of this goroutine and of the one that started it.
// A trace reads "goroutine 7 [running]: ... created by f in goroutine 1".
func goroutines() (self, parent string) {
	const word = "goroutine "
	buf := make([]byte, 64<<10)
	trace := string(buf[:runtime.Stack(buf, false)])
	for i := len(word); i < len(trace); i++ {
		end := i
		for trace[i-len(word):i] == word && end < len(trace) && '0' <= trace[end] && trace[end] <= '9' {
			end++
		}
		if end > i && self == "" {
			self = trace[i:end]
		} else if end > i {
			parent = trace[i:end]
		}
	}
	return self, parent
}
