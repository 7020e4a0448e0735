package traps

// This file has operands that go/ssa evaluates, though Go needs only their type.

import "unsafe"

func elementSize[T any](a []T, i int) int {
	n := unsafe.Sizeof(a[i]) // unreachable
	return int(n) << i       // fails
}

func ElementSize(a []int, i int) int { return elementSize(a, i) }

func never[T any]() T { panic("never called") }

func resultSize[T any]() int { return int(unsafe.Sizeof(never[T]())) }

func ResultSize() int {
	return four[resultSize[int]()] // fails
}

func CallInLiteral(i int) (n int) {
	for range [2]any{func() { bump() }, four[i]} { // unreachable
		n++
	}
	return n << i // fails
}
