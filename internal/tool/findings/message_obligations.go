package findings

// This file words the places at which an invariant or a postcondition is not shown to hold.

import (
	"fmt"
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/known"
)

// Unmet returns the places where the site's annotation may be false.
func (s *Site) Unmet() []*verdict.Obligation {
	return slices.DeleteFunc(slices.Clone(s.Obligations), func(o *verdict.Obligation) bool { return !o.Status.Open() })
}

// atObligations moves the finding of a type's invariant from its annotation to each place that may break it.
func (f *finder) atObligations(x finding) (moved []finding) {
	s := x.site
	if x.call != nil || s.Invariant == nil {
		return []finding{x}
	}
	for _, o := range s.Unmet() {
		if s.Line.Status != annot.Check && o.Status != verdict.AlwaysFails { // such a line asks for no proof
			continue
		}
		text, overflow := s.breach(o)
		d := analysis.Diagnostic{Pos: o.Pos, End: f.endOf(o.Pos), Category: x.Category, Message: text}
		d.Related = append(continuation(d, overflow), f.loss(o.Lost, o.Needs)...)
		if s.Line.Pos.IsValid() {
			note := analysis.RelatedInformation{Pos: s.Line.Pos, End: s.Line.End, Message: "the invariant is declared here"}
			if s.Status == verdict.CanFail {
				note.Message = x.Message
			}
			d.Related = append(d.Related, note)
		}
		moved = append(moved, finding{Diagnostic: d, site: s, obligation: o, in: o.Func, test: x.test})
	}
	if moved == nil {
		return []finding{x}
	}
	return moved
}

// breach says how a place may break the site's invariant: invariant of Ring not proved for r on return: needs head < len(buf).
func (s *Site) breach(o *verdict.Obligation) (text string, overflow []string) {
	text = "invariant of " + s.Invariant.Name()
	if o.Status == verdict.AlwaysFails {
		text += " is always broken"
	} else {
		text += " not proved"
	}
	if o.Value != "" {
		text += " for " + abridge(o.Value)
	}
	if o.Return {
		text += " on return"
	}
	if o.Cause != "" {
		return text + ": " + o.Cause, nil
	}
	needs := needsClause(o.Needs)
	if needs == "" {
		needs = "needs " + abridge(s.Line.Post.Text)
	}
	return fit(text, ": ", needs, knownClause(known.Relevant(o.Known, o.Needs)))
}

// returns points at the returns on which a postcondition is not shown. The message speaks of the first.
func (f *finder) returns(s *Site) (related []analysis.RelatedInformation) {
	const limit = 4
	unmet := s.Unmet()
	for i, o := range unmet[:min(len(unmet), limit)] {
		text := "on this return"
		if i > 0 {
			text, _ = fit("and on this one", ": ", s.needsOf(o.Needs))
		}
		if i == limit-1 && len(unmet) > limit {
			text += fmt.Sprintf(" (and on %d more)", len(unmet)-limit)
		}
		related = append(related, analysis.RelatedInformation{Pos: o.Pos, End: f.endOf(o.Pos), Message: text})
	}
	if len(unmet) > 0 {
		related = append(related, f.loss(unmet[0].Lost, unmet[0].Needs)...)
	}
	return related
}

// loss points at the call or store that made the analysis forget a value, if there is one.
func (f *finder) loss(lost *verdict.Loss, needs []string) []analysis.RelatedInformation {
	if lost == nil {
		return nil
	}
	at := analysis.RelatedInformation{Pos: lost.Pos, End: f.endOf(lost.Pos)}
	what := "this"
	if call, _ := f.operation(lost.Pos); call != nil {
		what, at.Pos = "this call", call.Pos()
	}
	path := regexp.MustCompile(`(?:^|[^\pL\d_.])((?:[\pL\d_]+\.)+` + regexp.QuoteMeta(lost.Name) + `)(?:$|[^\pL\d_])`)
	name := lost.Name
	if match := path.FindStringSubmatch(strings.Join(needs, " ")); match != nil { // q.buf, and not just buf
		name = match[1]
	}
	at.Message = fmt.Sprintf("%s may change %s, so what was known of it is lost", what, name)
	return []analysis.RelatedInformation{at}
}

// endOf returns the end of the innermost statement or expression at pos.
func (f *finder) endOf(pos token.Pos) token.Pos {
	path := f.path(pos)
	if len(path) == 0 {
		return pos + 1
	}
	if _, isBrace := path[len(path)-1].(*ast.BlockStmt); isBrace {
		return pos + 1
	}
	return path[len(path)-1].End()
}
