// Package replay compiles the tests of witnesses and runs them for real, to see that each fails as claimed.
//
// It is for testing aivet: unlike the analyzers, it executes the code that it is given.
package replay

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/spec/annot"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/internal/tool/findings"
	"github.com/go-aivet/aivet/internal/tool/gocmd"
)

// An Outcome is a claim, and what came of running it.
type Outcome struct {
	findings.Claim
	Position token.Position
	Err      error // nil if it failed as claimed
}

// Run runs the claims about pkg, each in a process of its own. The package's own tests are left out.
// Claims about annotations run as under aivet test, and the rest in a plain build.
func Run(pkg *driver.Package) ([]Outcome, error) {
	var plain, annotated []Outcome
	for _, c := range driver.Result[*findings.Result](pkg, findings.Analyzer).Claims {
		o := Outcome{Claim: c}
		switch {
		case c.Site == nil:
			o.Position = pkg.Fset.Position(c.Via.Lparen)
		case c.Kind == verdict.Call:
			o.Position = pkg.Fset.Position(c.Site.Anchor)
		default:
			o.Position = pkg.Fset.Position(c.Site.Pos)
		}
		if o.annotated() {
			annotated = append(annotated, o)
		} else {
			plain = append(plain, o)
		}
	}
	if err := errors.Join(runAll(pkg, plain), runAll(pkg, annotated)); err != nil {
		return nil, fmt.Errorf("%s: %w", pkg.PkgPath, err)
	}
	return append(plain, annotated...), nil
}

// annotated reports whether what fails is a user's annotation.
func (o *Outcome) annotated() bool {
	return o.Site != nil && (o.Site.Line != nil || o.Site.Duty != nil && !o.Site.Duty.Builtin)
}

// trusted reports whether what fails is a trust, which only an audit tests.
func trusted(o Outcome) bool {
	return o.Site.Line != nil && o.Site.Line.Status == annot.Trust || o.Site.Duty != nil && o.Site.Duty.Status == annot.Trust
}

// runAll sets Err in outcomes, which must all need the same kind of build.
func runAll(pkg *driver.Package, outcomes []Outcome) error {
	if len(outcomes) == 0 {
		return nil
	}
	tmp, err := os.MkdirTemp("", "replay")
	if err != nil {
		return err
	}
	defer os.RemoveAll(tmp)
	binary, err := build(pkg, outcomes, tmp)
	if err != nil {
		return err
	}
	for i := range outcomes {
		outcomes[i].Err = outcomes[i].check(run(binary, i))
	}
	return nil
}

func build(pkg *driver.Package, outcomes []Outcome, tmp string) (binary string, err error) {
	dir := filepath.Dir(outcomes[0].Position.Filename)
	files, err := harness(pkg, outcomes, dir)
	if err != nil {
		return "", err
	}
	replace := map[string]string{}
	tests, _ := filepath.Glob(filepath.Join(dir, "*_test.go"))
	for _, name := range tests {
		replace[name] = ""
	}
	for name, content := range files {
		replace[name] = filepath.Join(tmp, filepath.Base(name))
		if err := os.WriteFile(replace[name], content, 0o666); err != nil {
			return "", err
		}
	}
	overlay, binary := filepath.Join(tmp, "overlay.json"), filepath.Join(tmp, "replay.exe")
	data, _ := json.Marshal(struct{ Replace map[string]string }{replace})
	if err := os.WriteFile(overlay, data, 0o666); err != nil {
		return "", err
	}
	args := []string{"-C", dir, "-c", "-vet=off", "-ldflags=-s -w", "-overlay", overlay, "-o", binary, "."}
	if outcomes[0].annotated() {
		if code, err := gocmd.Run("test", args, gocmd.Options{Sample: 1, Audit: slices.ContainsFunc(outcomes, trusted)}); err != nil || code != 0 {
			return "", errors.Join(errors.New("the witnesses do not compile with run-time tests"), err)
		}
		return binary, nil
	}
	if out, err := exec.Command("go", append([]string{"test"}, args...)...).CombinedOutput(); err != nil {
		return "", fmt.Errorf("the witnesses do not compile: %w\n%s", err, out)
	}
	return binary, nil
}

