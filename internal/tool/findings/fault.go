package findings

// This file decides whose fault a failure is, by where the failing value comes from.
// Only the code's own fault gets a default diagnostic.

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/program/construct"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/refute/clue"
	"github.com/go-aivet/aivet/internal/refute/exact"
	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/witness"
)

// evidence is all that is known of one failure.
type evidence struct {
	*interp.Failure
	*witness.Provenance
	parts []witness.Part // of the input, on which the operands that broke the check rest
	clue  *clue.Clue     // that the failure bears out

	site   *Site         // nil if it is in another package
	node   ast.Node      // where the diagnostic would stand
	in     *verdict.Func // around node
	stated bool          // a doc comment states a precondition
}

func (f *finder) isOwnFault(s *Site, failure *interp.Failure, from *witness.Provenance) bool {
	e := &evidence{Failure: failure, Provenance: from, clue: s.borneOut(failure, from), site: s, node: s.Node, in: s.Func}
	return f.judge(e)
}

func (f *finder) isCallsFault(c *badCall, s *Site, failure *interp.Failure, from *witness.Provenance) bool {
	return f.judge(&evidence{Failure: failure, Provenance: from, site: s, node: c.expr, in: c.in})
}

func (f *finder) judge(e *evidence) bool {
	if e.parts = e.Provenance.Value; e.Side == exact.Above || e.Side == exact.Crossed || e.Op == exact.Assert {
		e.parts = slices.Concat(e.parts, e.Provenance.Limit)
	}
	e.stated = slices.ContainsFunc(e.Provenance.Calls, func(fn *types.Func) bool {
		return StatesPrecondition(f.doc(fn), construct.Rejects(fn.Signature()))
	})
	if e.Negative || e.Huge && !e.hasCause(clue.Wrap) {
		return false
	}
	if e.clue != nil && e.clue.Invites {
		return true // whoever the callers are, the code itself says that they may do this
	}
	if e.restsOnAssumption() {
		return false
	}
	if kindOf(e.Failure).IsNil() {
		return e.isOwnNil()
	}
	if slices.ContainsFunc(e.parts, e.isCallersChoice) && !e.isGuarded() && !e.hasCause(clue.Runaway) {
		return false
	}
	if e.Assumed || e.Access != witness.Public {
		// The rest of the input is not to be believed, so the data alone must do it.
		return e.isFromData() || e.isGuarded() && e.has(witness.Text) && !e.stated
	}
	// A nil or an empty literal may have led here without being an operand.
	degenerate := (e.Nil || e.Literal) && len(e.parts) == 0 && !e.isGuarded()
	return e.isFromData() || !e.stated && !degenerate && !e.takesFromEmpty() && !e.readsPastEnd()
}

func (e *evidence) has(role witness.Role) bool {
	return slices.ContainsFunc(e.parts, func(p witness.Part) bool { return p.Role == role })
}

func (e *evidence) hasCause(causes ...clue.Cause) bool {
	return e.clue != nil && slices.Contains(causes, e.clue.Cause)
}

// isGuarded reports whether a guard was meant to prevent this very failure.
func (e *evidence) isGuarded() bool { return e.hasCause(clue.WeakGuard, clue.LateGuard, clue.Wrap) }

// isFromData reports whether the value comes from outside, or from text that the function could have turned down.
func (e *evidence) isFromData() bool {
	return e.has(witness.Outside) || e.has(witness.Text) && e.Rejects && !e.stated && (e.Access == witness.Public || !e.isPredicate())
}

// restsOnAssumption reports whether the failure needs something that real code may never supply.
func (e *evidence) restsOnAssumption() bool {
	// An index from outside that nothing limits is too large for any table.
	unlimited := func(p witness.Part) bool { return p.Role == witness.Outside && p.Tested&interp.Capped == 0 }
	isAssumed := func(p witness.Part) bool { return p.Role == witness.Assumed }
	value := e.Provenance.Value
	if e.Latent || slices.ContainsFunc(value, isAssumed) {
		return true
	}
	return e.has(witness.Assumed) && !slices.ContainsFunc(value, unlimited)
}

