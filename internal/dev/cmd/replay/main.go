// Replay compiles and runs the witnesses that aivet finds in some packages, and
// fails unless each fails where aivet says. It executes the packages' code.
//
// Usage:
//
//	go run ./internal/dev/cmd/replay [-v] [-all] [-C dir] packages
//	go run ./internal/dev/cmd/replay [-v] -random N
//
// By default it runs the witnesses behind the default diagnostics, and with
// -all those of aivet report. With -random it runs all those found in N
// functions of random programs. The packages must not be in the module cache.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/go-aivet/aivet/internal/dev/randprog"
	"github.com/go-aivet/aivet/internal/dev/replay"
	"github.com/go-aivet/aivet/internal/prove/options"
	"github.com/go-aivet/aivet/internal/tool/driver"
	"github.com/go-aivet/aivet/passes"
)

var (
	verbose = flag.Bool("v", false, "list the witnesses that are real too")
	all     = flag.Bool("all", false, "search at every open site")
	dir     = flag.String("C", "", "find the packages from `dir`")
	random  = flag.Int("random", 0, "use this many functions of random programs")
	seed    = flag.Uint64("seed", 1, "of the first random program")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("replay: ")
	flag.Parse()
	if err := run(flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(patterns []string) (err error) {
	if *random > 0 {
		if *dir, err = writeRandom(); err != nil {
			return err
		}
		defer func() {
			if err == nil {
				os.RemoveAll(*dir)
			}
		}()
		*all, patterns = true, []string{"./..."}
	}
	prog, err := driver.Load(driver.Config{Dir: *dir, Options: options.Options{Detail: *all}}, patterns...)
	if err != nil {
		return err
	}
	var real, unreal int
	var errs []error
	err = prog.Analyze(passes.All, func(pkg *driver.Package) {
		outcomes, err := replay.Run(pkg)
		errs = append(errs, err)
		for _, o := range outcomes {
			if o.Err != nil {
				unreal++
				fmt.Printf("%s: NOT REAL: %s: %v\n", o.Position, o.Call, o.Err)
			} else if real++; *verbose {
				fmt.Printf("%s: %s\n", o.Position, o.Call)
			}
		}
	})
	fmt.Printf("%d witnesses fail as claimed, %d do not\n", real, unreal)
	if unreal > 0 {
		errs = append(errs, errors.New("some witnesses are not real"))
	}
	return errors.Join(append(errs, err)...)
}

func writeRandom() (dir string, err error) {
	const size = 250
	var programs []randprog.Program
	for n := 0; n < *random; n += programs[len(programs)-1].Funcs {
		programs = append(programs, randprog.Generate(*seed+uint64(len(programs)), min(size, *random-n)))
	}
	if dir, err = os.MkdirTemp("", "random"); err != nil {
		return "", err
	}
	return dir, randprog.Write(dir, programs...)
}
