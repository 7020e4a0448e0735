// Package golangci registers aivet as a module plugin of golangci-lint, under
// the name "aivet". Import it for that effect; docs/ci.md has the configuration.
package golangci

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/golangci/plugin-module-register/register"
	"golang.org/x/tools/go/analysis"

	"github.com/go-aivet/aivet/internal/tool/host"
	"github.com/go-aivet/aivet/passes/aiflow"
)

func init() {
	register.Plugin("aivet", func(raw any) (register.LinterPlugin, error) {
		return register.DecodeSettings[settings](raw)
	})
}

// The settings have the names and the defaults of aivet's flags.
type settings struct {
	Domain   []string `json:"domain"`
	Ints     string   `json:"ints"`
	Speedup  bool     `json:"speedup"`
	Strict   bool     `json:"strict"`
	Convert  bool     `json:"convert"`
	Nil      bool     `json:"nil"`
	Baseline *bool    `json:"baseline"`
}

func (s settings) BuildAnalyzers() ([]*analysis.Analyzer, error) {
	for _, flag := range []struct{ name, value string }{
		{"domain", cmp.Or(strings.Join(s.Domain, ","), "all")},
		{"ints", cmp.Or(s.Ints, "wrap")},
		{"speedup", strconv.FormatBool(s.Speedup)},
		{"strict", strconv.FormatBool(s.Strict)},
		{"convert", strconv.FormatBool(s.Convert)},
		{"nil", strconv.FormatBool(s.Nil)},
		{"baseline", strconv.FormatBool(s.Baseline == nil || *s.Baseline)},
	} {
		if err := aiflow.Analyzer.Flags.Set(flag.name, flag.value); err != nil {
			return nil, fmt.Errorf("setting %s: %w", flag.name, err)
		}
	}
	return host.Analyzers(host.Stamp(host.MainModules("")).String()[:16]), nil
}

func (settings) GetLoadMode() string { return register.LoadModeTypesInfo }
