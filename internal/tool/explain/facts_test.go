package explain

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
		if got := change(test.before, test.now); got != test.want {
			t.Errorf("from %v to %v: got %q, want %q", test.before, test.now, got, test.want)
		}
	}
}
