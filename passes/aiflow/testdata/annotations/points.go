package annotations

func Statuses(i, j, k int) int {
	//ai:trust 0 <= i && i < 4 // open
	x := four[i] // proved
	//ai:check 0 <= j && j < 4 // fails
	x += four[j] // proved
	//ai:sample 0 <= k && k < 4 // fails
	return x + four[k] // fails
}

func NotBeforeItsPlace(i int) int {
	x := four[i] // fails
	//ai:trust i == 0 // open
	return x
}

func NotBeyondItsBranch(i int, c bool) int {
	if c {
		//ai:trust i == 0 // open
	}
	return four[i] // fails
}

func AtEndOfLine(i int) {
	i = 1 //ai:check i == 1 // proved
	i++   //ai:sample i == 1 // always-fails
}

func InEmptyCases(i int) {
	switch i {
	case 1:
		//ai:check i == 1 // proved
	case 2, 3:
		//ai:check i == 2 // fails
	default:
		//ai:check i != 2 // todo
	}
}

func InDeadCode(i uint) {
	if i < 0 {
		//ai:check false // unreachable
	}
}

func InnerScope(i int) {
	i = 0
	{
		i := 4
		//ai:check i == 4 // proved
		_ = i
	}
	//ai:check i == 0 // proved
}

func RangeInvariant(a []int) {
	n := 0
	//ai:check invariant n <= i && i < len(a) // proved
	//ai:sample invariant n == i // fails
	for i := range a {
		if a[i] > 0 { // proved
			n++
		}
	}
}

func InvariantAtLastTest(n int) {
	//ai:check invariant i < max(n, 1) // fails
	for i := 0; i < n; i++ {
	}
}

func InvariantIsUsed(next map[int]int) (sum int) {
	//ai:trust invariant 0 <= i && i <= 4 // open
	for i := 0; i != 4; i = next[i] {
		sum += four[i] // proved
	}
	return sum
}

func between(lo, x, hi int) bool { return lo <= x && x < hi }

func UserProperty(i, j int) int {
	//ai:check between(0, i, 4) // fails
	x := four[i] // proved
	//ai:check between(0, j&3, 4) // proved
	//ai:check between(0, j, 5) // fails
	return x + four[j] // fails
}

func BuiltinProperties(n uint8) {
	//ai:check even(2 * int(n)) // proved
	//ai:check odd(2*int(n) + 1) // proved
	//ai:check nat(int(n)) // proved
	//ai:check even(int(n)) // open
}

func Disjunction(i int) int {
	//ai:check i == 0 || i == 3 // fails
	x := four[i]   // proved
	return x + 8/i // fails
}

func ConditionWraps(i int) {
	//ai:check i+1 > i // fails
}

func BeyondTheDomains(x float64, s string) {
	//ai:sample x*x >= 0 // fails
	if len(s) == 1 {
		//ai:sample s == "a" // fails
	}
}

// What a domain cannot express is neither true nor false to it.
func NegatedUnknown(x float64, i int) int {
	//ai:check !(x > 0 && i != 0) // fails
	return four[i] // fails
}

// An annotation that is not run checks no index.
func IndexInCondition(a []int, i int) int {
	//ai:trust a[i] == a[i] // open
	return a[i] // open
}

func IgnoreAddsNoFact(i int) int {
	//ai:ignore index the caller knows
	return four[i] // fails
}

func KeywordAsName(pred *int, requires int) {
	if pred != nil && requires > 0 {
		//ai:check pred != nil // proved
		//ai:check requires > 0 // proved
	}
}
