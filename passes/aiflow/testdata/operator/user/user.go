// Package user does not inherit the operators of its imports.
package user

import "verdicts/operator"

func Ratio(total, w, h int) int {
	if w <= 0 || h <= 0 {
		return operator.Ratio(total, 1, 1)
	}
	return total / (w * h) // open
}
