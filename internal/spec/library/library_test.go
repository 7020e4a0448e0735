package library

import (
	"go/token"
	"go/types"
	"reflect"
	"strings"
	"testing"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

func TestEveryDescriptionFitsItsFunction(t *testing.T) {
	for _, s := range allSpecs(t) {
		if Of(s.fn) != s.Func || Named(s.fn.FullName()) != s.Func {
			t.Errorf("%s is not found", s)
		}
		sig := s.fn.Signature()
		if named := len(s.Params)+len(s.Results) > 0; named && (len(s.Params) != len(annot.Inputs(sig)) || len(s.Results) != sig.Results().Len()) {
			t.Errorf("%s: the names %v %v do not fit %s", s, s.Params, s.Results, sig)
		}
		if _, err := s.contract(s.fn); err != nil {
			t.Error(err)
		}
	}
}

func TestLookalikeIsNotDescribed(t *testing.T) {
	pkg := types.NewPackage("example.com/strings", "strings")
	fn := types.NewFunc(token.NoPos, pkg, "Index", lookUp(typesOf(t, "strings"), "Index").Signature())
	if Of(fn) != undescribed || Contract(fn) != nil || Standard(pkg.Path()) {
		t.Errorf("%s is taken for the standard function", fn.FullName())
	}
}

func TestPatterns(t *testing.T) {
	for name, want := range map[string]Hazard{
		"net.DialTimeout":           OpensSocket,
		"(*net.Dialer).DialContext": OpensSocket,
		"net.ParseIP":               "",
		"os.MkdirAll":               ChangesFiles,
		"os.ReadFile":               "",
		"(*os/exec.Cmd).Run":        StartsProcess,
		"syscall.Unlink":            CallsSystem,
		"syscall.Getpid":            "", // its own description wins
		"(syscall.Errno).Error":     "", // * does not cover methods
		"syscall.itoa":              "", // nor unexported names
	} {
		if got := Named(name).Hazard; got != want {
			t.Errorf("%s: got hazard %q, want %q", name, got, want)
		}
	}
}

func TestCaveatIsOfOneResult(t *testing.T) {
	f := Named("encoding/binary.Uvarint")
	if f.Caveat(Low, 0) != "" || f.Caveat(High, 1) != "" || !strings.Contains(f.Caveat(Low, 1), "bad input") {
		t.Errorf("got %+v", f.caveats)
	}
}

func TestEffects(t *testing.T) {
	for _, test := range []struct {
		path, name string
		want       *Effect
	}{
		{"os", "Getpid", &Effect{}},
		{"slices", "SortFunc", &Effect{Writes: []int{0}, Calls: []int{1}}},
		{"fmt", "Sprintf", &Effect{Formats: true}},
		{"errors", "Is", nil},             // it calls Unwrap
		{"sync/atomic", "LoadInt32", nil}, // it shows what other goroutines wrote
		{"bufio", "Reader.Read", nil},
	} {
		got, known := EffectOf(lookUp(typesOf(t, test.path), test.name), nil)
		if known != (test.want != nil) || known && !reflect.DeepEqual(got, *test.want) {
			t.Errorf("%s.%s: got %+v, %t, want %+v", test.path, test.name, got, known, test.want)
		}
	}
}

func TestMalformedText(t *testing.T) {
	for text, want := range map[string]string{
		"ensures true":                    "not a trait of a package",
		"func F \n fast":                  "not a trait of a function",
		"func F G \n pure \n func F":      "a second description of F",
		"func F (a) \n writes b":          "b is not a parameter",
		"func F () (n) \n low n can be 0": "not a quoted caveat",
		"func F (f, n) \n passes f to n":  "not a limit",
	} {
		if err := parse(text).err; err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}

// BenchmarkLoad shows what a process pays for its first question about one package.
func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		indexSections()["strings"]()
	}
}
