package main

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/chctest"
)

func TestNoProofIsRefuted(t *testing.T) {
	if !chctest.HasZ3() {
		t.Skip("z3 is not installed")
	}
	cfg := config{dir: "../../../../passes/aiflow/testdata", patterns: []string{"./arithmetic", "./loops", "unicode/utf8"}, sample: 30, seed: 1, effort: 200_000}
	questions, err := gather(cfg)
	if err != nil {
		t.Fatal(err)
	}
	proofs := slices.DeleteFunc(slices.Clone(questions), func(q question) bool { return !q.proved })
	var out strings.Builder
	if counts, err := examine(&out, cfg, proofs); err != nil || counts[true][chctest.Safe] < 10 {
		t.Errorf("want no proof refuted, and at least 10 confirmed; got error %v and:\n%s", err, &out)
	}

	// Most open sites there can really fail, so to claim them is to plant wrong proofs.
	claims := slices.DeleteFunc(questions, func(q question) bool { return q.proved })[:6]
	for i := range claims {
		claims[i].proved = true
	}
	if _, err := examine(io.Discard, cfg, claims); err == nil {
		t.Error("z3 refutes no wrong proof")
	}
}
