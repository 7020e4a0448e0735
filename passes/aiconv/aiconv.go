package aiconv

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind convert.
var Analyzer = findings.NewReporter("aiconv", doc, verdict.Convert)
