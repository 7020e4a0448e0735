package cli

import (
	"bufio"
	"errors"
	"flag"
	"os"

	"github.com/go-aivet/aivet/internal/options"
	"github.com/go-aivet/aivet/internal/report"
)

func setupReport(fs *flag.FlagSet) func([]string) error {
	l := newLoader(fs, false)
	json := fs.Bool("json", false, "print one JSON object for each site")
	return func(patterns []string) error {
		prog, err := l.load(patterns)
		if err != nil {
			return err
		}
		options.Current.Detail = true
		r, failure := report.Collect(prog)
		if failure != nil && len(r.Packages) == 0 {
			return failure
		}
		out := bufio.NewWriter(os.Stdout)
		if *json {
			err = r.WriteJSON(out)
		} else {
			err = r.WriteTable(out)
		}
		return errors.Join(failure, err, out.Flush())
	}
}
