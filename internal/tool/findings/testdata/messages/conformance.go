package messages

type Sizer interface {
	//ai:ensures result >= 0
	Size() int
}

type AnySizer interface{ Size() int }

type Counted []int

func (c Counted) Size() int { return len(c) }

type Claimed int

func (c Claimed) Size() int { return int(c) }

func Room[S Sizer](s S) []int { return make([]int, s.Size()) }

func Sizers(good Counted, bad Claimed, other AnySizer, x any) []Sizer {
	Room(good)
	Room(bad)
	var first Sizer = good
	var second Sizer = bad
	return []Sizer{first, second, other, x.(Sizer)}
}
