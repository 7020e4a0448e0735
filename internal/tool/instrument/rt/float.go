package rt

// This file is left out when the standard library is instrumented.

import "strconv"

func init() { showFloat = Float[float64] }

func Float[F ~float32 | ~float64](x F) string {
	bits := 64
	if F(1<<24)+1 == F(1<<24) {
		bits = 32
	}
	return strconv.FormatFloat(float64(x), 'g', -1, bits)
}

func Complex[C ~complex64 | ~complex128](x C) string {
	return strconv.FormatComplex(complex128(x), 'g', -1, 128)
}
