package library

// Type parameters whose constraints refer to themselves, or intersect.

func store[T ~[1]T](p *T, v T, i int) {
	*p = v
	v[i] = v[0] // open
}

type (
	left   struct{ N int }
	middle struct{ m int }
	right  struct{ k int }
)

func pick[P interface {
	*left | *middle
	*left | *right
}](p P) int {
	if 0 <= (*p).N && (*p).N < 4 {
		return four[(*p).N] // proved
	}
	return four[(*p).N+1] // open
}
