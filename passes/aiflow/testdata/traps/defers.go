package traps

// This file has the paths that panics add, for which go/ssa has no edges.

func DeferredSeesEarlierState(n int) (r int) {
	i := 4
	defer func() {
		r = four[i] // fails
	}()
	r = 8 / n // fails
	i = 0
	return r
}

func DeferredSeesLaterState() (r int) {
	i := 0
	defer func() {
		r = four[i] // fails
	}()
	i = 4
	return 0
}

func DeferredSeesFinalVariable(i int) (r int) {
	j := i & 3
	defer func() {
		r = four[j] // proved
	}()
	return 0
}

func DeferredAfterNilPointer(fail bool) (r int) {
	i, p := 4, new(int)
	if fail {
		p = nil
	}
	defer func() {
		r = four[i] // fails
	}()
	r = *p
	i = 0
	return r
}

func DeferredArgumentIsFixed() {
	i := 0
	defer func(j int) {
		four[j] = 0 // proved
	}(i)
	i = 4
}

func DeferredSeesLaterField(c *Cursor) {
	c.At = 0
	defer c.read()
	c.At = 4
}

func (c *Cursor) read() int {
	return four[c.At] // fails
}

func recovered(n int) (i int) {
	defer func() { recover() }()
	i = 4
	_ = 8 / n // fails
	return 0
}

func RecoveredResult(n int) int {
	return four[recovered(n)] // fails
}

func unnamed(n int) int {
	defer func() { recover() }()
	_ = 8 / n // fails
	return 1
}

func RecoveredZero(n int) int {
	return 8 / unnamed(n) // fails
}

func changed() (i int) {
	defer func() { i = 4 }()
	return 0
}

func ChangedResult() int {
	return four[changed()] // fails
}

func set(p *int) { *p = 4 }

func changedByPointer() (i int) {
	defer set(&i)
	return 0
}

func ChangedByPointer() int {
	return four[changedByPointer()] // fails
}

func swallow() { recover() }

func validate(i int) {
	defer swallow()
	_ = four[i] // fails
}

func RecoveredCheck(i int) int {
	validate(i)
	return four[i] // fails
}

func neverReturns() {
	defer swallow()
	panic("but it does")
}

func AfterRecoveredPanic(i int) int {
	if i < 0 || i > 3 {
		neverReturns()
	}
	return four[i] // fails
}

func writeThenPanic(c *Cursor) {
	c.At = 4
	panic("written")
}

func try(c *Cursor) {
	defer swallow()
	writeThenPanic(c)
}

func WriteBeforePanic(c *Cursor) int {
	c.At = 0
	try(c)
	return four[c.At] // fails
}

func DeferredSeesWriteBeforePanic(c *Cursor) {
	c.At = 0
	defer func() {
		four[c.At] = 0 // fails
	}()
	writeThenPanic(c)
}

type guard struct{}

func (guard) stop() { recover() }

func recoveredByValue(i int, stop func()) {
	defer stop()
	_ = four[i] // fails
}

func RecoveredByValue(i int) int {
	recoveredByValue(i, guard{}.stop)
	return four[i] // fails
}

func once(yield func() bool) { yield() }

func deferredInLoopBody() (i int) {
	for range once {
		defer func() { i = 4 }()
	}
	return 0
}

func DeferredInLoopBody() int {
	return four[deferredInLoopBody()] // fails
}

func recoveredInLoopBody(i int) {
	for range once {
		defer swallow()
	}
	_ = four[i] // fails
}

func RecoveredInLoopBody(i int) int {
	recoveredInLoopBody(i)
	return four[i] // fails
}

//ai:check ensures i == 0 // fails
func PostconditionAfterDefer() (i int) {
	defer func() { i++ }()
	return 0
}

//ai:check ensures i == 1 // fails
func PostconditionAfterRecover(n int) (i int) {
	defer swallow()
	_ = 8 / n // fails
	return 1
}

func DeferredInOrder() {
	i := 0
	defer func() {
		four[i] = 0 // fails
	}()
	defer func() { i = 4 }()
}

func recoversInItsOwnDefer(n int) (i int) {
	defer func() { defer recover() }()
	i = 4
	_ = 8 / n // fails
	return 0
}

func DeferredRecover(n int) int {
	return four[recoversInItsOwnDefer(n)] // fails
}
