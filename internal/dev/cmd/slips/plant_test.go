package main

import (
	"slices"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/testmod"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes"
)

func TestSlipsArePlantedAndJudged(t *testing.T) {
	prog, err := driver.Load(driver.Config{Dir: testmod.Write(t, `
-- m.go --
package m

func Sum(row []int, verbose int) (sum int) {
	if len(row) == 0 || verbose > 2 {
		return 0
	}
	sum = row[0]
	for i := 1; i < len(row); i++ {
		sum += row[i]
	}
	return sum
}
`)}, ".")
	if err != nil {
		t.Fatal(err)
	}
	var pkg *driver.Package
	if err := prog.Analyze(passes.All, func(p *driver.Package) { pkg = p }); err != nil {
		t.Fatal(err)
	}
	slips, err := plant(pkg)
	if err != nil {
		t.Fatal(err)
	}
	var changes []string
	for _, s := range slips {
		changes = append(changes, s.original()+" => "+s.with)
	}
	if want := []string{"len(row) == 0 => false", "i < len(row) => i <= len(row)"}; !slices.Equal(changes, want) {
		t.Fatalf("planted %q, want %q", changes, want)
	}
	for _, test := range []struct {
		slip   *slip
		panics line
		want   tally
	}{
		{slips[1], line{}, tally{planted: 1}},
		{slips[1], line{"m.go", 9}, tally{planted: 1, panicked: 1, counted: 1, reported: 1}},
		{slips[1], line{"m.go", 11}, tally{planted: 1, panicked: 1}}, // a line with no site
	} {
		if got, err := judge(prog, pkg, test.slip, test.panics); err != nil || got != test.want {
			t.Errorf("%v, with a panic at %v: got %+v, %v; want %+v", test.slip, test.panics, got, err, test.want)
		}
	}
}
