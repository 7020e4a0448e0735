package known

import (
	"math/big"
	"testing"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// atMost returns x - y <= c. An empty name stands for 0.
func atMost(x, y string, c int64) verdict.Fact {
	fact := verdict.Fact{Rel: verdict.AtMost, Const: big.NewInt(c)}
	if x != "" {
		fact.Terms = append(fact.Terms, verdict.Term{Coef: 1, Expr: x})
	}
	if y != "" {
		fact.Terms = append(fact.Terms, verdict.Term{Coef: -1, Expr: y})
	}
	return fact
}

func TestChange(t *testing.T) {
	type facts = []verdict.Fact
	positive, inside, upTo := atMost("", "j", -1), atMost("j", "len(s)", -1), atMost("j", "len(s)", 0)
	for _, test := range []struct {
		before, now facts
		want        string
	}{
		{nil, facts{atMost("", "len(s)", -2), positive, inside}, "1 <= j < len(s)"},
		{nil, facts{atMost("", "len(s)", -3), positive, inside}, "3 <= len(s), 1 <= j < len(s)"},
		{facts{positive, inside}, facts{inside, positive}, ""},
		{facts{positive, upTo}, facts{positive, inside}, "j < len(s)"},
		{facts{positive, inside}, facts{inside}, "no longer 1 <= j"},
		{facts{inside}, facts{upTo}, "j <= len(s); no longer j < len(s)"},
	} {
		if got := Change(test.before, test.now); got != test.want {
			t.Errorf("from %v to %v: got %q, want %q", test.before, test.now, got, test.want)
		}
	}
}

func TestRelevant(t *testing.T) {
	facts := []verdict.Fact{
		atMost("i", "n", 0), atMost("", "n", 0), atMost("", "q.i", 0), atMost("", "min", 0), atMost("0", "", 0),
		atMost("", "len(a)", -1), atMost("", "i", -1), atMost("i", "len(a)", 0), atMost("i", "len(a)", 0),
	}
	if got, want := verdict.Join(Relevant(facts, []string{"i < len(a)"})), "1 <= i <= len(a), i <= n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
