// Package operator has the paper's example of an operator that gets meaning from a contract.
package operator

//ai:spec operator *(a, b int) (c)
//ai:trust ensures a > 0 && b > 0 => c > 0 // open

func Ratio(total, w, h int) int {
	if w <= 0 || h <= 0 {
		return 0
	}
	return total / (w * h) // proved
}

func Compound(total, w, h int) int {
	if w <= 0 || h <= 0 {
		return 0
	}
	w *= h
	return total / w // proved
}

func OutsideItsCondition(total, w, h int) int {
	if w <= 0 || h < 0 {
		return 0
	}
	return total / (w * h) // open
}

func OtherType(total, w, h int64) int64 {
	if w <= 0 || h <= 0 {
		return 0
	}
	return total / (w * h) // open
}

func OtherOperator(total, w, h int) int {
	if w <= 0 || h <= 0 {
		return 0
	}
	return total / (w & h) // open
}
