package oracle

// This file traces a panic to its site.
//
// Line directives give the operator of each site a line of its own, called a mark.
// Sites of different kinds can share one: p[i] may fail because p is nil.

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/go-aivet/aivet/internal/dev/oracle/trace"
	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// A line is one of a source file. Both are numbered from 1.
type line struct{ file, number int }

type mark struct {
	line  line
	sites []*Site

	// conversion is set in the operand of a slice's conversion to an array, which a traceback blames for that.
	conversion *Site
}

type span struct{ pos, end token.Pos }

// blamedText returns the pieces of text whose line a traceback may show when site panics.
func (r *rewriter) blamedText(site *verdict.Site) []span {
	char := func(pos token.Pos) span { return span{pos, pos + 1} }
	switch n := site.Node.(type) {
	case *ast.IndexExpr:
		return []span{char(n.Lbrack)}
	case *ast.SliceExpr:
		return []span{char(n.Lbrack)}
	case *ast.StarExpr:
		return []span{char(n.Star)}
	case *ast.TypeAssertExpr:
		return []span{{n.X.End(), n.Lparen}}
	case *ast.SelectorExpr:
		if call := r.calls[n]; call != nil {
			return []span{{n.X.End(), n.End()}, char(call.Lparen)}
		}
		return []span{{n.X.End(), n.End()}}
	case *ast.CallExpr:
		if site.Kind == verdict.Index { // a conversion to an array, which is blamed on its operand
			return []span{{n.Lparen, n.Rparen}}
		} else if method, ok := n.Fun.(*ast.SelectorExpr); ok && site.Kind == verdict.Nil {
			return []span{{method.X.End(), method.End()}, char(n.Lparen)}
		}
		return []span{char(n.Lparen)}
	case *ast.BinaryExpr:
		return []span{{n.OpPos, n.OpPos + token.Pos(len(n.Op.String()))}}
	case *ast.AssignStmt:
		return []span{{n.TokPos, n.TokPos + token.Pos(len(n.Tok.String()))}}
	}
	return nil
}

func (r *rewriter) lineOf(pos token.Pos) line {
	file := r.pkg.Fset.File(pos)
	if r.fileNumbers[file] == 0 {
		r.fileNumbers[file] = len(r.fileNumbers) + 1
	}
	return line{r.fileNumbers[file], file.PositionFor(pos, false).Line}
}

// markAt returns the mark of a piece of text.
func (r *rewriter) markAt(text span) *mark {
	m := r.marked[text]
	if m == nil {
		m = &mark{line: r.lineOf(text.pos)}
		r.marked[text], r.marks = m, append(r.marks, m)
		r.insertLast(text.pos, " /*line %s:%d*/", trace.MarkFile, len(r.marks))
		r.restoreLine(text.end)
	}
	return m
}

func (r *rewriter) restoreLine(pos token.Pos) {
	at := r.lineOf(pos)
	r.insertFirst(pos, " /*line %s%d:%d*/", trace.CodeFile, at.file, at.number)
}

// failingKinds has the kinds of site that each event can be the failure of.
var failingKinds = map[trace.What][]verdict.Kind{
	trace.Refusal:         {verdict.Call},
	trace.NilPanic:        {verdict.Nil},
	trace.NilMapPanic:     {verdict.NilMap},
	trace.TypePanic:       {verdict.Type},
	trace.ConversionPanic: {verdict.Index},
	trace.OtherPanic:      {verdict.Index, verdict.Slice, verdict.Divide, verdict.Shift, verdict.Make, verdict.Call},
}

// blame returns the sites that failed in an event.
func (p *program) blame(e trace.Event) []*Site {
	m := &mark{line: line{e.File, e.At}}
	if e.File == 0 {
		m = p.marks[e.At-1]
	}
	switch {
	case m.conversion != nil && e.What == trace.ConversionPanic:
		return []*Site{m.conversion}
	case m.conversion != nil && e.What == trace.EarlierPanic:
		return nil
	case e.What == trace.EarlierPanic:
		e.What = trace.OtherPanic
	}
	suspects := func(sites []*Site) []*Site {
		return slices.DeleteFunc(slices.Clone(sites), func(s *Site) bool { return !slices.Contains(failingKinds[e.What], s.Kind) })
	}
	marked := suspects(m.sites)
	if isDynamic := e.What == trace.NilPanic || e.What == trace.NilMapPanic || e.What == trace.TypePanic; !isDynamic {
		return marked
	}
	// The compiler gives some of these the position of their statement: then it is one of the line's.
	if len(marked) == 0 {
		marked = suspects(p.byLine[m.line])
	} else if first := marked[0]; !first.Status.Open() {
		marked = append(marked, slices.DeleteFunc(suspects(p.byLine[m.line]), func(s *Site) bool {
			return slices.Contains(marked, s) || !first.mayFailFor(s.dereference)
		})...)
	}
	switch open := slices.DeleteFunc(slices.Clone(marked), func(s *Site) bool { return !s.Status.Open() }); {
	case len(open) == 1:
		return open
	case len(open) > 1:
		return nil
	case slices.ContainsFunc(marked, func(s *Site) bool { return s.onReceiver }):
		return p.blameCaller(e.Callers[:])
	}
	return marked
}
