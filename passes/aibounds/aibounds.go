package aibounds

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/findings"
	"github.com/go-aivet/aivet/internal/verdict"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind index, slice and make.
var Analyzer = findings.NewReporter("aibounds", doc, verdict.Index, verdict.Slice, verdict.Make)
