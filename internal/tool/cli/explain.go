package cli

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/explain"
)

func setupExplain(fs *flag.FlagSet) func([]string) error {
	l := newLoader(fs, false)
	clauses := fs.Bool("chc", false, "print the function's clauses too")
	smt := fs.Bool("smt", false, "print only its clauses and its callees', as an SMT-LIB script that is sat if no site can fail")
	return func(args []string) error {
		format := explain.Facts
		switch {
		case *clauses && *smt:
			return usagef("choose one of -chc and -smt")
		case *clauses:
			format = explain.Clauses
		case *smt:
			format = explain.SMT
		}
		if len(args) != 1 {
			return usagef("explain takes one function, after the flags: strings.Cut, ./parser.Lexer.Next or Parse")
		}
		prog, name, err := l.loadFunc(args[0])
		if err != nil {
			return err
		}
		text, err := explain.Text(prog, name, format)
		if err == nil {
			_, err = os.Stdout.WriteString(text)
		}
		return err
	}
}

// loadFunc splits package.Func. Both halves may hold dots, as in
// gopkg.in/yaml.v3.Node.Decode, so it takes the longest package that exists.
func (l *loader) loadFunc(arg string) (prog *driver.Program, name string, err error) {
	if strings.Contains(arg, "...") {
		return nil, "", usagef("explain takes one function, not the pattern %s", arg)
	}
	base := strings.LastIndex(arg, "/") + 1
	for dot := len(arg) - 2; dot >= max(base, 1); dot-- {
		if arg[dot] != '.' {
			continue
		}
		prog, err = l.load([]string{arg[:dot]})
		name = arg[dot+1:]
		if err == nil && slices.ContainsFunc(prog.Roots(), hasFiles) {
			return prog, name, nil
		}
	}
	if base == 0 {
		here, err := l.load(nil)
		if err == nil && (name == "" || slices.ContainsFunc(here.Roots(), hasFiles)) {
			return here, strings.TrimPrefix(arg, "."), nil
		}
	}
	if name == "" {
		return nil, "", fmt.Errorf("%s names no function: want package.Func", arg)
	}
	return prog, name, err // analysing it says why there is no such package
}

func hasFiles(pkg *packages.Package) bool { return len(pkg.GoFiles) > 0 }
