package aiconv

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/findings"
	"github.com/go-aivet/aivet/internal/verdict"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind convert.
var Analyzer = findings.NewReporter("aiconv", doc, verdict.Convert)
