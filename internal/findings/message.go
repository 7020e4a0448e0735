package findings

// This file words the diagnostics.

import (
	"fmt"
	"go/types"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/verdict"
)

// Message says what the site needs, what is known there and what fails.
// It is empty for a site that is proved or unreachable.
func (s *Site) Message() string {
	if !s.Status.Open() {
		return ""
	}
	text := string(s.Kind) + " not proved"
	if s.Status == verdict.AlwaysFails {
		text = string(s.Kind) + " always fails"
	}
	if len(s.Needs) > 0 {
		text += ": needs " + strings.Join(s.Needs, " and ")
	}
	if len(s.Known) > 0 {
		text += "; known " + verdict.Join(s.Known)
	}
	return text
}

func (s *Site) diagnostic() analysis.Diagnostic {
	return analysis.Diagnostic{Pos: s.Pos, Category: string(s.Kind), Message: s.Message()}
}

func fatalCall(call verdict.FatalCall) analysis.Diagnostic {
	return analysis.Diagnostic{
		Pos:      call.Call.Pos(),
		End:      call.Call.End(),
		Category: string(call.Kind),
		Message:  fmt.Sprintf("%s always panics: it needs %s", types.ExprString(call.Call), strings.Join(call.Needs, " and ")),
		Related:  []analysis.RelatedInformation{{Pos: call.Site, Message: "the failure is here"}},
	}
}