// isCallersChoice reports whether the caller chose p, and the code leaves it to the caller to choose well.
func (e *evidence) isCallersChoice(p witness.Part) bool {
	isRead := func(q witness.Part) bool { return q.Node == p.Node && q.Aspect == interp.Content }
	isOther := func(q witness.Part) bool { return q.Node != p.Node }
	switch {
	case p.Role == witness.Outside || p.Role == witness.Assumed:
		return false
	case p.Aspect == interp.Length && e.isCount():
		return false // len(pool) as a modulus, or width-len(s) as a count
	case p.Aspect != interp.Content && p.Role != witness.Field && e.Side == exact.Above && slices.Contains(e.Provenance.Value, p) && slices.Contains(e.Provenance.Limit, p):
		return false // the position is worked out from the same thing as the length that it passes
	case e.Via != "" && (p.Role != witness.Field || e.Via == lookup) && !slices.ContainsFunc(e.parts, isOther):
		return false // the library's result is used untested
	case p.Aspect == interp.Content:
		return p.Role == witness.Field && !e.Rejects // any text is ordinary, as an argument
	case p.Role == witness.Field:
		// Nothing says which values the fields are meant to have together, unless one holds its own length.
		return !slices.ContainsFunc(e.Provenance.Value, isRead)
	case p.Aspect == interp.Number:
		return !e.takesCareOfNumber(p)
	case p.Role == witness.Text && (!e.writes() || !slices.Contains(e.Provenance.Limit, p)):
		// Unless it is merely too short for a function that never looks at it.
		tooShort := slices.Contains(e.Provenance.Limit, p) || e.Op == exact.Assert
		isPosition := func(q witness.Part) bool { return q.Aspect == interp.Number && q.Role != witness.Outside }
		if slices.ContainsFunc(e.Provenance.Value, isPosition) {
			return p.Tested == 0 // a position that the caller gives is the caller's to match with the text
		}
		return tooShort && p.Tested == 0 && !p.Examined && !e.Rejects && !slices.ContainsFunc(e.parts, isRead)
	}
	// An index that is tested, but against something else, is a slip.
	isIndexTested := func(q witness.Part) bool { return q.Direct && q.Aspect == interp.Number && q.Tested != 0 }
	return p.Tested == 0 && !(kindOf(e.Failure) == verdict.Index && slices.ContainsFunc(e.Provenance.Value, isIndexTested))
}

// takesCareOfNumber reports whether the code has taken it on itself to see that a numeric argument is in range.
func (e *evidence) takesCareOfNumber(p witness.Part) bool {
	ranged := p.Tested&(interp.Capped|interp.Floored) != 0
	switch {
	case e.Side == exact.Above && slices.Contains(e.Provenance.Value, p):
		// if n > 0 { table[n] } shows no care for the upper bound, unless the function turns bad numbers down.
		return p.Tested&interp.Capped != 0 || ranged && e.Rejects
	case e.Side == exact.ByZero && len(e.parts) > 1:
		return false // two numbers that are in order may still be equal
	case e.Side == exact.Above && len(e.parts) == 1:
		// It sizes a slice that the code then runs off by itself. A container with no room at all is another matter.
		return !e.hasReceiver() || ranged || p.Tested != 0 && e.Failure.Limit > 0
	}
	return ranged || e.isPadding()
}

// isPredicate reports whether the call that fails returns only a bool, which need not mean that it rejects anything.
func (e *evidence) isPredicate() bool {
	calls := e.Provenance.Calls
	return len(calls) > 0 && calls[len(calls)-1].Signature().Results().String() == "(bool)"
}

