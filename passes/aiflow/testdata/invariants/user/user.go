// Package user imports types that have invariants.
package user

import "verdicts/invariants"

func OnlyCalls(data []byte) []byte {
	var zero invariants.Window
	zero.Skip(1, func() {})
	return invariants.NewWindow(data).Bytes()
}

func Reads(m *invariants.Made) int {
	return m.Cells[0] // proved
}

func Keeps(m *invariants.Made) { m.Cells = append(m.Cells, 1) } // proved

func Breaks(m *invariants.Made) { m.Cells = nil } // always-fails

func MakesZero() *invariants.Made { return new(invariants.Made) } // always-fails

func Colour(n int) invariants.Colour { return invariants.Colour(n) } // open
