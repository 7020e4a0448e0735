// Audit checks aivet against the standard library's own tests.
//
//	go run ./internal/dev/cmd/audit [-plant] [packages]
//
// It builds aivet from this module and runs "aivet test -audit -nil -short" on
// the packages, by default those in packages.txt, whose tests need no network.
// It fails if a test fails or a promise is broken.
//
// With -plant it builds aivet with an unsound rule instead, once for each of
// several, and fails unless the audit catches every one.
package main

import (
	"bytes"
	_ "embed"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"strings"

	"github.com/go-aivet/aivet/internal/dev/plant"
)

//go:embed packages.txt
var standard string

// countFrames matches the tests of io that count stack frames: the test of a call's results adds one.
const countFrames = "^TestMulti(WriterSingleChain|Reader)Flatten$"

func main() {
	log.SetFlags(0)
	log.SetPrefix("audit: ")
	planted := flag.Bool("plant", false, "check that the audit catches unsound rules")
	flag.Parse()
	packages := flag.Args()
	if len(packages) == 0 {
		packages = strings.Fields(standard)
	}
	check := auditReal
	if *planted {
		check = auditPlanted
	}
	if err := check(packages); err != nil {
		log.Fatal(err)
	}
}

func auditReal(packages []string) error {
	if err := audit(plant.Fault{}, packages, os.Stdout); err != nil {
		return err
	}
	fmt.Printf("audit: %d packages passed\n", len(packages))
	return nil
}

func auditPlanted(packages []string) error {
	for _, fault := range faults {
		var out bytes.Buffer
		err := audit(fault, packages, &out)
		broken := strings.Split(out.String(), "aivet: broken promise: ")[1:]
		if err == nil || len(broken) == 0 {
			return fmt.Errorf("%s: not caught (%v)\n%s", fault.Name, err, &out)
		}
		first, _, _ := strings.Cut(broken[0], "\n")
		fmt.Printf("audit: %s: caught by %d broken promises, such as\n\t%s\n", fault.Name, len(broken), first)
	}
	return nil
}

func audit(fault plant.Fault, packages []string, out io.Writer) error {
	dir, err := os.MkdirTemp("", "audit-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	aivet, err := plant.Build(dir, "cmd/aivet", fault)
	if err != nil {
		return err
	}
	cmd := exec.Command(aivet, append([]string{"test", "-audit", "-nil", "-short", "-timeout=30m", "-skip", countFrames}, packages...)...)
	cmd.Stdout, cmd.Stderr = out, out
	return cmd.Run()
}
