package traps

// This file has functions with one safe call in sight, and another way in.

func asValue(i int) int {
	return four[i] // fails
}

func AsValue(i int) int {
	f := []func(int) int{asValue}
	return asValue(0) + f[0](i) // proved
}

func inTable(i int) int {
	return four[i] // fails
}

var handlers = map[bool]func(int) int{true: inTable}

func InTable(i int) int { return inTable(0) + handlers[true](i) }

type shelf struct{}

func (shelf) dynamic(i int) int {
	return four[i] // fails
}

func (shelf) bound(i int) int {
	return four[i] // fails
}

func (shelf) expression(i int) int {
	return four[i] // fails
}

func (shelf) constrained(i int) int {
	return four[i] // fails
}

func (shelf) embedded(i int) int {
	return four[i] // fails
}

func (shelf) Exported(i int) int {
	return four[i] // open: reflection, or an interface of any package, can reach it
}

func viaConstraint[T interface{ constrained(int) int }](x T, i int) int { return x.constrained(i) }

func Method(which uint8, i int) int {
	var s shelf
	switch which % 6 {
	case 0:
		return interface{ dynamic(int) int }(s).dynamic(i)
	case 1:
		f := s.bound
		return f(i)
	case 2:
		return shelf.expression(s, i)
	case 3:
		return viaConstraint(s, i)
	case 4:
		return interface{ embedded(int) int }(&struct{ shelf }{}).embedded(i)
	}
	return s.dynamic(0) + s.bound(0) + s.expression(0) + s.constrained(0) + s.embedded(0) + s.Exported(0)
}

func deferred(i int) {
	four[i] = 0 // fails
}

func Deferred(i int) {
	deferred(0)
	defer deferred(i)
}

func started(i int, done chan bool) {
	defer func() {
		recover()
		done <- true
	}()
	four[i] = 0 // fails
}

func Started(i int) {
	done := make(chan bool, 2)
	started(0, done)
	<-done
	go started(i, done)
	<-done
}

func instance[T any](i int) int {
	return four[i] // fails
}

func Instance(i int) int {
	f := map[bool]func(int) int{true: instance[string]}
	return instance[int](0) + f[true](i)
}

func uncalled(i int) int {
	return four[i] // open
}

func onlyByItself(i int) int {
	if i == 0 {
		return onlyByItself(1)
	}
	return four[i] // open
}

func EscapingClosure(i int) int {
	f := func(j int) int {
		return four[j] // fails
	}
	return f(0) + apply(f, i)
}

func apply(f func(int) int, i int) int { return f(i) }

func RecursiveClosure(i int) int {
	var f func(int, bool) int
	f = func(j int, again bool) int {
		if again {
			return f(i, false)
		}
		return four[j] // fails
	}
	return f(0, true)
}

func ReplacedClosure(c bool) int {
	f := func() int { return 0 }
	if c {
		f = func() int { return 4 }
	}
	return four[f()] // fails
}

func ClosureOutlivesGuard(i int) int {
	j := 0
	f := func() int {
		return four[j] // fails
	}
	j = i
	return apply(func(int) int { return f() }, 0)
}

func counter() func() int {
	n := 0
	return func() int {
		n++
		return four[n] // fails
	}
}

func ClosureKeepsState() int {
	next := counter()
	return next() + next() + next() + next()
}

func ClosureOfEarlierRound() int {
	var first func() int
	for i := 0; i < 2; i++ {
		j := 4 - 4*i
		f := func() int { return j }
		if i == 0 {
			first = f
		}
	}
	return four[first()] // fails
}

func LoopVariableChangedByClosure() (sum int) {
	for i := 0; i < 4; i++ {
		func() { i += 4 }()
		sum += four[i] // fails
	}
	return sum
}

func twice(yield func(int) bool) { _ = yield(0) && yield(0) }

func LoopBodyRunsTwice() (sum int) {
	i := 3
	for range twice {
		sum += four[i] // fails
		i++
	}
	return sum
}

func LoopBodyWrites() int {
	i := 0
	for range twice {
		i += 2
	}
	return four[i] // fails
}

func returnsFromLoopBody() int {
	for range twice {
		return 4
	}
	return 0
}

func LoopBodyReturns() int {
	return four[returnsFromLoopBody()] // fails
}

func ShadowedBuiltin(a []int) int {
	len := func([]int) int { return 1 }
	if len(a) > 0 {
		return a[0] // fails
	}
	return 0
}
