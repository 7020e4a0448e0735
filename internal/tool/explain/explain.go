// Package explain prints what the analysis knows about one function or type.
package explain

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/internal/tool/known"
	"github.com/go-aivet/aivet/internal/tool/report"
)

var analyzers = []*analysis.Analyzer{findings.Analyzer}

// A Format is what to print of a function.
type Format int

const (
	Facts   Format = iota // its contexts, the facts at each line, and its sites
	Clauses               // those, and then its clauses
	SMT                   // only its clauses and its callees', as a script for a Horn solver
)

// Text explains the function or type of the given name in the root package of prog.
// A method may be named T.M whether its receiver is T or *T.
func Text(prog *driver.Program, name string, format Format) (string, error) {
	return driver.Remember(prog, fmt.Sprint("explain ", name, " ", format, " ", report.ShortName(prog.Roots()[0].Dir)), func() (string, error) {
		var roots []*driver.Package
		if err := prog.Analyze(analyzers, func(pkg *driver.Package) { roots = append(roots, pkg) }); err != nil {
			return "", err
		}
		slices.SortFunc(roots, func(a, b *driver.Package) int { return cmp.Compare(a.PkgPath, b.PkgPath) })
		for _, pkg := range roots {
			if fn := find(pkg, name); fn != nil {
				return explainFunc(prog, pkg, fn.Name, format)
			}
			if isType(pkg, name) && format != Facts {
				return "", fmt.Errorf("%s is a type, and only a function has clauses", name)
			} else if isType(pkg, name) {
				return explainType(prog, pkg, name)
			}
		}
		return "", fmt.Errorf("package %s has no function or type %s", prog.Roots()[0].PkgPath, name)
	})
}

func explainFunc(prog *driver.Program, pkg *driver.Package, name string, format Format) (string, error) {
	prog.Options.Detail, prog.Options.Explain, prog.Options.ExplainPkg = true, name, pkg.PkgPath
	pkg, err := prog.Reanalyze(pkg, analyzers, nil)
	if err != nil {
		return "", err
	}
	fn := find(pkg, name)
	if strings.HasPrefix(fn.Reason, "internal error") || format == SMT && (fn.Reason != "" || fn.Horn == "") {
		return "", fmt.Errorf("%s is not analysed: %s", name, cmp.Or(fn.Reason, "it has no clauses"))
	}
	if format == SMT {
		return fn.Horn, nil
	}
	p := &printer{pkg: pkg, fn: fn, read: prog.ReadFile, sources: make(map[string][]string)}
	p.print(format == Clauses)
	return p.String(), nil
}

func find(pkg *driver.Package, name string) *verdict.Func {
	plain := strings.NewReplacer("(", "", "*", "", ")", "").Replace
	for _, fn := range pkg.Verdicts().Funcs {
		if plain(fn.Name) == plain(name) {
			return fn
		}
	}
	return nil
}

type printer struct {
	bytes.Buffer
	pkg     *driver.Package
	fn      *verdict.Func
	read    report.ReadFile
	sources map[string][]string // lines, by file name
}

func (p *printer) print(withClauses bool) {
	fmt.Fprintf(p, "%s.%s", p.pkg.PkgPath, p.fn.Name)
	if at := p.pkg.Fset.Position(p.fn.Pos); at.IsValid() {
		fmt.Fprintf(p, " (%s:%d)", report.ShortName(at.Filename), at.Line)
	}
	switch {
	case p.fn.Reason != "":
		fmt.Fprintf(p, "\nnot analysed: %s\n", p.fn.Reason)
	case p.fn.Open:
		p.WriteString("\nanalysed for any caller that meets its contract\n")
	default:
		p.WriteString("\nanalysed for its callers in this package\n")
	}
	for i, context := range p.fn.Contexts {
		fmt.Fprintf(p, "\ncontext %d\n", i+1)
		p.printContext(context)
	}
	p.printSites()
	if withClauses {
		fmt.Fprintf(p, "\nclauses\n%s\n", strings.TrimRight(p.fn.Clauses, "\n"))
	}
}

func (p *printer) printContext(context verdict.Context) {
	fmt.Fprintf(p, "  call:    %s\n", cmp.Or(verdict.Join(known.Essential(context.Call)), "any arguments"))
	if len(context.Success) == 0 {
		p.WriteString("  success: never returns\n")
	}
	label := "success:"
	for _, success := range context.Success {
		fmt.Fprintf(p, "  %8s %s\n", label, cmp.Or(verdict.Join(known.Essential(success)), "any results"))
		label = "or"
	}
	p.printLines(context.Lines)
}

// printLines shows beside each statement what has changed since the one
// before it in its block or, for the first, since the one around it.
func (p *printer) printLines(points []verdict.LineFacts) {
	type level struct {
		column int
		facts  []verdict.Fact
	}
	open := []level{{}}
	lastLine := 0
	for _, point := range points {
		at := p.pkg.Fset.Position(point.Pos)
		if !at.IsValid() || at.Line == lastLine {
			continue
		}
		if lastLine == 0 {
			p.WriteString("\n")
		}
		lastLine = at.Line
		row := fmt.Sprintf("%6d  %s", at.Line, p.sourceLine(at.Filename, at.Line))
		for open[len(open)-1].column > at.Column {
			open = open[:len(open)-1]
		}
		if text := known.Change(open[len(open)-1].facts, point.Facts); text != "" {
			row = fmt.Sprintf("%-52s  // %s", row, text)
		}
		open = append(open, level{at.Column, point.Facts})
		fmt.Fprintln(p, row)
	}
}

// sourceLine returns a line without its first tab, or "" if it cannot be read.
func (p *printer) sourceLine(file string, line int) string {
	if p.sources[file] == nil {
		src, _ := p.read(file) // a //line comment may name any file
		p.sources[file] = strings.Split(string(src), "\n")
	}
	if line > len(p.sources[file]) {
		return ""
	}
	text := strings.TrimPrefix(strings.TrimRight(p.sources[file][line-1], " \t\r"), "\t")
	return strings.ReplaceAll(text, "\t", "  ")
}

func (p *printer) printSites() {
	heading := "\nsites\n"
	for _, site := range driver.Result[*findings.Result](p.pkg, findings.Analyzer).Listed() {
		if site.Func != p.fn {
			continue
		}
		at := p.pkg.Fset.Position(site.Pos)
		fmt.Fprintf(p, "%s  %-8s %-7s  %s\n", heading, fmt.Sprintf("%d:%d", at.Line, at.Column), site.Kind, site.Status)
		heading = ""
		for _, detail := range [][2]string{
			{"needs", strings.Join(site.Needs, ", ")},
			{"known", verdict.Join(known.Essential(site.Known))},
			{"fails", site.Witness},
			{"reason", site.Reason},
		} {
			if detail[1] != "" {
				fmt.Fprintf(p, "%11s%s: %s\n", "", detail[0], detail[1])
			}
		}
	}
}
