// Breach breaks each annotation, and prints the panics.
package main

import "example.com/forms/lib"

type failure string

func (f failure) Error() string { return string(f) }

var five = 5

func main() {
	down := func(yield func(int) bool) { _ = yield(2) && yield(1) }
	for _, breach := range []func(){
		func() { lib.Requires("abc", 0) },
		func() { lib.Requires("a\n", 2) },
		func() { lib.Pred(-1, 3, 0) },
		func() { lib.Pred(-2, 2, -5) },
		func() { lib.Pred(2, 1, -2) },
		func() { lib.EntryValue(5, -1) },
		func() { lib.Unnamed([]int{1}, 1) },
		func() { lib.Blank(-1) },
		func() { lib.Deferred(1, 2) },
		func() { lib.Recovers(-1) },
		func() { new(lib.Stack[int]).Push(1) },
		func() { (&lib.Stack[string]{Limit: 5}).Push("a", "b") },
		func() { lib.Clamp[uint8](200, 1, 3) },
		func() { lib.Clamp(3.5, 1, 3) },
		func() { lib.KeepsFirst([]int{1}, 0) },
		func() { lib.OldPanics([]int{1}, 1) },
		func() { lib.ConditionPanics(nil) },
		func() { lib.Values(0.25, "é", failure("lost"), 7, nil, make([]int, 12)) },
		func() { lib.Property(5) },
		func() { lib.Property(-1) },
		func() { lib.CallsPrivate(0) },
		func() { lib.Hook(0) },
		func() { lib.Shadows(2, false, 3, 0) },
		func() { lib.Bump(new(int8(3))) },
		func() { lib.AllElements([]int{0, 2, 5}, []string{"a", "b"}) },
		func() { lib.AllRows(map[string][]int{"k": {1, 0}}, 2, new(int)) },
		func() { lib.AllRows(map[string][]int{"k": {1}}, 2, new(int)) },

		func() { lib.Assert(1) },
		func() { lib.Assert(2) },
		func() { lib.Assert(10) },
		func() { lib.Assert(5) },
		func() { lib.Assert(7) },
		func() { lib.InClosure(0)() },
		func() { lib.InInitialiser(0) },
		func() { c := make(chan int); close(c); lib.Select(c) },
		func() { lib.TypeSwitch(0) },
		func() { lib.Invariant(-1, 1) },
		func() { lib.Invariant(3, 2) },
		func() { lib.Labelled([][]int{{-1}}) },
		func() { lib.Labelled([][]int{{1, 100}}) },
		func() { lib.Forever(6) },
		func() { lib.Goto(9) },
		func() { lib.Iterator(down) },
		func() { lib.ReturnsFromIterator(func(yield func(int) bool) { yield(0) }) },
		func() { lib.Sampled(-1) },
		func() { lib.SampledContract(new(int), 0) },
		func() { lib.SampledContract(new(int), -1) },

		func() { lib.ViaInterface(lib.Offset(0), -1) },
		func() { lib.ViaInterface(lib.Offset(-1), 1) },
		func() { lib.ViaEmbedding(&lib.Wrapped{Source: lib.Offset(0)}, -2) },
		func() { lib.ViaExpression(lib.Offset(0), -3) },
		func() { lib.ViaConstraint(lib.Offset(0), -4) },
		func() { lib.Sum(1) },
		func() { lib.Sum(1, -1) },
		func() { var c lib.Counter; c.Add(-1) },

		func() { lib.NewRing[int](1, 2) },
		func() { lib.NewRing[int](1, 0).Set(-1) },
		func() { lib.NewRing[int](1, 0).SetLen(7) },
		func() { lib.NewRing[string](1, 0).Detour(3) },
		func() { lib.NewRing[int](1, 0).Callback(4, func() bool { return true }) },
		func() { lib.NewRing[int](1, 0).Locked(5) },
		func() { lib.NewRing[int](1, 0).Unlocks(6) },
		func() { lib.Colour(2).Next(2) },
		func() { lib.Advance(new(lib.Colour(2))) },
		func() { lib.Colour(five).Next(0) },
		func() { lib.Span{Lo: five}.Width() },
		func() { lib.Between(2, 1) },
		func() { new(lib.Span).Shift(down) },
		func() { new(lib.Span).Narrow() },
		func() { new(lib.Marks).Add(-1) },
	} {
		println(recovered(breach))
	}
	println("a trust is not tested:", lib.Trusted(-1))
}

func recovered(f func()) (cause string) {
	defer func() {
		if v := recover(); v != nil {
			cause = v.(string)
		}
	}()
	f()
	return "no panic"
}
