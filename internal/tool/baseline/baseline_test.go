package baseline

import (
	"encoding/binary"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/google/go-cmp/cmp"
)

var version1 = Counts{
	{"example.com/m/ring", "(*Ring).At", "index", "r.buf[i]"}:      2,
	{"example.com/m/ring", "Mean", "divide", `sum / len("größe")`}: 1,
	{"example.com/m/wire", "Decode", "assert", "ensures n <= 4"}:   1,
}

func sample(t *testing.T) string {
	data, err := os.ReadFile("testdata/version1.baseline")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

func TestFormatWritesVersion1(t *testing.T) {
	if diff := cmp.Diff(sample(t), string(version1.Format())); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestParseAcceptsWhatToolsMakeOfTheFile(t *testing.T) {
	text := sample(t)
	lines := slices.Collect(strings.Lines(text))
	slices.Reverse(lines)
	wide, _ := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\ufeff"+text)))
	for name, variant := range map[string]string{
		"as written":  text,
		"CRLF":        strings.ReplaceAll(text, "\n", "\r\n"),
		"mark":        "\ufeff" + text,
		"UTF-16":      string(wide),
		"blank lines": "\n" + strings.ReplaceAll(text, "\n", " \n\t\n"),
		"no last end": strings.TrimSpace(text),
		"spaces":      strings.ReplaceAll(text, "\t", "    "),
		"reversed":    strings.Join(lines, ""),
		"merged":      text + strings.Replace(text, "\t2", "\t1", 1),
	} {
		if got, err := Parse("f", []byte(variant)); err != nil || !maps.Equal(got, version1) {
			t.Errorf("%s: got %v and error %v", name, got, err)
		}
	}
}

func TestParseNamesTheDamagedLine(t *testing.T) {
	const header = "aivet baseline 1\n"
	for text, want := range map[string]string{
		"":                                    `f:1: the first line must be "aivet baseline 1"`,
		"p F index a[i] 1\n":                  `f:1: the first line must be`,
		"new stuff\naivet baseline 2\n":       "f:2: this aivet reads version 1 of the format, not 2",
		header + "\np F index a[i]":           "f:3: want a package,",
		header + "p F index a[i + 1]":         `f:2: the line ends in "1]", not in a count`,
		header + "p F index a[i] -1":          `f:2: the line ends in "-1"`,
		header + "p divide a / b 1":           `f:2: "a" is not a kind of site`,
		header + "<<<<<<< HEAD":               "f:2: a merge conflict",
		header + "p gr\xf6\xdfe index a[i] 1": "f:2: the line is not UTF-8",
	} {
		if _, err := Parse("f", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("for %q, got error %v, want %s", text, err, want)
		}
	}
}

func TestSurplus(t *testing.T) {
	old, fresh := NewEntry("p", "F", "index", "a[i]"), NewEntry("p", "F", "index", "a[j]")
	got := maps.Collect(Counts{old: 2}.Surplus([]Entry{old, fresh, old, old}))
	if diff := cmp.Diff(map[int][]int{1: nil, 3: {0, 2}}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
