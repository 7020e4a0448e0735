// Package options holds the settings that all of aivet's analyzers share.
package options

import (
	"errors"
	"flag"
)

// Options are the flags of the manual, and what a subcommand asks for besides.
type Options struct {
	Domains []string // empty means all
	Ideal   bool     // -ints=ideal
	Speedup bool
	Strict  bool
	Convert bool
	Nil     bool // -strict and reports take in the nil, nilmap and type sites

	// Baseline has the analyzers apply aivet.baseline. aivet's own commands leave it
	// off, and apply the file to what they get, so that their cache need not know of it.
	Baseline bool

	// Detail asks for everything that a report shows: convert sites, each
	// function's contexts, and a witness search at every open site.
	Detail bool

	// Explain is the verdict.Func.Name, within the package of path ExplainPkg,
	// of a function whose clauses and line facts are wanted.
	Explain, ExplainPkg string

	// KeepClauses asks for verdict.Package.Clauses.
	KeepClauses bool
}

// Register defines the flags of the manual on fs.
func (o *Options) Register(fs *flag.FlagSet) {
	fs.Var(domainFlag{o}, "domain", "comma-separated `list` of numeric domains (default all)")
	fs.Var(intsFlag{o}, "ints", "`mode` of signed arithmetic: wrap (default), or ideal to assume no overflow")
	fs.BoolVar(&o.Speedup, "speedup", false, "let an assertion replace an inferred pattern instead of refining it")
	fs.BoolVar(&o.Strict, "strict", false, "report every site that is not proved")
	fs.BoolVar(&o.Convert, "convert", false, "report integer conversions that may change the value")
	fs.BoolVar(&o.Nil, "nil", false, "with -strict and in reports, include nil dereferences, nil map stores and type assertions")
}

type intsFlag struct{ o *Options }

func (f intsFlag) String() string {
	if f.o != nil && f.o.Ideal {
		return "ideal"
	}
	return "wrap"
}

func (f intsFlag) Set(mode string) error {
	if mode != "wrap" && mode != "ideal" {
		return errors.New("want wrap or ideal")
	}
	f.o.Ideal = mode == "ideal"
	return nil
}
