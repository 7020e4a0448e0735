package hosttest

import (
	"flag"
	"go/format"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/dev/testmod"
)

var inferOn = flag.String("infer", "encoding/hex math/bits", "the standard packages that TestInferOnCopies copies")

func TestInferOnCopies(t *testing.T) {
	in, aivet := command{dir: testmod.Write(t, "")}, build(t, "cmd/aivet")
	for pkg := range strings.FieldsSeq(*inferOn) {
		copyFromStd(t, in.dir, pkg)
	}
	before := in.must(t, aivet, "report", "-json", "./...")
	in.must(t, aivet, "infer", "-w", "./...")
	after := in.must(t, aivet, "report", "-json", "./...")

	for pkg := range strings.FieldsSeq(*inferOn) {
		openSite := regexp.MustCompile(`"package":"` + copyPath(pkg) + `".*"status":"(unknown|can-fail|always-fails)"`)
		was, is := len(openSite.FindAllString(before, -1)), len(openSite.FindAllString(after, -1))
		var source string
		for _, name := range glob(t, in.dir, path.Base(pkg), "*.go") {
			source += read(t, name)
		}
		t.Logf("%s: %d preconditions and %d postconditions; open sites went from %d to %d",
			pkg, strings.Count(source, "//ai:check requires"), strings.Count(source, "//ai:check ensures"), was, is)
		if is >= was {
			t.Errorf("%s: no fewer sites are open", pkg)
		}
	}

	in.must(t, aivet, "test", "./...")
	if unformatted := in.must(t, "gofmt", "-l", "."); unformatted != "" {
		t.Errorf("gofmt would change %s", unformatted)
	}
	if again := in.must(t, aivet, "infer", "./..."); again != "" {
		t.Errorf("a second run proposes\n%s", again)
	}
}

func copyPath(pkg string) string { return "example.com/m/" + path.Base(pkg) }

// copyFromStd adds to a module a copy of a standard package, whose tests import the copy.
func copyFromStd(t *testing.T, dir, pkg string) {
	copied := filepath.Join(dir, path.Base(pkg))
	check(t, os.CopyFS(copied, os.DirFS(filepath.Join(goroot(t), "src", pkg))))
	for _, name := range glob(t, copied, "*_test.go") {
		text := strings.ReplaceAll(read(t, name), `"`+pkg+`"`+"\n", `"`+copyPath(pkg)+`"`+"\n")
		sorted, err := format.Source([]byte(text))
		check(t, err)
		check(t, os.WriteFile(name, sorted, 0o666))
	}
}
