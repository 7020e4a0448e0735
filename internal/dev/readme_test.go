package dev

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The README may repeat headline figures, but they stand with their methods on one page.
func TestReadmeQuotesTheMeasurements(t *testing.T) {
	read := func(name string) string {
		text, err := os.ReadFile("../../" + name)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	figures := regexp.MustCompile(`\d+\.\d+%|\d+ of \d+|\d+\.\d+×`).FindAllString(read("README.md"), -1)
	if len(figures) == 0 {
		t.Error("the README has no figures")
	}
	for _, figure := range figures {
		if !strings.Contains(read("docs/measurements.md"), figure) {
			t.Errorf("the README says %s, and docs/measurements.md does not", figure)
		}
	}
}
