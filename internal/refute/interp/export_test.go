package interp

// Int returns the value of an integer, and whether it is known.
func (v Value) Int() (int64, bool) { return v.n, !v.unknown }
