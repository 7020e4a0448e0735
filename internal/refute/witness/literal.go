package witness

// This file prints the values of an input as Go source.

import (
	"fmt"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/exact"
)

func (p *printer) list(nodes []*node, ctx context) string {
	parts := make([]string, len(nodes))
	for i, n := range nodes {
		parts[i] = p.expr(n, ctx)
	}
	return strings.Join(parts, ", ")
}

func (n *node) isZero() bool {
	if n.kind == structure || n.kind == array {
		return !slices.ContainsFunc(n.kids, func(kid *node) bool { return !kid.isZero() })
	}
	return n.kind != call && n.kind != variable && n.kind != standIn && n.n == 0 && n.s == "" && n.kids == nil && (!n.set || n.kind == text)
}

func (p *printer) expr(n *node, ctx context) string {
	switch n.kind {
	case call:
		return p.constructed(n)
	case variable:
		return p.qualified(n.object)
	case standIn:
		return p.standIn(n)
	case choice:
		if n.kids != nil {
			return p.expr(n.kids[0], alone)
		}
	case structure, array:
		return p.literal(n, ctx)
	case integer, boolean, float, text:
		return p.constant(n, ctx)
	case fixed:
		switch n.typ.Underlying().(type) {
		case *types.Array, *types.Struct, *types.Basic:
			return "*new(" + p.typ(n.typ) + ")"
		}
	}
	switch {
	case !n.set && ctx == alone:
		return p.convert(n.typ, "nil")
	case !n.set:
		return "nil"
	case n.kind == pointer:
		return p.pointer(n)
	case n.kind == function:
		return p.function(n, ctx)
	case n.spare && n.length() == 0:
		return fmt.Sprintf("make(%s, 0, 1)", p.typ(n.typ))
	case n.spare:
		tight := *n
		tight.spare = false
		return fmt.Sprintf("append(make(%s, 0, %d), %s...)", p.typ(n.typ), n.length()+1, p.expr(&tight, alone))
	case n.kind == bytes:
		return p.bytes(n)
	case n.kind == list && len(n.kids) > 1 && !slices.ContainsFunc(n.kids, func(kid *node) bool { return !kid.isZero() }):
		return fmt.Sprintf("make(%s, %d)", p.typ(n.typ), len(n.kids))
	}
	return p.literal(n, ctx)
}

func (p *printer) convert(t types.Type, x string) string {
	name := p.typ(t)
	if strings.HasPrefix(name, "*") || strings.HasPrefix(name, "func") || strings.HasPrefix(name, "<-") {
		name = "(" + name + ")"
	}
	return name + "(" + x + ")"
}

func (p *printer) constant(n *node, ctx context) string {
	var s string
	natural := types.Invalid // the type that s has by itself
	switch {
	case n.kind == boolean:
		s, natural = strconv.FormatBool(n.n != 0), types.Bool
	case n.kind == float:
		s = strconv.FormatFloat(float64(n.n)/4, 'f', -1, 64)
	case n.kind == text && len(n.s) > 32 && strings.Trim(n.s, n.s[:1]) == "" && p.pkg.Scope().Lookup("strings") == nil:
		p.needs.Imports = append(p.needs.Imports, "strings")
		s, natural, ctx = fmt.Sprintf("strings.Repeat(%q, %d)", n.s[:1], len(n.s)), types.String, alone
	case n.kind == text:
		s, natural = strconv.Quote(n.s), types.String
	case n.num.Class() == exact.Unsigned:
		s = strconv.FormatUint(uint64(n.n), 10)
	default:
		s, natural = strconv.FormatInt(n.n, 10), types.Int
	}
	if ctx == alone && !types.Identical(n.typ, types.Typ[natural]) {
		return p.convert(n.typ, s)
	}
	return s
}

func (p *printer) bytes(n *node) string {
	printable := 0
	var elems []string
	for _, b := range []byte(n.s) {
		if ' ' <= b && b <= '~' {
			printable++
		}
		elems = append(elems, strconv.Itoa(int(b)))
	}
	switch {
	case len(n.s) > 1 && strings.Trim(n.s, "\x00") == "":
		return fmt.Sprintf("make(%s, %d)", p.typ(n.typ), len(n.s))
	case 2*printable <= len(n.s) && len(n.s) <= 16:
		return p.typ(n.typ) + "{" + strings.Join(elems, ", ") + "}"
	case p.roomy:
		return p.convert(n.typ, strconv.Quote(n.s))
	}
	return fmt.Sprintf("%s[:%d:%[2]d]", p.convert(n.typ, strconv.Quote(n.s)), len(n.s))
}

func (p *printer) literal(n *node, ctx context) string {
	var parts []string
	switch n.kind {
	case structure:
		for i, kid := range n.kids {
			if !kid.isZero() {
				parts = append(parts, n.typ.Underlying().(*types.Struct).Field(n.fields[i].index).Name()+": "+p.expr(kid, assigned))
			}
		}
	case mapping:
		for pair := range slices.Chunk(n.kids, 2) {
			parts = append(parts, p.expr(pair[0], element)+": "+p.expr(pair[1], element))
		}
	default:
		kids := n.kids
		for n.kind == array && len(kids) > 0 && kids[len(kids)-1].isZero() {
			kids = kids[:len(kids)-1]
		}
		parts = []string{p.list(kids, element)}
	}
	body := "{" + strings.Join(parts, ", ") + "}"
	if ctx == element {
		return body
	}
	return p.typ(n.typ) + body
}

func (p *printer) pointer(n *node) (s string) {
	switch target := n.kids[0]; {
	case target.isZero():
		s = "new(" + p.typ(target.typ) + ")"
	case target.kind == structure || target.kind == array:
		s = "&" + p.literal(target, alone)
	default:
		s = "&[]" + p.typ(target.typ) + "{" + p.expr(target, element) + "}[0]"
	}
	if _, named := types.Unalias(n.typ).(*types.Named); named {
		return p.convert(n.typ, s)
	}
	return s
}

func (p *printer) function(n *node, ctx context) string {
	sig := n.typ.Underlying().(*types.Signature)
	unnamed := func(vars *types.Tuple) *types.Tuple {
		var out []*types.Var
		for v := range vars.Variables() {
			out = append(out, types.NewParam(0, nil, "", v.Type()))
		}
		return types.NewTuple(out...)
	}
	s := p.typ(types.NewSignatureType(nil, nil, nil, unnamed(sig.Params()), unnamed(sig.Results()), sig.Variadic()))
	outer := p.stmts
	if p.stmts = nil; n.next != nil {
		p.emit(p.recv + "." + p.step(n.next))
	}
	if n.kids != nil {
		p.emit("return " + p.list(n.kids, assigned))
	}
	s += strings.Replace(" { "+strings.Join(p.stmts, "; ")+" }", "{  }", "{}", 1)
	p.stmts = outer
	if ctx == alone {
		return p.convert(n.typ, s)
	}
	return s
}
