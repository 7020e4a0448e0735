package options

import (
	"fmt"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/domains"
)

type domainFlag struct{ o *Options }

func (f domainFlag) String() string {
	if f.o == nil || len(f.o.Domains) == 0 {
		return "all"
	}
	return strings.Join(f.o.Domains, ",")
}

func (f domainFlag) Set(list string) error {
	if list == "all" {
		f.o.Domains = nil
		return nil
	}
	known := domains.Names()
	names := strings.Split(list, ",")
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
		if !slices.Contains(known, names[i]) {
			return fmt.Errorf("unknown domain %q (want %s)", names[i], strings.Join(known, ", "))
		}
	}
	f.o.Domains = names
	return nil
}
