// Package registry keeps values, and calls their methods later.
package registry

type Sizer interface{ Size() int }

var Default Sizer

func Set(s Sizer) bool {
	Default = s
	return true
}

func Total() int { return Default.Size() }

// Must never returns once it has called the method.
func Must(s Sizer) bool {
	if s != nil {
		panic(s.Size())
	}
	return true
}

func Zero[T Sizer]() int {
	var zero T
	return zero.Size()
}
