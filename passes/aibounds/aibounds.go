package aibounds

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind index, slice and make.
var Analyzer = findings.NewReporter("aibounds", doc, verdict.Index, verdict.Slice, verdict.Make)
