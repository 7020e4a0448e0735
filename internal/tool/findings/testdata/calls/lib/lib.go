// Package lib has unstated preconditions, which its importer breaks.
package lib

func At(row []int, i int) int { return row[i] }

func Last(row []int) int { return row[len(row)-1] }

func Ratio(a, b int) int { return a / b }

func Find(row []int, x int) int {
	for i, v := range row {
		if v == x {
			return i
		}
	}
	return -1
}
