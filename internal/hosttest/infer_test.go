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

	"github.com/go-aivet/aivet/internal/testmod"
)

var inferOn = flag.String("infer", "encoding/hex encoding/base32 unicode/utf8", "the standard packages that TestInferOnCopies copies")

func TestInferOnCopies(t *testing.T) {
	for pkg := range strings.FieldsSeq(*inferOn) {
		t.Run(pkg, func(t *testing.T) {
			in, aivet := command{dir: copyOfStd(t, pkg)}, build(t, "cmd/aivet")
			open := func() int {
				openSite := regexp.MustCompile(`"status":"(unknown|can-fail|always-fails)"`)
				return len(openSite.FindAllString(in.must(t, aivet, "report", "-json", "./..."), -1))
			}
			before := open()
			patch := in.must(t, aivet, "infer", "./...")
			in.must(t, aivet, "infer", "-w", "./...")
			after := open()
			t.Logf("%d preconditions and %d postconditions; open sites went from %d to %d",
				strings.Count(patch, "\n+//ai:check requires"), strings.Count(patch, "\n+//ai:check ensures"), before, after)
			if after >= before {
				t.Error("no fewer sites are open")
			}

			in.must(t, aivet, "test", "./...")
			if unformatted := in.must(t, "gofmt", "-l", "."); unformatted != "" {
				t.Errorf("gofmt would change %s", unformatted)
			}
			if again := in.must(t, aivet, "infer", "./..."); again != "" {
				t.Errorf("a second run proposes\n%s", again)
			}
		})
	}
}

// copyOfStd returns a module with a copy of a standard package, whose tests import the copy.
func copyOfStd(t *testing.T, pkg string) string {
	dir := testmod.Write(t, "")
	copied := filepath.Join(dir, path.Base(pkg))
	check(t, os.CopyFS(copied, os.DirFS(filepath.Join(goroot(t), "src", pkg))))
	tests, err := filepath.Glob(filepath.Join(copied, "*_test.go"))
	check(t, err)
	for _, name := range tests {
		text := strings.ReplaceAll(read(t, name), `"`+pkg+`"`+"\n", `"example.com/m/`+path.Base(pkg)+`"`+"\n")
		sorted, err := format.Source([]byte(text))
		check(t, err)
		check(t, os.WriteFile(name, sorted, 0o666))
	}
	return dir
}
