package cli

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"

	"github.com/go-aivet/aivet/internal/tool/atomicfile"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/report"
)

// A reporter is the report command.
type reporter struct {
	*loader
	json, sarif bool
	page        string
}

func setupReport(fs *flag.FlagSet) func([]string) error {
	c := &reporter{loader: newLoader(fs, false)}
	fs.BoolVar(&c.json, "json", false, "print one JSON object for each site")
	fs.BoolVar(&c.sarif, "sarif", false, "print the diagnostics as SARIF 2.1.0")
	fs.StringVar(&c.page, "html", "", "write a web page to `file`")
	return c.run
}

func (c *reporter) run(patterns []string) error {
	if c.json && c.sarif || (c.json || c.sarif) && c.page != "" {
		return usagef("choose one of -json, -sarif and -html")
	}
	if err := checkPageName(c.page); err != nil {
		return err
	}
	prog, err := c.load(patterns)
	if err != nil {
		return err
	}
	accepted, err := c.accepted(prog)
	if err != nil {
		return err
	}
	prog.Options.Detail = !c.sarif
	r, failure := report.Collect(prog)
	r.Accept(accepted)
	if failure != nil && len(r.Packages) == 0 {
		return failure
	}
	return errors.Join(failure, c.write(prog, r, patterns), sayInternalErrors(prog, r.Diagnostics()))
}

// checkPageName catches a forgotten file name, before a long run ends in an error or overwrites source.
func checkPageName(name string) error {
	info, err := os.Stat(name)
	if err == nil && info.IsDir() || strings.HasSuffix(name, "...") || strings.HasSuffix(name, ".go") {
		return usagef("-html takes the name of the page to write, and %s looks like a package", name)
	}
	_, err = os.Stat(filepath.Dir(name))
	return err
}

func (c *reporter) write(prog *driver.Program, r *report.Report, patterns []string) error {
	if c.sarif {
		return writeSARIF(prog, r.Diagnostics())
	}
	if c.page != "" {
		var page bytes.Buffer
		if err := r.WriteHTML(&page, cmp.Or(strings.Join(patterns, " "), ".")); err != nil {
			return err
		}
		return atomicfile.Write(c.page, page.Bytes())
	}
	out := bufio.NewWriter(os.Stdout)
	if c.json {
		return cmp.Or(r.WriteJSON(out), out.Flush())
	}
	return cmp.Or(r.WriteTable(out), out.Flush())
}
