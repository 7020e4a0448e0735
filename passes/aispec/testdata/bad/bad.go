package bad

import "bufio"

var _ bufio.Reader

// A line that is reported ends with the text at which it is reported, and the message.

//ai:chek requires n > 0 // at `chek` `did you mean //ai:check\?`
//ai:frobnicate // at `frobnicate` `unknown annotation //ai:frobnicate \(want one of check,`
//ai:check requirs n > 0 // at `requirs` `did you mean requires\?`
//ai:requires trust n > 0 // at `trust n` `the status comes first`
//ai:check n > 0 // at `n > 0` `needs requires, ensures or pred`
//ai:trust size > 0 // at `size > 0` `needs requires, ensures or pred`
//ai:check invariant n > 0 // at `invariant` `misplaced invariant`
//ai:requires // at `requires` `requires needs a condition`
//ai:requires n > 0 //ai:requires n < 9 // at `//ai:requires n < 9` `a line of its own`
//ai:option strcit // at `strcit` `did you mean strict\?`
//ai:option // at `option` `option needs a name`
func words(n int) (size int) { return n }

//ai:requires n = 0 // at `= 0` `"=" is not Go: write "=="`
//ai:requires größe ≥ 0 ∧ n ≤ 9 // at `≥` `write ">="`
//ai:requires n =< 9 // at `=<` `write "<="`
//ai:requires n > 0 and not ok // at `and` `write "&&"`
//ai:requires s != “a” // at `“` `is not Go`
//ai:ensures ok ==> n > 0 // at `==>` `write "=>"`
//ai:ensures n => 0 // at `=>` `"=>" means "implies"`
//ai:requires ok => n > 0 // at `=>` `only after pred or ensures`
//ai:ensures ok => n > 0 => ok // at `=> ok` `at most one =>`
//ai:ensures => ok // at `=>` `needs a condition before`
//ai:pred ok => // at `=>` `needs a condition after`
//ai:requires 0 <= n < len(s) // at `< len` `do not chain`
//ai:requires n > ) // at `)` `syntax error in annotation: expected operand`
//ai:requires n > 0; ok // at `; ok` `syntax error in annotation: unexpected ';'`
//ai:requires n > 0x // at ` // at` `has no digits`
func syntax(n, größe int, ok bool, s string) {}

//ai:requires cuont > 0 // at `cuont` `undefined: cuont; did you mean count\?`
//ai:requires local > 0 // at `local` `undefined: local$`
//ai:requires count > "" // at `""` `mismatched types`
//ai:requires count + 1 // at `count` `not boolean: its type is int`
//ai:requires n > 0 // at `n > 0` `a precondition cannot use the result n`
//ai:pred n > 0 => n > 1 // at `n > 0` `a precondition cannot use the result n`
//ai:requires old(count) > 0 // at `old` `only in a postcondition`
//ai:ensures old(n) > 0 // at `n) >` `old cannot use the result n`
//ai:ensures old(old(count)) > 0 // at `old(count` `inside old`
//ai:ensures result > 0 // at `result` `the result is called n`
//ai:requires even(1.5) // at `1.5` `even needs an integer, not float64`
//ai:requires func() bool { return true }() // at `func` `function literal`
//ai:requires struct{ a int }{}.a == 0 // at `{ a` `declare the type`
//ai:requires <-c // at `<-c` `receives from a channel`
func typing(count int, c chan bool) (n int) {
	local := 1
	return local
}

//ai:ensures result > 0 // at `result` `the results are called result0, result1`
func pair() (int, int) { return 1, 2 }

//ai:requires true // at `requires` `misplaced requires`

//ai:check true // at `//ai:check` `where a statement may stand`
//ai:option strict // at `option` `misplaced option`
var misplaced = 1

