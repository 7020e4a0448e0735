package aiassert

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind assert and call.
var Analyzer = findings.NewReporter("aiassert", doc, verdict.Assert, verdict.Call)
