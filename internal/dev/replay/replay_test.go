package replay

import (
	"testing"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/witness"
	"github.com/go-aivet/aivet/internal/refute/world"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/passes"
)

// A replay that accepted anything would confirm nothing.
func TestFalseClaimsAreRejected(t *testing.T) {
	pkgs, err := driver.Run(driver.Config{Options: options.Options{Detail: true}, Dir: testmod.Write(t, `
-- m.go --
package m

func F(row []int, i, n int) int8 {
	v := row[0]
	v += row[i] / n
	return int8(v)
}
`)}, passes.All, ".")
	if err != nil {
		t.Fatal(err)
	}
	result := driver.Result[*findings.Result](pkgs[0], findings.Analyzer)
	sites := map[verdict.Kind]*verdict.Site{} // the last of each kind
	for _, s := range result.Sites {
		sites[s.Kind] = s.Site
	}
	tests := []struct {
		kind verdict.Kind
		call string
		real bool
	}{
		{verdict.Index, "F([]int{0}, 1, 1)", true},
		{verdict.Index, "F([]int{0}, 0, 1)", false}, // it returns
		{verdict.Index, "F(nil, 0, 1)", false},      // on another line
		{verdict.Index, "F([]int{0}, 0, 0)", false}, // in another way
		{verdict.Convert, "F([]int{64}, 0, 1)", true},
		{verdict.Convert, "F([]int{63}, 0, 1)", false},
	}
	for _, test := range tests {
		code := witness.Test{Package: "m", Code: world.Code{Stmts: []string{test.call}}}
		result.Claims = []findings.Claim{{Test: code, Kind: test.kind, Site: sites[test.kind]}}
		outcomes, err := Run(pkgs[0])
		if err != nil {
			t.Fatal(err)
		}
		if (outcomes[0].Err == nil) != test.real {
			t.Errorf("%s as a failure of kind %s: error %v", test.call, test.kind, outcomes[0].Err)
		}
	}
}
