package nilness

func boxed(n int) any {
	if n > 0 {
		return n
	}
	return "none"
}

func Switched(n int) int {
	v := boxed(n)
	switch v.(type) {
	case int:
		return v.(int) // proved
	case string:
		return len(v.(string)) // proved
	}
	return 0
}

func SwitchedOnAnother(n int) int {
	v := boxed(n)
	if _, ok := boxed(n + 1).(int); ok {
		return v.(int) // fails
	}
	return 0
}

func KnownType(wide bool) int {
	var v any = 1
	if wide {
		v = 2
	}
	return v.(int) // proved
}

func OneOfTwoTypes(wide bool) int {
	var v any = 1
	if wide {
		v = int64(2)
	}
	return v.(int) // fails
}

func as[T any](v any) T {
	return v.(T) // fails
}

func Generic() string { return as[string](1) }

func ToInterface(n int) string {
	if err, ok := boxed(n).(error); ok {
		return err.Error() // proved
	}
	err, _ := boxed(n).(error)
	return err.Error() // fails
}