func (e *evidence) hasReceiver() bool {
	calls := e.Provenance.Calls
	return len(calls) == 0 || calls[len(calls)-1].Signature().Recv() != nil
}

// isCount reports whether the operand is a divisor, a size or a count, and not a position.
func (e *evidence) isCount() bool {
	switch kindOf(e.Failure) {
	case verdict.Divide, verdict.Make, verdict.Shift:
		return true
	case verdict.Call:
		return e.site != nil && e.site.Duty != nil && !strings.Contains(e.site.Duty.Text, "len(") && !strings.Contains(e.site.Duty.Text, "cap(")
	}
	return false
}

// isPadding reports whether a text's size was taken from a width: strings.Repeat(" ", width-len(s)).
func (e *evidence) isPadding() bool {
	return kindOf(e.Failure) == verdict.Call && e.isCount() && (e.has(witness.Text) || e.Via != "" || e.ReadsText)
}

// writes reports whether the operation stores into what is too short: room for output is the caller's business.
func (e *evidence) writes() bool {
	if e.site == nil {
		return false
	}
	for _, n := range e.site.source.path(e.site.Pos) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			if slices.ContainsFunc(n.Lhs, func(lhs ast.Expr) bool { return lhs == e.site.Node }) {
				return true
			}
		case *ast.CallExpr:
			name := types.ExprString(n.Fun)
			isOperand := len(n.Args) > 0 && (n == e.site.Node || n.Args[0] == e.site.Node)
			if isOperand && (name == "copy" || strings.Contains(name, ".Put")) {
				return true
			}
		}
	}
	return false
}

// takesFromEmpty reports whether a container is empty, in a function that never asks whether it is: new(Stack).Pop().
func (e *evidence) takesFromEmpty() bool {
	kind := kindOf(e.Failure)
	if kind != verdict.Index && kind != verdict.Slice || e.Failure.Limit != 0 || e.clue != nil {
		return false
	}
	if e.Rejects && !e.isPredicate() || e.Via != "" || e.has(witness.Text) {
		return false
	}
	return (e.hasReceiver() || len(e.parts) > 0) && !comparesLength(e.in.Syntax, e.node)
}

// readsPastEnd reports whether earlier calls put a position at the end of a text, and the function never asks
// whether any is left: r.Seek(len(b)), then r.ReadByte().
func (e *evidence) readsPastEnd() bool {
	limit := e.Provenance.Limit
	if len(limit) != 1 || limit[0].Role != witness.Text || limit[0].Direct || limit[0].Aspect != interp.Length || len(e.Provenance.Calls) < 2 || comparesLength(e.in.Syntax, e.node) {
		return false
	}
	wasPut := slices.ContainsFunc(e.Provenance.Value, func(p witness.Part) bool { return p.Node != limit[0].Node && !p.Direct })
	return wasPut || e.in.Syntax != nil && !anyNode(e.in.Syntax, func(n ast.Stmt) bool { return n.Pos() < e.node.Pos() && isConditional(n) })
}

func isConditional(n ast.Stmt) bool {
	switch n := n.(type) {
	case *ast.IfStmt, *ast.SwitchStmt, *ast.RangeStmt:
		return true
	case *ast.ForStmt:
		return n.Cond != nil
	}
	return false
}

// comparesLength reports whether code compares, or ranges over, the length of what node indexes, slices or passes, before node.
func comparesLength(code, node ast.Node) bool {
	var operands []ast.Expr
	switch node := node.(type) {
	case *ast.IndexExpr:
		operands = []ast.Expr{node.X}
	case *ast.SliceExpr:
		operands = []ast.Expr{node.X}
	case *ast.CallExpr:
		operands = node.Args
	}
	isOperand := func(e ast.Expr) bool {
		return slices.ContainsFunc(operands, func(x ast.Expr) bool { return quote(x) == quote(e) })
	}
	isLength := func(call *ast.CallExpr) bool { return quote(call.Fun) == "len" && isOperand(call.Args[0]) }
	return code != nil && anyNode(code, func(n ast.Node) bool {
		if n.Pos() > node.Pos() {
			return false
		} else if test, ok := n.(*ast.BinaryExpr); ok && test.Op.Precedence() == token.EQL.Precedence() {
			return isOperand(test.X) || anyNode(test, isLength)
		}
		loop, ok := n.(*ast.RangeStmt)
		return ok && isOperand(loop.X)
	})
}

