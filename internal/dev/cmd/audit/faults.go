package main

import "github.com/go-aivet/aivet/internal/dev/plant"

// faults are slips of the kind that a change to the rules could bring.
var faults = []plant.Fault{
	{
		Name: "x < y is taken to mean x < y-1",
		File: "internal/prove/transfer/cond.go",
		Old:  "diff = diff.Plus(one)",
		New:  "diff = diff.Plus(one).Plus(one)",
	},
	{
		Name: "x%y is taken to be below y-1",
		File: "internal/prove/transfer/rules.go",
		Old:  "num.Max(y.Lo.Abs(), y.Hi.Abs()).Plus(-1)",
		New:  "num.Max(y.Lo.Abs(), y.Hi.Abs()).Plus(-2)",
	},
	{
		Name: "sums are taken never to wrap",
		File: "internal/prove/transfer/wrap.go",
		Old:  "if sc.Ideal && t.Signed {\n\t\twithin(s, l,",
		New:  "if true {\n\t\twithin(s, l,",
	},
}
