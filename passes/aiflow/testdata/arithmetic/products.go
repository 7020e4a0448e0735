package arithmetic

func Grid(rows, cols uint8) []int {
	h, w := int(rows), int(cols)
	cells := make([]int, h*w) // proved
	for r := range h {
		for c := range w {
			cells[r*w+c] = 1 // proved
		}
	}
	for r := range h {
		for c := range w {
			cells[r*h+c] = 2 // fails
		}
	}
	return cells
}

func Rows(pix []byte, stride int) (sum int) {
	if stride <= 0 {
		return 0
	}
	n := len(pix) / stride // proved
	for y := range n {
		sum += len(pix[y*stride : (y+1)*stride]) // proved
	}
	return sum + int(pix[n*stride]) // fails
}

// The product that sized the slice may have wrapped.
func WrappedGrid(h, w, r int) int {
	if h <= 0 || w <= 0 || r < 0 || r >= h || h*w < 0 || h*w > 100 {
		return 0
	}
	cells := make([]int, h*w) // proved
	return cells[r*w]         // open
}