func body(n int) int {
	// ai:check n > 0 // at `// ai` `is not an annotation: write //ai:check`
	//AI:check n > 0 // at `//AI` `is not an annotation`
	//ai:Check n > 0 // at `//ai` `is not an annotation`
	//ai: check n > 0 // at `//ai` `is not an annotation`
	//ai check n > 0 // at `//ai` `is not an annotation`
	// ai:chek n > 0 // at `// ai` `is not an annotation`
	// ai:check n > 0 // at `//` `is not an annotation`
	//ai：check n > 0 // at `//ai` `is not an annotation`
	///ai:check n > 0 // at `///ai` `is not an annotation`
	//nolint:gosec //ai:ignore index fine // at `//ai` `must start its comment`
	//aivet:ignore index fine // at `//ai` `write //ai:ignore`
	/*ai:check n > 0*/ // at `/*` `must be a line comment`
	//ai:assert n > 0 // at `assert` `did you mean //ai:check\?`
	//ai:requires n > 0 // at `requires` `misplaced requires`
	//ai:check ensures n > 0 // at `ensures` `misplaced ensures`
	//ai:check invariant n > 0 // at `invariant` `misplaced invariant`
	//ai:check // at `//ai:check` `needs a condition`
	//ai:check later > 0 // at `later` `undefined: later`
	//ai:check old(n) > 0 // at `old` `only in a postcondition`
	//ai:spec body(n) // at `spec` `misplaced spec`
	later := max(n,
		//ai:check n > 0 // at `//ai:check` `where a statement may stand`
		1)
	//ai:ignore // at `ignore` `needs a kind and a reason`
	//ai:ignore indx because // at `indx` `did you mean index\?`
	//ai:ignore index // at `//ai:ignore` `needs a reason`
	//ai:check invarient n > 0 // at `invarient` `did you mean invariant\?`
	//ai:check invariant inner > 0 // at `inner` `undefined: inner`
	for range n {
		inner := 1
		switch inner {
		//ai:check n > 0 // at `//ai:check` `where a statement may stand`
		case 1:
			continue //ai:check n > 0 // at `//ai:check` `after continue`
		case 2:
			fallthrough
			//ai:check n > 0 // at `//ai:check` `after fallthrough`
		default:
		}
	}
	type closed interface {
		//ai:requires n > 0 // at `n > 0` `cannot use the local variable n`
		m()
	}
	return later //ai:check n > 0 // at `//ai:check` `after return`
}

//ai:spec os.Exit(code) // at `os` `does not import`
//ai:requires code >= 0

//ai:spec bufio.NewRaeder(r) (b) // at `NewRaeder` `did you mean NewReader\?`
//ai:trust ensures b != nil

//ai:spec bufio.NewReader(r io.Reader) (b) // at `io.Reader` `with names but no types`
//ai:spec bufio.NewReader(r) (r) // at `r) //` `uses the name r twice`
//ai:spec bufio.Reader(r) // at `bufio` `not a function or method`
//ai:spec (*bufio.Reader).Peek(n) (b, err) // at `(n)` `counting the receiver: the spec names 1, the function has 2`
//ai:spec (*bufio.Reader).Peek(r, n) (b) // at `(b)` `wrong number of results`
//ai:spec (*bufio.Reader).Poke(r) // at `Poke` `not a method of bufio.Reader`
//ai:spec (*bufio.ReadWriter).Peek(r, n) // at `Peek` `declared by \*bufio.Reader`
//ai:spec (*bufio.Reader).Size(r) (n) // at `//ai:spec` `spec has no contract`

//ai:spec (*bufio.Reader).Size(r) (n)
//ai:trust ensures n == len(r.buf) // at `buf` `unexported field buf`

//ai:spec operator *(a int) (c) // at `*(` `malformed spec`
//ai:spec operator &&(a, b bool) (c) // at `&&` `not an arithmetic or comparison operator`
//ai:spec operator %(a, b float64) (c) // at `%` `not defined on float64`
//ai:spec operator +(a, b number) (c) // at `number` `not the name of a type`
//ai:spec operator +(a, a int) (c) // at `+` `three different names`
//ai:spec operator +(a, b int) (c)
//ai:ensures c > a // at `ensures` `only //ai:trust ensures`

