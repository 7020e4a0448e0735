// Package lib has contracts, and functions that other packages give one.
package lib

//ai:requires 0 <= i && i < len(a)
func At(a []int, i int) int {
	return a[i] // proved
}

//ai:trust ensures 0 <= slot && slot < 4 // open
func Slot(m map[string]int) (slot int) { return m[""] }

func Size(m map[string]int) int { return m[""] }

type File struct{ Sizes map[string]int }

func (f *File) Fill(p []byte) int { return f.Sizes[""] }
