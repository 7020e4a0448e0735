// Package cgo calls C, which may return anything and write what it is handed.
package cgo

// static int next(int i) { return i + 1; }
// static void set(int *p) { *p = 4; }
import "C"

var four [4]int

func Result() int {
	return four[C.next(3)] // open
}

func Masked() int {
	return four[C.next(3)&3] // proved
}

func Written() int {
	var i C.int
	C.set(&i)
	return four[i] // open
}

func Indexed() int { return int(callback(0)) }

//export callback
func callback(i C.int) C.int {
	return C.int(four[i]) // open
}