var limit = 8

//ai:invariant n < limit // at `limit` `reads the variable limit, which can change`
//ai:invariant next.n > 0 // at `next.n` `next.n follows a pointer`
//ai:invariant self.small() // at `self.small` `self.small\(\) reads the variable limit`
//ai:invariant self.length() > 0 // at `self.length` `follows l.next, to something that can change`
//ai:invariant next.total() > 0 // at `next.total` `hands on a reference`
//ai:invariant self.total() >= 0
//ai:invariant len(done) == 0 // at `len(done)` `reads a channel`
//ai:invariant next != &self // at `next !=` `uses an address`
//ai:invariant old(n) == n // at `old` `only in a postcondition`
//ai:invariant small() // at `small` `write self.small`
//ai:invariant len(itmes) > 0 // at `itmes` `did you mean items\?`
//ai:check n > 0 // at `n > 0` `needs invariant after //ai:check`
//ai:requires n > 0 // at `requires` `misplaced requires`
//ai:invariant // at `invariant` `needs a condition`
type list struct {
	n     int
	next  *list
	items []int
	done  chan bool
}

func (l *list) small() bool { return l.n < limit }

func (l *list) length() (n int) {
	for ; l != nil; l = l.next {
		n++
	}
	return n
}

func (l *list) total() (n int) {
	for _, item := range l.items {
		n += item
	}
	return n
}

//ai:invariant len(self) > 0 // at `invariant` `only a struct or a named integer`
type path []string

//ai:invariant n > 0 // at `invariant` `an alias cannot have an invariant`
type chain = list

//ai:invariant self > 0 // at `invariant` `doc comment of one type`
type (
	width  int
	height int
)

//ai:requires len(a) > 0 && for i := range a { i > 0 } // at `for` `only as a whole condition`
//ai:requires for i := range a { i > 0 } || true // at `for` `only as a whole condition`
//ai:ensures for i := range a { i > 0 } => true // at `for` `to the left of =>`
//ai:requires for i := 0; i < 3; i++ { a[i] > 0 } // at `for` `write for i, v := range x`
//ai:requires for n = range a { n > 0 } // at `= range` `cannot assign`
//ai:requires for i := range a {} // at `{}` `needs a condition between`
//ai:requires for i := range a { a[i] } // at `a[i]` `is not boolean`
//ai:requires for v := range c { v } // at `c {` `not chan bool`
//ai:ensures for i := range a { a[i] == old(a[i]) } // at `i])` `old cannot use the loop's variable i`
//ai:requires for i, unused := range a { i >= 0 }
func loops(a []int, c chan bool, n int) {}

// None of these may get a fix that changes what it means.

//ai:option nostrict // at `nostrict` `^unknown option nostrict [^;]*$`
//ai:option strict=0 // at `strict=0` `^unknown option [^;]*$`
//ai:strict off // at `strict` `did you mean //ai:option strict`
//ai:nocheck requires maxLen > 0 // at `nocheck` `want one of`
//ai:requires minLen > 0 // at `minLen` `did you mean maxLen\?`
//ai:requires row1 > 0 // at `row1` `did you mean row2\?`
//ai:ensures resultSize > 0 // at `resultSize` `the result is called n`
//ai:check l.n > 0 // at `l.n` `needs requires, ensures or pred`
//ai:requires not maxLen > 0 // at `not` `is not Go`
//ai:ensures l->n > 0 // at `->` `is not Go`
func meanings(l *list, maxLen, row2 int) (n int) {
	//ai:ignore all of it // at `all` `^unknown kind all [^;]*$`
	//ai:check n > 0 || l == nil ==> row2 > 0 // at `==>` `only after pred or ensures`
	//ai:trust n > 0 // because // at `// because` `because needs a reason`
	return /*ai:check n > 0*/ n // at `/*ai` `must be a line comment`
}
