package fuzz

// This file keeps the sites of the packages that are fuzzed, and fits the open ones with gauges.

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math/big"
	"math/bits"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/go-aivet/aivet/internal/program/gotypes"
	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/instrument"
	"github.com/go-aivet/aivet/passes/aispec"
)

// A site is a verdict with its package.
type site struct {
	*verdict.Site
	pkg     *driver.Package
	id      int // its index in siteTable.gauged, or -1
	ignored bool
}

// A siteSet holds ids.
type siteSet struct{ bits big.Int }

func (s *siteSet) add(ids ...int) {
	for _, id := range ids {
		s.bits.SetBit(&s.bits, id, 1)
	}
}

func (s *siteSet) addAll(other *siteSet) { s.bits.Or(&s.bits, &other.bits) }

func (s *siteSet) len() (n int) {
	for _, word := range s.bits.Bits() {
		n += bits.OnesCount(uint(word))
	}
	return n
}

// lenWithout counts the sites that are not in other.
func (s *siteSet) lenWithout(other *siteSet) int {
	var rest siteSet
	rest.bits.AndNot(&s.bits, &other.bits)
	return rest.len()
}

// A place is a position in the form that all file sets, and stack traces, agree on.
type place struct {
	file      string
	line, col int
}

func placeOf(fset *token.FileSet, pos token.Pos) place {
	p := fset.Position(pos)
	return place{slashed(p.Filename), p.Line, p.Column}
}

func (p place) wholeLine() place { return place{p.file, p.line, 0} }

type siteTable struct {
	pkgs   []*driver.Package // sorted by path
	gauged []*site
	bases  []int // the id of the first gauged site of each package
	open   siteSet

	byLine map[place][]*site
	byFunc map[place][]int // the ids of open sites, by the start of their function
	files  map[string]*driver.Package
}

// isAim reports whether a site is one that aivet report would list as open, and that panics if it fails.
func isAim(s *verdict.Site) bool {
	return s.Status.Open() && !s.Unevaluated && s.Kind != verdict.Convert && (!isNilKind(s.Kind) || s.Func.Options.Nil) &&
		(s.Line == nil || s.Line.Status == annot.Check)
}

func isNilKind(k verdict.Kind) bool {
	return k == verdict.Nil || k == verdict.NilMap || k == verdict.Type
}

func newSiteTable(pkgs []*driver.Package) *siteTable {
	slices.SortFunc(pkgs, func(a, b *driver.Package) int { return cmp.Compare(a.PkgPath, b.PkgPath) })
	t := &siteTable{pkgs: pkgs, byLine: map[place][]*site{}, byFunc: map[place][]int{}, files: map[string]*driver.Package{}}
	for _, pkg := range pkgs {
		t.bases = append(t.bases, len(t.gauged))
		for _, name := range pkg.GoFiles {
			t.files[slashed(name)] = pkg
		}
		for _, v := range pkg.Verdicts().Sites {
			t.add(newSite(pkg, v))
		}
	}
	return t
}

func newSite(pkg *driver.Package, v *verdict.Site) *site {
	ignores := driver.Result[*annot.Set](pkg, aispec.Analyzer).Ignores
	ignored := slices.ContainsFunc(ignores, func(ignore *annot.Ignore) bool {
		if verdict.Kind(ignore.Kind) != v.Kind {
			return false
		}
		if ignore.Func != nil {
			return ignore.Func.Doc.Pos() <= v.Pos && v.Pos < ignore.Func.End()
		}
		return pkg.Fset.File(ignore.Pos) == pkg.Fset.File(v.Pos) && ignore.Line == pkg.Fset.PositionFor(v.Pos, false).Line
	})
	return &site{Site: v, pkg: pkg, id: -1, ignored: ignored || v.Func != nil && v.Func.Options.Off}
}

func (t *siteTable) add(s *site) {
	line := placeOf(s.pkg.Fset, s.Pos).wholeLine()
	t.byLine[line] = append(t.byLine[line], s)
	if anchor := placeOf(s.pkg.Fset, s.Anchor).wholeLine(); s.Anchor.IsValid() && anchor != line {
		t.byLine[anchor] = append(t.byLine[anchor], s)
	}
	if !isAim(s.Site) {
		return
	}
	s.id, t.gauged = len(t.gauged), append(t.gauged, s)
	if s.ignored {
		return
	}
	if t.open.add(s.id); s.Func != nil && s.Func.Syntax != nil {
		start := placeOf(s.pkg.Fset, s.Func.Syntax.Pos())
		t.byFunc[start] = append(t.byFunc[start], s.id)
	}
}

// sitesOf returns the ids of the open sites in fn itself.
func (t *siteTable) sitesOf(fn *ssa.Function) []int {
	if fn.Syntax() == nil {
		return nil
	}
	return t.byFunc[placeOf(fn.Prog.Fset, fn.Syntax().Pos())]
}

