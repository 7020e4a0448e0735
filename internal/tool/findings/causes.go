package findings

// This file explains the cause of a failure, and suggests its repair.

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strconv"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/witness"
	"github.com/go-aivet/aivet/internal/spec/library"
)

// A cause is what in the code is to blame for a failure.
type cause struct {
	pos  token.Pos // of a guard's operator or a call's parenthesis
	text string
	clue *clue.Clue // of a guard
}

// cause returns the cause of the site's witness, if one is known.
func (s *Site) cause() cause {
	if s.witness == nil || s.Status == verdict.AlwaysFails {
		return cause{}
	}
	c := s.borneOut(&s.witness.Failure, &s.witness.Provenance)
	if c == nil || c.Cause.AboutNil() {
		return s.source.resultCause(s.witness)
	}
	if c.Cause == clue.Runaway {
		return cause{text: "nothing stops the loop at the start", clue: c}
	}
	test, stmt := s.source.operation(c.Pos)
	if test == nil || c.Cause == clue.Stale && !comparesLength(test, s.Node) {
		return s.source.resultCause(s.witness) // the bound of a range loop is never the thing to change
	}
	guard := "the test " + quote(test)
	if loop, ok := stmt.(*ast.ForStmt); ok && loop.Cond != nil {
		guard = "the loop condition " + quote(test)
	}
	format := map[clue.Cause]string{
		clue.WeakGuard: "%s is too weak", clue.LateGuard: "%s comes too late",
		clue.Wrap: "the arithmetic behind %s can wrap around", clue.Stale: "%s is out of date by then",
	}[c.Cause]
	return cause{c.Pos, fmt.Sprintf(format, guard), c}
}

// resultCause blames a result of the library, if the failure is the one that its documentation warns of.
func (s *source) resultCause(w *witness.Witness) cause {
	from, f := &w.Provenance, &w.Failure
	call, _ := s.operation(from.ViaPos)
	if from.Via == lookup && kindOf(f).IsNil() {
		return cause{pos: from.ViaPos, text: "the key is not in the map"}
	} else if _, ok := call.(*ast.CallExpr); !ok {
		return cause{}
	}
	pitfalls := []library.Pitfall{library.Low}
	switch {
	case kindOf(f).IsNil():
		pitfalls = []library.Pitfall{library.Nil}
	case f.Side == exact.Crossed && f.Limit >= 0:
		return cause{} // either bound may be to blame
	case f.Side == exact.Above && len(from.Limit) > 0 && from.Limit[0].Aspect == interp.Content:
		pitfalls = []library.Pitfall{library.Short, library.High}
		if f.Limit == 0 {
			pitfalls = slices.Insert(pitfalls, 0, library.ShortPieces)
		}
	case f.Side == exact.Above:
		pitfalls = []library.Pitfall{library.High}
	}
	const maxResults = 2
	for _, pitfall := range pitfalls {
		for result := range maxResults {
			if caveat := library.Named(from.Via).Caveat(pitfall, result); caveat != "" {
				return cause{pos: from.ViaPos, text: quote(call.(*ast.CallExpr).Fun) + " " + caveat}
			}
		}
	}
	return cause{}
}

// causeOf returns a position that is the same for the sites that one repair would mend.
func (f *finder) causeOf(s *Site) token.Pos {
	if c := s.cause(); c.pos.IsValid() || !s.ownFault {
		return c.pos
	}
	// A decoder that lacks a test of its input's length lacks it once.
	if tooShort := s.witness.Provenance.Limit; len(tooShort) == 1 && tooShort[0].Aspect == interp.Length && tooShort[0].Tested == 0 {
		return s.Func.Pos
	}
	return token.NoPos
}

// blame adds to d the position of its cause, and the repair if that is plain.
func (f *finder) blame(d *analysis.Diagnostic, why cause) {
	if !why.pos.IsValid() {
		return
	}
	related := analysis.RelatedInformation{Pos: why.pos, Message: why.text}
	e, _ := f.operation(why.pos)
	if e != nil {
		related.Pos, related.End = e.Pos(), e.End()
	}
	d.Related = append(d.Related, related)

	c := why.clue
	guard, ok := e.(*ast.BinaryExpr)
	if !ok || c == nil || c.Short == 0 {
		return
	}
	// The repair must do for every site that the guard is meant to cover.
	short := c.Short
	for _, other := range f.subject.Clues {
		if other.Pos == c.Pos && other.Holds == c.Holds {
			short = max(short, other.Short)
		}
	}
	if repaired, edit := strengthen(guard, c.Holds, short); repaired != nil {
		d.SuggestedFixes = []analysis.SuggestedFix{{
			Message:   fmt.Sprintf("Change %s to %s", quote(guard), quote(repaired)),
			TextEdits: []analysis.TextEdit{edit},
		}}
	}
}

// strengthen returns a comparison that, when it has the value holds, says more than guard does by the given amount.
func strengthen(guard *ast.BinaryExpr, holds bool, by int64) (*ast.BinaryExpr, analysis.TextEdit) {
	repaired := *guard
	greater := guard.Op == token.GTR || guard.Op == token.GEQ
	if !greater && guard.Op != token.LSS && guard.Op != token.LEQ {
		return nil, analysis.TextEdit{}
	}
	// len(x) < 3 becomes len(x) < 4.
	_, isCall := guard.X.(*ast.CallExpr)
	if lit, ok := guard.Y.(*ast.BasicLit); ok && isCall && greater == holds {
		if n, err := strconv.ParseInt(lit.Value, 10, 32); err == nil && (lit.Value[0] != '0' || n == 0) {
			text := strconv.FormatInt(n+by, 10)
			repaired.Y = &ast.BasicLit{Kind: token.INT, Value: text}
			return &repaired, analysis.TextEdit{Pos: lit.Pos(), End: lit.End(), NewText: []byte(text)}
		}
	}
	// i <= n becomes i < n.
	inclusive := guard.Op == token.LEQ || guard.Op == token.GEQ
	if by != 1 || inclusive != holds {
		return nil, analysis.TextEdit{}
	}
	repaired.Op = map[token.Token]token.Token{token.LEQ: token.LSS, token.LSS: token.LEQ, token.GEQ: token.GTR, token.GTR: token.GEQ}[guard.Op]
	end := guard.OpPos + token.Pos(len(guard.Op.String()))
	return &repaired, analysis.TextEdit{Pos: guard.OpPos, End: end, NewText: []byte(repaired.Op.String())}
}
