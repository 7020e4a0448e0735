package aiarith

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind divide and shift.
var Analyzer = findings.NewReporter("aiarith", doc, verdict.Divide, verdict.Shift)
