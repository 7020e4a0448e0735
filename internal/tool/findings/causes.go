package findings

// This file explains the cause of a failure, and suggests its repair.

import (
	"fmt"
	"go/ast"
	"go/token"
	"strconv"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/refute/clue"
)

// explain says what in the code is to blame, or returns "" if that goes without saying.
func (s *source) explain(c *clue.Clue) string {
	if c == nil {
		return ""
	}
	if c.Cause == clue.Result || c.Cause == clue.Computed {
		return c.Note
	}
	guard := "the loop's bound"
	if e, stmt := s.operation(c.Pos); e != nil {
		guard = "the test " + quote(e)
		if loop, ok := stmt.(*ast.ForStmt); ok && loop.Cond != nil {
			guard = "the loop condition " + quote(e)
		}
	} else if c.Pos.IsValid() {
		guard = "the test before it"
	}
	switch c.Cause {
	case clue.LateGuard:
		return guard + " comes too late"
	case clue.Related:
		return guard + " does not prevent it"
	case clue.Wrap:
		return "the arithmetic behind " + guard + " can wrap around"
	}
	return guard + " is too weak"
}

// blame adds to d the position of its cause, and the repair if that is plain.
func (f *finder) blame(d *analysis.Diagnostic, c *clue.Clue) {
	if c == nil || !c.Pos.IsValid() {
		return
	}
	related := analysis.RelatedInformation{Pos: c.Pos, Message: f.explain(c)}
	e, _ := f.operation(c.Pos)
	if e != nil {
		related.Pos, related.End = e.Pos(), e.End()
	}
	d.Related = append(d.Related, related)

	guard, ok := e.(*ast.BinaryExpr)
	if !ok || c.Short == 0 {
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
