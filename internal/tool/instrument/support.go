package instrument

// This file assembles the support package: the sources of rt, and the tables of tests.

import (
	"bytes"
	"crypto/sha256"
	"embed"
	"fmt"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"strings"
)

// Support is the name under which instrumented files import rt, and the start of every name they gain.
const Support = "_aivet"

const support = Support

// PreconditionMark ends the message of a failed precondition, under [Options.Preconditions].
const PreconditionMark = " (precondition)"

// oldestGo is the language version that rt and the generated code need.
const oldestGo = "go1.21"

// LogVariable names the file to which an audited program reports. See rt/audit.go.
const LogVariable = "AIVET_AUDIT_LOG"

//go:embed rt/test.go rt/cycle.go rt/sample.go rt/show.go rt/float.go rt/audit.go rt/audit_sites.go rt/audit_wide.go
var supportSources embed.FS

// A Kind is the name of an rt.Kind.
type Kind string

const (
	Check       Kind = "Check"
	Promise     Kind = "Promise"
	Proof       Kind = "Proof"
	Unreachable Kind = "Unreachable"
	Assumption  Kind = "Assumption"
)

// A Test is a test that has been compiled in.
type Test struct {
	Kind  Kind
	Class string         // what the audit's summary counts it as
	Pos   token.Position // of the test, which need not be that of its annotation
	what  string
	mark  string
}

// SupportImports lists what the support package of an audit imports. They and their dependencies cannot be instrumented.
var SupportImports = []string{"runtime", "sync", "sync/atomic", "syscall"}

func tableKey(importPath string) string {
	return fmt.Sprintf("%.6x", sha256.Sum256([]byte(importPath)))
}

// newTest returns an expression for the rt.Test of a test at pos, whose messages blame origin.
func (u *unit) newTest(kind Kind, class string, pos, origin token.Pos, text string) string {
	p := u.Fset.Position(origin)
	u.tests = append(u.tests, Test{Kind: kind, Class: class, Pos: u.Fset.Position(pos), what: fmt.Sprintf("%s:%d: %s", filepath.Base(p.Filename), p.Line, text)})
	return fmt.Sprintf("%s.T%s[%d]", support, u.key, len(u.tests)-1)
}

// newSampler returns an expression that is true once in each period.
func (u *unit) newSampler() string {
	u.samplers++
	sampler := fmt.Sprintf("%s.S%s[%d]", support, u.key, u.samplers-1)
	return fmt.Sprintf("(!%s.Unpin(%s.Skips(%[1]s.Pin())) && %[2]s.Due(%d))", support, sampler, u.prog.Sample)
}

func (p *Program) supportFiles(units []*unit) map[string][]byte {
	header := "//go:build " + oldestGo + "\n\n"
	tables := bytes.NewBufferString(header + "package rt\n")
	id := 0
	for _, u := range units {
		if len(u.tests) == 0 {
			continue
		}
		fmt.Fprintf(tables, "\n// %s\nvar S%s [%d]Sampler\nvar T%[2]s = [...]Test{\n", u.path, u.key, u.samplers)
		for _, t := range u.tests {
			fmt.Fprintf(tables, "\t{ID: %d, Kind: %s, What: %q, Mark: %q},\n", id, t.Kind, t.what, t.mark)
			id++
		}
		tables.WriteString("}\n")
	}
	files := map[string][]byte{"tables.go": tables.Bytes()}
	names, _ := fs.Glob(supportSources, "rt/*") // the pattern is valid
	for _, name := range names {
		base := path.Base(name)
		if strings.HasPrefix(base, "audit") && !p.Audit || base == "float.go" && p.Std {
			continue
		}
		source, _ := supportSources.ReadFile(name) // the file is embedded
		files[base] = append([]byte(header), source...)
	}
	return files
}
