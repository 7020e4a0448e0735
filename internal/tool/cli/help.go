package cli

import (
	"flag"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"strings"
	"text/tabwriter"

	"github.com/go-aivet/aivet/passes"
)

func setupHelp(*flag.FlagSet) func([]string) error {
	return func(topics []string) error {
		if len(topics) == 0 {
			printOverview(os.Stdout)
		}
		for _, topic := range topics {
			if err := printTopic(os.Stdout, topic); err != nil {
				return err
			}
		}
		return nil
	}
}

func printTopic(w io.Writer, topic string) error {
	for _, c := range commands() {
		if c.name == topic {
			c.printHelp(w)
			return nil
		}
	}
	for _, a := range passes.All {
		if a.Name == topic {
			fmt.Fprintf(w, "%s: %s\n", a.Name, strings.TrimSpace(a.Doc))
			return nil
		}
	}
	return usagef("no command or analyzer is named %q (see \"aivet help\")", topic)
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "aivet finds index, slice, nil, division and similar panics in Go code,\n",
		"and proves the contracts in its //ai: comments.\n\nUsage:\n\n")
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, c := range commands() {
		fmt.Fprintf(table, "  %s\t%s\n", c.usage(), c.summary)
	}
	fmt.Fprint(table, "  go vet -vettool=$(which aivet) [flags] packages\tprint diagnostics, with go vet's cache\n")
	fmt.Fprint(table, "\nAnalyzers (-NAME runs only those named, -NAME=false all but those):\n\n")
	for _, a := range passes.All {
		title, _, _ := strings.Cut(a.Doc, "\n")
		fmt.Fprintf(table, "  %s\t%s\n", a.Name, title)
	}
	table.Flush()
	commands()[0].printFlags(w)
}

func (c command) usage() string { return strings.Join(strings.Fields("aivet "+c.name+" "+c.args), " ") }

func (c command) printHelp(w io.Writer) {
	if c.name == "" {
		printOverview(w)
		return
	}
	fmt.Fprintf(w, "Usage: %s\n\n%s%s.\n", c.usage(), strings.ToUpper(c.summary[:1]), c.summary[1:])
	c.printFlags(w)
}

func (c command) printFlags(w io.Writer) {
	fs := newFlagSet()
	c.setup(fs)
	table, heading := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0), "\nFlags:\n\n"
	fs.VisitAll(func(f *flag.Flag) {
		if f.Usage == "" {
			return
		}
		value, usage := flag.UnquoteUsage(f)
		if f.DefValue == "true" {
			usage += " (default true)"
		}
		fmt.Fprintf(table, "%s  -%s %s\t%s\n", heading, f.Name, strings.ToUpper(value), usage)
		heading = ""
	})
	table.Flush()
}

func setupVersion(*flag.FlagSet) func([]string) error {
	return func(args []string) error {
		if len(args) > 0 {
			return usagef("version takes no arguments")
		}
		fmt.Printf("aivet %s %s %s/%s\n", version(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
		return nil
	}
}

// version is that of the module from which the go command built this binary.
func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