// run returns what the i'th witness writes to standard error.
func run(binary string, i int) string {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, binary, "-test.run=^"+testName(i)+"$")
	cmd.Env = append(os.Environ(), witnessVariable+"="+strconv.Itoa(i))
	var stderr bytes.Buffer
	cmd.Dir, cmd.Stderr = filepath.Dir(binary), &stderr
	if err := cmd.Run(); err != nil {
		fmt.Fprintln(&stderr, err)
	}
	return stderr.String()
}

var (
	stackLine = regexp.MustCompile(`(?m)^\t(.*\.go):(\d+)`)
	messages  = map[verdict.Kind]*regexp.Regexp{
		verdict.Index:  regexp.MustCompile(`panic: runtime error: (index out of range|cannot convert slice)`),
		verdict.Slice:  regexp.MustCompile(`panic: runtime error: slice bounds out of range`),
		verdict.Divide: regexp.MustCompile(`panic: runtime error: integer divide by zero`),
		verdict.Shift:  regexp.MustCompile(`panic: runtime error: negative shift amount`),
		verdict.Make:   regexp.MustCompile(`panic: runtime error: makeslice`),
		verdict.Call:   regexp.MustCompile(`panic: `),
		verdict.Nil:    regexp.MustCompile(`panic: (runtime error: invalid memory address or nil pointer|value method .* called using nil)`),
		verdict.NilMap: regexp.MustCompile(`panic: assignment to entry in nil map`),
		verdict.Type:   regexp.MustCompile(`panic: interface conversion`),
	}
)

// checkAnnotation is check for a run-time test.
func (o *Outcome) checkAnnotation(stderr string) error {
	first, _, _ := strings.Cut(stderr[max(strings.Index(stderr, "aivet: "), 0):], "\n")
	if !strings.HasPrefix(first, "aivet: ") {
		return fmt.Errorf("no annotation fails: %s", cmp.Or(first, "it returns"))
	}
	// An assertion is named in the message, and a call is on the stack.
	if o.Site.Line != nil {
		stderr = first
	}
	if at := fmt.Sprintf(`%s:%d\b`, regexp.QuoteMeta(filepath.Base(o.Position.Filename)), o.Position.Line); !regexp.MustCompile(at).MatchString(stderr) {
		return fmt.Errorf("another annotation fails: %s", first)
	}
	return nil
}

// check says how the output of a run differs from the claim.
func (o *Outcome) check(stderr string) error {
	if o.Kind == verdict.Convert {
		if !strings.Contains(stderr, lossy) {
			return errors.New("the conversion keeps the value")
		}
		return nil
	}
	if o.annotated() {
		return o.checkAnnotation(stderr)
	}
	first, _, _ := strings.Cut(stderr[max(strings.Index(stderr, "panic: "), 0):], "\n")
	if !messages[o.Kind].MatchString(first) {
		return fmt.Errorf("no failure of kind %s: %s", o.Kind, cmp.Or(first, "it returns"))
	}
	// The frames above the first panic are those of deferred calls.
	stack := stderr[max(strings.LastIndex(stderr, "\npanic("), 0):]
	inMethod := false
	if o.Kind == verdict.Nil {
		_, inMethod = o.Site.Node.(*ast.CallExpr)
	}
	for _, m := range stackLine.FindAllStringSubmatch(stack, -1) {
		if filepath.Dir(m[1]) != filepath.ToSlash(filepath.Dir(o.Position.Filename)) {
			continue
		}
		if filepath.Base(m[1]) == filepath.Base(o.Position.Filename) && m[2] == strconv.Itoa(o.Position.Line) {
			return nil
		}
		if inMethod { // whose nil receiver is the fault of the call
			inMethod = false
			continue
		}
		return fmt.Errorf("it fails at %s:%s: %s", filepath.Base(m[1]), m[2], first)
	}
	return fmt.Errorf("it fails outside the package: %s", first)
}
