package chc

import (
	"go/token"
	"strconv"
	"strings"
)

var statusText = [NumStatuses]string{"check", "trust", "sample"}

func (s Status) String() string { return statusText[s] }

func (t Type) String() string {
	switch {
	case t == Bool:
		return "bool"
	case t.Signed:
		return "i" + strconv.Itoa(int(t.Bits))
	}
	return "u" + strconv.Itoa(int(t.Bits))
}

// String returns the text that Parse reads.
func (p *Program) String() string {
	texts := make([]string, len(p.Procs))
	for i, proc := range p.Procs {
		texts[i] = proc.String()
	}
	return strings.Join(texts, "\n")
}

func (p *Proc) String() string {
	w := &printer{proc: p}
	w.nameVars()
	w.header()
	w.contract()
	for i, b := range p.Blocks {
		for _, c := range b.Clauses {
			w.clause(i, b, c)
		}
	}
	return w.String()
}

type printer struct {
	strings.Builder
	proc  *Proc
	names []string
}

func (w *printer) put(texts ...string) {
	for _, t := range texts {
		w.WriteString(t)
	}
}

func list[T any](w *printer, items []T, put func(T)) {
	for i, item := range items {
		if i > 0 {
			w.put(", ")
		}
		put(item)
	}
}

func quote(name string) string {
	if _, isType := parseType(name); token.IsIdentifier(name) && !isType && !keywords[name] {
		return name
	}
	return strconv.Quote(name)
}

// nameVars gives a variable its number too, unless its name alone tells it apart.
func (w *printer) nameVars() {
	seen := make(map[string]bool, len(w.proc.Vars))
	for i, d := range w.proc.Vars {
		name := ""
		if d.Name != "" {
			name = quote(d.Name)
		}
		if name == "" || seen[name] {
			name += "'" + strconv.Itoa(i)
		}
		seen[name] = true
		w.names = append(w.names, name)
	}
}

func (w *printer) decls(from, to int) {
	for i := from; i < to; i++ {
		if i > from {
			w.put(", ")
		}
		if w.put(w.names[i], " ", w.proc.Vars[i].Type.String()); w.proc.Vars[i].Split {
			w.put(" split")
		}
	}
}

func (w *printer) header() {
	p := w.proc
	w.put("proc ", quote(p.Name), "(")
	w.decls(0, p.NumIn)
	w.put(") (")
	w.decls(p.NumIn, p.NumIn+p.NumOut)
	w.put(")")
	for i, on := range []bool{p.Open, p.Imported, p.Speedup} {
		if on {
			w.put(" ", [...]string{"open", "imported", "speedup"}[i])
		}
	}
	if w.put("\n"); len(p.Vars) > p.NumIn+p.NumOut {
		w.put("  var ")
		w.decls(p.NumIn+p.NumOut, len(p.Vars))
		w.put(".\n")
	}
}

func (w *printer) contract() {
	for status, cond := range w.proc.Requires {
		if cond != nil {
			w.put("  requires ", statusText[status], ": ")
			w.expr(cond)
			w.put(".\n")
		}
	}
	for _, a := range w.proc.Assertions {
		w.put("  success ")
		w.site(a.Status, a.Site)
		if w.put(": "); a.Pre != nil {
			w.expr(a.Pre)
			w.put(" => ")
		}
		w.expr(a.Post)
		w.put(".\n")
	}
	if w.proc.Summary != nil {
		w.put("  summary ")
		w.expr(w.proc.Summary)
		w.put(".\n")
	}
}

func (w *printer) site(status Status, site Site) {
	if w.put(statusText[status]); site != NoSite {
		w.put(" #", strconv.Itoa(int(site)))
	}
}

func (w *printer) variable(v Var) {
	if v == NoVar {
		w.put("_")
	} else {
		w.put(w.names[v])
	}
}

func (w *printer) clause(index int, b *Block, c Clause) {
	w.put("  b", strconv.Itoa(index), "(")
	list(w, b.Params, w.variable)
	w.put(") :- ")
	for _, l := range c.Body {
		w.literal(l)
		w.put(", ")
	}
	switch c.Next {
	case Return:
		w.put("return(")
	case Fail:
		w.put("fail(")
	default:
		w.put("b", strconv.Itoa(c.Next), "(")
	}
	list(w, c.Args, w.expr)
	w.put(").\n")
}

func (w *printer) literal(l *Literal) {
	switch l.Kind {
	case Let:
		w.put(w.names[l.Var], " = ")
		w.expr(l.Expr)
	case Assume:
		w.expr(l.Expr)
	case Test:
		w.site(l.Status, l.Site)
		w.put(": ")
		if w.expr(l.Expr); len(l.Args) > 0 {
			w.put(" [")
			list(w, l.Args, w.expr)
			w.put("]")
		}
	case Call, Spawn:
		w.put([...]string{Call: "call ", Spawn: "spawn "}[l.Kind], quote(l.Callee.Name), "(")
		if list(w, l.Args, w.expr); len(l.Outs) > 0 {
			w.put("; ")
			list(w, l.Outs, w.variable)
		}
		w.put(")")
		for status, site := range l.Duties {
			if site != NoSite {
				w.put(" ")
				w.site(Status(status), site)
			}
		}
	}
}

// isInfix reports whether e is written as X op Y with nothing around it.
func isInfix(e *Expr) bool { return e.Op >= Eq || e.Op.IsArithmetic() && e.Type == Exact }

func (w *printer) expr(e *Expr) {
	switch {
	case e == nil:
		w.put("_")
	case isInfix(e):
		w.infix(e)
	case e.Op == Const && e.Type == Bool:
		w.put(strconv.FormatBool(e.Value != 0))
	case e.Op == Const && e.Type.Signed:
		w.put(strconv.FormatInt(int64(e.Value), 10))
	case e.Op == Const:
		w.put(strconv.FormatUint(e.Value, 10))
	case e.Op == Variable:
		w.variable(e.Var)
	case e.Op == Property:
		w.put("@", quote(e.Apply.Callee.Name), ":", e.Type.String(), "(")
		list(w, e.Apply.Args, w.expr)
		w.put(")")
	case e.Op == Not:
		w.put("!")
		w.operand(e.X, numOps)
	case e.Op == Convert:
		w.put(e.Type.String(), "(")
		w.operand(e.X, numOps)
		w.put(")")
	default:
		w.put(e.Type.String(), "(")
		w.operand(e.X, numOps)
		w.put(" ", e.Op.String(), " ")
		w.operand(e.Y, numOps)
		w.put(")")
	}
}

// precedence has four levels: ||, &&, comparisons and arithmetic.
func precedence(op Op) int {
	switch {
	case op == Or:
		return 1
	case op == And:
		return 2
	case op.IsComparison():
		return 3
	case op.IsArithmetic():
		return 4
	}
	return 5
}

func (w *printer) infix(e *Expr) {
	if e.X.Op == e.Op && isInfix(e.X) {
		w.infix(e.X)
	} else {
		w.operand(e.X, e.Op)
	}
	w.put(" ", e.Op.String(), " ")
	w.operand(e.Y, e.Op)
}

func (w *printer) operand(e *Expr, parent Op) {
	if !isInfix(e) || precedence(e.Op) > precedence(parent) {
		w.expr(e)
		return
	}
	w.put("(")
	w.expr(e)
	w.put(")")
}