func anyNode[N ast.Node](root ast.Node, match func(N) bool) bool {
	for n := range ast.Preorder(root) {
		if node, ok := n.(N); ok && match(node) {
			return true
		}
	}
	return false
}

// isOwnNil is the rule for nil, nilmap and type sites.
func (e *evidence) isOwnNil() bool {
	believed := !e.Assumed && e.Access == witness.Public && !e.stated
	switch {
	case e.has(witness.Outside):
		return true // an optional part of a message, or the result of opening a file
	case e.Via == lookup:
		// An unknown key is the caller's mistake, unless the code asked whether it is known.
		return e.hasCause(clue.FailedResult) && !e.stated && !e.Nil || e.has(witness.Text) && believed && e.Rejects
	case e.has(witness.Text):
		return !e.stated
	case len(e.parts) > 0:
		// A nil argument is too, unless the code tests it on one path and uses it on another.
		return believed && e.hasCause(clue.NilTested) && e.parts[0].Direct && e.parts[0].Tested != 0
	case kindOf(e.Failure) == verdict.Type && e.Boxed:
		return false
	case e.hasCause(clue.FailedResult) && e.ReadsOutside:
		return true
	}
	return believed && !e.Nil && !e.Literal && (e.clue != nil && !e.hasCause(clue.Decoded) || e.ReadsText && e.Rejects)
}

// lookup is the Via of the zero value that a map has for a missing key.
const lookup = "map lookup"

// borneOut returns the site's clue that explains a failure, or nil.
func (s *Site) borneOut(f *interp.Failure, from *witness.Provenance) *clue.Clue {
	for _, c := range s.clues {
		switch {
		case c.Cause.AboutNil():
			return c
		case c.Cause == clue.Wrap && from.Wrapped:
			return c
		case c.Cause == clue.Wrap || c.Side != f.Side && f.Op != exact.Assert:
		case c.Cause != clue.WeakGuard || overshoot(f) <= c.Short:
			return c
		}
	}
	return nil
}

// overshoot returns by how much an operand missed its range.
func overshoot(f *interp.Failure) int64 {
	switch {
	case f.Op == exact.Assert || f.Side == exact.ByZero:
		return 1
	case f.Side == exact.Below:
		return -f.Value
	case f.Op == exact.Index || f.Op == exact.IndexAddr:
		return f.Value - f.Limit + 1
	}
	return f.Value - f.Limit
}

var (
	mentionsPanic = regexp.MustCompile(`(?i)\b(panics?|precondition|undefined|caller('s)? (must|should|is responsible|responsibility)|assume[sd]?)\b`)
	mentionsDuty  = regexp.MustCompile(`(?i)\b(must|requires?|expects?|should (only|not|be|have|point))\b`)
)

// StatesPrecondition reports whether a doc comment, which may be nil, makes some inputs the caller's mistake.
// Where a function rejects bad input, "must" only says what is bad.
func StatesPrecondition(doc *ast.CommentGroup, rejects bool) bool {
	text := strings.Join(strings.Fields(doc.Text()), " ")
	return mentionsPanic.MatchString(text) || !rejects && mentionsDuty.MatchString(text)
}

func (f *finder) doc(fn *types.Func) *ast.CommentGroup {
	if in := f.funcAt(fn.Pos()); in != nil {
		if decl, ok := in.Syntax.(*ast.FuncDecl); ok {
			return decl.Doc
		}
	}
	return nil
}
