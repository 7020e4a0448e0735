package ainil

import (
	_ "embed"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

//go:embed doc.go
var doc string

// Analyzer reports the sites of kind nil, nilmap and type.
var Analyzer = findings.NewReporter("ainil", doc, verdict.Nil, verdict.NilMap, verdict.Type)
