package cli

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// headroom is the least garbage that may pile up between two collections.
const headroom = 128 << 20

// tuneCollector stops a small heap from being collected every few megabytes.
// Most runs, and nearly all of go vet's, then end before their first collection.
// A large heap grows as it does by default, and the user's own settings win.
func tuneCollector() {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		retune(0)
	}
}

// retune sets the collector's target from the live heap, and again after the next collection.
func retune(int) {
	const smallestHeap = 4 << 20 // the runtime scales this floor by the percentage too
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(int(max(100, 100*headroom/max(live[0].Value.Uint64(), smallestHeap))))
	runtime.AddCleanup(new(*byte), retune, 0)
}
