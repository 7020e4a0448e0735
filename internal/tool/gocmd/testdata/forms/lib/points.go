package lib

func Assert(n int) int {
	//ai:check n != 1
	n++ //ai:check n != 3
	if n > 10 {
		//ai:check n > 11
	}
	switch n {
	case 5, 6: //ai:check n == 5
	case 7, 8:
		m := n * 2
		n = m
		//ai:check m == 14
	}
	return n
}

func InClosure(n int) func() int {
	return func() int {
		//ai:check n > 0
		return n
	}
}

var InInitialiser = func(n int) int {
	//ai:check n > 0
	return n
}

func Select(c chan int) {
	select {
	case v := <-c:
		//ai:check v > 0
		_ = v
	default:
	}
}

func TypeSwitch(x any) {
	switch x := x.(type) {
	case int:
		//ai:check x > 0
	case string:
		_ = x
	}
}

func Invariant(n, step int) (sum int) {
	//ai:check invariant i <= n
	for i := 0; i < n; i += step {
		if i%2 == 0 {
			continue
		}
		sum += i
	}
	return sum
}

func Labelled(rows [][]int) (sum int) {
outer:
	//ai:check invariant sum >= 0
	for i := 0; i < len(rows); i++ {
		//ai:check invariant x < 100
		for _, x := range rows[i] {
			if sum += x; x < 0 {
				continue outer
			} else if x == 0 {
				break outer
			}
		}
	}
	return sum
}

func Forever(n int) int {
	//ai:check invariant n != 4
	for {
		if n--; n < 3 {
			return n
		}
	}
}

func Goto(n int) (turns int) {
again:
	//ai:check n != 5
	for turns < 100 {
		if turns++; n <= 0 {
			break again
		}
		n -= 2
		goto again
	}
	return turns
}

func Iterator(seq func(func(int) bool)) (last int) {
	//ai:check invariant x > last
	for x := range seq {
		last = x
	}
	return last
}

//ai:ensures result > 0
func ReturnsFromIterator(seq func(func(int) bool)) int {
	for x := range seq {
		return x
	}
	return 1
}

func Sampled(n int) {
	//ai:sample n >= 0
}

//ai:sample requires n != 0
//ai:sample ensures result > old(*p)
func SampledContract(p *int, n int) int {
	*p += n
	return *p
}