// baseName names the constant that holds the id of a package's first gauged site.
// Ids are known only when all packages have been analysed, and instrumented.
func baseName(pkgPath string) string { return fmt.Sprintf("Gauge%.6x", sha256.Sum256([]byte(pkgPath))) }

// gauges returns the edits that pass the operands of open sites through package gauge.
// That can change an order of evaluation that Go leaves open, so failures are confirmed without them.
func gauges(pkg *types.Package, info *types.Info, verdicts *verdict.Package) []instrument.Wrap {
	g, n := &gaugeFitter{info: info}, 0
	for _, s := range verdicts.Sites {
		if isAim(s) {
			g.id = fmt.Sprintf("%s.%s+%d", instrument.Support, baseName(pkg.Path()), n)
			g.fit(s)
			n++
		}
	}
	return g.wraps
}

type gaugeFitter struct {
	info  *types.Info
	id    string // an expression for that of the present site
	wraps []instrument.Wrap
}

func (g *gaugeFitter) fit(s *verdict.Site) {
	switch n := s.Node.(type) {
	case *ast.IndexExpr:
		if s.Kind == verdict.Index {
			g.bounds(n.X, "GaugeIndex", nil, n.Index)
		} else {
			g.reach(n.X)
		}
	case *ast.SliceExpr:
		if n.High != nil {
			g.bounds(n.X, "GaugeBound", n.Low, n.High)
		} else if n.Low != nil {
			g.bounds(n.X, "GaugeBound", nil, n.Low)
		}
	case *ast.BinaryExpr:
		g.reach(n.Y)
	case *ast.AssignStmt:
		g.reach(n.Rhs...)
	case *ast.CallExpr:
		g.reach(n.Args...)
	case *ast.TypeAssertExpr:
		g.reach(n.X)
	case *ast.StarExpr:
		g.reach(n.X)
	case *ast.SelectorExpr:
		if _, isPointer := g.info.TypeOf(n.X).Underlying().(*types.Pointer); isPointer || types.IsInterface(g.info.TypeOf(n.X)) {
			g.reach(n.X)
		}
	}
}

func (g *gaugeFitter) wrap(fn, id string, e ast.Expr) {
	g.wraps = append(g.wraps, instrument.Wrap{From: e.Pos(), To: e.End(), Before: fmt.Sprintf("%s.%s(%s, ", instrument.Support, fn, id), After: ")"})
}

// bounds measures last, and from if that is not nil, against the length of x.
func (g *gaugeFitter) bounds(x ast.Expr, fn string, from, last ast.Expr) {
	if !g.isInteger(last) || from != nil && !g.isInteger(from) {
		return
	}
	id, tv := g.id, g.info.Types[x]
	withLength := func(n int64) string { return fmt.Sprintf("%s.GaugeLength(%s, %d)", instrument.Support, g.id, n) }
	switch array := gotypes.Array(tv.Type); {
	case array != nil:
		id, from = withLength(array.Len()), nil
	case tv.Value != nil:
		id, from = withLength(int64(len(constant.StringVal(tv.Value)))), nil
	default:
		switch gotypes.Core(tv.Type).(type) {
		case *types.Slice:
			g.wrap("GaugeSlice", id, x)
		case *types.Basic:
			g.wrap("GaugeString", id, x)
		default:
			g.reach(last)
			return
		}
	}
	if from != nil {
		g.wrap("GaugeFrom", id, from)
	}
	g.wrap(fn, id, last)
}

// isInteger reports whether e is an integer when it stands alone, as 2.0 is not.
func (g *gaugeFitter) isInteger(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		switch n := n.(type) {
		case *ast.BasicLit:
			if n.Kind == token.FLOAT || n.Kind == token.IMAG {
				return false
			}
		case *ast.Ident:
			if c, ok := g.info.Uses[n].(*types.Const); ok && gotypes.MayBe(c.Type(), types.IsFloat|types.IsComplex) {
				return false
			}
		}
	}
	return true
}

// reach passes the first operand that has a type of its own through GaugeReach.
func (g *gaugeFitter) reach(operands ...ast.Expr) {
	if i := slices.IndexFunc(operands, g.isTyped); i >= 0 {
		g.wrap("GaugeReach", g.id, operands[i])
	}
}

// isTyped is false of nil, 1<<n and a < b, which take their types from where they stand.
func (g *gaugeFitter) isTyped(e ast.Expr) bool {
	tv := g.info.Types[e]
	if !tv.IsValue() || tv.Value != nil || tv.IsNil() {
		return false
	}
	switch tv.Type.(type) {
	case *types.Tuple, *types.Signature:
		return false
	}
	switch e := ast.Unparen(e).(type) {
	case *ast.UnaryExpr:
		return g.isTyped(e.X)
	case *ast.BinaryExpr:
		isShift := e.Op == token.SHL || e.Op == token.SHR
		return !gotypes.MayBe(tv.Type, types.IsBoolean) && (g.isTyped(e.X) || !isShift && g.isTyped(e.Y))
	}
	return true
}
