// Keep breaks no check, so it must print what its plain build prints.
package main

import "example.com/forms/lib"

func main() {
	println(lib.Requires("abc", 1), lib.Pred(-2, 2, 0), lib.Pred(2, 3, 0), lib.EntryValue(1, 1))
	println(lib.Unnamed([]int{1}, 0))
	println(lib.Unnamed(nil, -1))
	println(lib.Blank(7))
	println(lib.Blank(1))
	println(lib.Deferred(-1, -2), lib.Recovers(3))
	println(recovered(func() { lib.Panics(false) }), recovered(func() { lib.Panics(true) }))

	lib.AllElements([]int{1, 0}, []string{"a", "b"})
	println(lib.AllRows(map[string][]int{"k": {1, 0}}, 1, new(int)))
	lib.Empty("")

	ring, colour := lib.NewRing[string](2, 1), lib.Colour(1).Next(0)
	ring.Set(2)
	ring.Locked(1)
	ring.Unlocks(0)
	lib.Advance(&colour)
	println(ring.Detour(1))
	println(ring.Callback(2, func() bool { return true }), colour, lib.Span{Lo: 1, Hi: int(colour)}.Width())

	var saved bool
	func() {
		defer lib.Rescue(&saved)
		panic("rescued")
	}()
	s := &lib.Stack[string]{Limit: 1}
	s.Push("a")
	println(saved, len(s.Items), lib.Clamp(1.5, 2, 3), lib.Clamp[uint8](2, 1, 3))
	lib.KeepsFirst(nil, 0)
	lib.KeepsFirst([]int{1, 2}, 1)
	lib.Values(1, "e", nil, 1, map[int]int{1: 1}, []int{1, 2})
	lib.Property(4)
	println(lib.Small(7), lib.CallsPrivate(2), lib.CallsEscaping(), lib.Hook(1), lib.Shadows(2, false, 1, 0))

	println(lib.Assert(0), lib.Assert(4), lib.Assert(6), lib.Assert(20), lib.InClosure(1)(), lib.InInitialiser(1))
	lib.Select(nil)
	lib.TypeSwitch(1)
	println(lib.Invariant(6, 1), lib.Labelled([][]int{{2, -1, 500}, {3, 0}, {500}}), lib.Forever(3), lib.Goto(6))
	count := func(yield func(int) bool) { _ = yield(1) && yield(2) }
	println(lib.Iterator(count), lib.ReturnsFromIterator(count), lib.SampledContract(new(int), 1))

	println(lib.ViaInterface(lib.Offset(1), 1))
	println(lib.ViaEmbedding(&lib.Wrapped{Source: lib.Offset(1)}, 2))
	println(lib.ViaExpression(lib.Offset(1), 3))
	println(lib.ViaConstraint(lib.Offset(1), 4))
	var c lib.Counter
	c.Add(2)
	println(lib.Sum(next(), next(), next()), lib.Sum(1, []int{2}...), lib.Sum(two()), c.N)
}

var turn int

func next() int { turn++; println("turn", turn); return turn }

func two() (int, int) { return 1, 2 }

func recovered(f func()) (cause string) {
	defer func() {
		switch v := recover().(type) {
		case string:
			cause = v
		case error:
			cause = v.Error()
		}
	}()
	f()
	return "no panic"
}
