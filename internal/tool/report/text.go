package report

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/go-aivet/aivet/internal/prove/verdict"
)

// WriteJSON writes one object a line, sorted by position.
func (r *Report) WriteJSON(w io.Writer) error {
	var sites []*Site
	for _, pkg := range r.Packages {
		sites = append(sites, pkg.Sites...)
	}
	slices.SortStableFunc(sites, compareSites)
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	for _, site := range sites {
		if err := enc.Encode(site); err != nil {
			return err
		}
	}
	return nil
}

// WriteTable writes, for each package and kind, how many sites are proved and how many there are.
func (r *Report) WriteTable(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	var all []*Site
	for _, pkg := range r.Packages {
		all = append(all, pkg.Sites...)
	}
	kinds := columns(all)
	fmt.Fprint(table, "package")
	for _, kind := range kinds {
		fmt.Fprintf(table, "\t%s", kind)
	}
	fmt.Fprint(table, "\tfailing\tproved\n")
	for _, pkg := range r.Packages {
		writeRow(table, pkg.Path, kinds, pkg.Sites)
	}
	if len(r.Packages) > 1 {
		writeRow(table, "total", kinds, all)
	}
	return table.Flush()
}

// columns lists the kinds of the table. Those of -nil are there only if some such site is.
func columns(sites []*Site) []verdict.Kind {
	if slices.ContainsFunc(sites, func(s *Site) bool { return s.Kind.IsNil() }) {
		return verdict.Kinds
	}
	return slices.DeleteFunc(slices.Clone(verdict.Kinds), verdict.Kind.IsNil)
}

func writeRow(w io.Writer, name string, kinds []verdict.Kind, sites []*Site) {
	var all tally
	byKind := make(map[verdict.Kind]tally)
	for _, site := range sites {
		all = all.plus(site.Status)
		byKind[site.Kind] = byKind[site.Kind].plus(site.Status)
	}
	fmt.Fprint(w, name)
	for _, kind := range kinds {
		fmt.Fprintf(w, "\t%s", byKind[kind].fraction())
	}
	fmt.Fprintf(w, "\t%d\t%s\n", all.failing, all.percent())
}

// A tally counts sites. Unreachable ones count as proved.
type tally struct{ total, proved, failing int }

func (t tally) plus(status verdict.Status) tally {
	t.total++
	if !status.Open() {
		t.proved++
	} else if status != verdict.Unknown {
		t.failing++
	}
	return t
}

func (t tally) fraction() string {
	if t.total == 0 {
		return "-"
	}
	return fmt.Sprintf("%d/%d", t.proved, t.total)
}

// percent rounds down, so that 100% means all.
func (t tally) percent() string {
	if t.total == 0 {
		return "-"
	}
	tenths := 1000 * t.proved / t.total
	return fmt.Sprintf("%d.%d%%", tenths/10, tenths%10)
}
