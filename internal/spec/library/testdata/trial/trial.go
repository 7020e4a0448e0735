// Trial runs each built-in contract against the real function.
// The test of package library generates the list of contracts that completes it.
package main

import (
	"fmt"
	"hash/fnv"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"reflect"
	"strconv"
	"strings"
	"time"
)

type contract struct {
	name        string
	requires    []string
	ensures     []string
	neverReturn bool
	run         func(*trial)
}

var contracts []contract

// A trial is one call, on random arguments.
type trial struct {
	*rand.Rand
	args     []any
	huge     bool // an argument may ask for more memory than there is
	costly   bool // an argument takes long to make or to use
	results  []any
	broken   []int
	excused  bool // the call may return all the same
	returned bool
	applied  []int
	violated []int
}

// require notes whether a precondition holds. An inexact one is enough, but not always needed.
func (t *trial) require(line int, holds, inexact bool) {
	if !holds {
		t.broken, t.excused = append(t.broken, line), inexact
	}
}

func (t *trial) ensure(line int, applies bool, holds func() bool) {
	if applies {
		t.applied = append(t.applied, line)
		if !holds() {
			t.violated = append(t.violated, line)
		}
	}
}

const (
	childEnv = "TRIAL_OF"
	rounds   = 3000
)

func main() {
	if which, err := strconv.Atoi(os.Getenv(childEnv)); err == nil {
		callOnce(contracts[which])
		return
	}
	for i, c := range contracts {
		problem := ""
		watchdog := time.AfterFunc(time.Minute, func() { log.Fatalf("a trial of %s hangs", c.name) })
		if c.neverReturn {
			problem = tryInChild(i)
		} else {
			problem = try(c)
		}
		watchdog.Stop()
		if problem == "" {
			problem = "ok"
		}
		fmt.Printf("%s\t%s\n", c.name, problem)
	}
}

func callOnce(c contract) {
	done := make(chan bool)
	go func() {
		defer close(done) // for runtime.Goexit
		fmt.Println("calling")
		c.run(&trial{Rand: rand.New(rand.NewPCG(1, 1))})
		fmt.Println("returned")
	}()
	<-done
}

func tryInChild(which int) (problem string) {
	cmd := exec.Command(os.Args[0])
	cmd.Env = append(os.Environ(), childEnv+"="+strconv.Itoa(which))
	out, _ := cmd.Output() // the child is meant to die
	if string(out) != "calling\n" {
		return fmt.Sprintf("should never return, but the process printed %q", out)
	}
	return ""
}

func try(c contract) (problem string) {
	seed := fnv.New64()
	seed.Write([]byte(c.name))
	rng := rand.New(rand.NewPCG(seed.Sum64(), 0))
	exercised, returns := map[string]bool{}, 0
	for round := 0; round < rounds; round++ {
		t := &trial{Rand: rng}
		panicked := attempt(c, t)
		if t.costly {
			round += rounds / 100
		}
		switch {
		case t.returned && panicked != nil:
			return fmt.Sprintf("a condition panics on %s: %v", t, panicked)
		case t.returned && len(t.broken) > 0 && !t.excused:
			return fmt.Sprintf("requires %s, but returns on %s", c.requires[t.broken[0]], t)
		case len(t.violated) > 0:
			return fmt.Sprintf("does not ensure %s on %s", c.ensures[t.violated[0]], t)
		case !t.returned && len(c.requires) > 0 && len(t.broken) == 0 && !t.huge:
			return fmt.Sprintf("panics within its precondition on %s: %v", t, panicked)
		case t.returned:
			returns++
		}
		for _, line := range t.broken {
			exercised[c.requires[line]] = true
		}
		for _, line := range t.applied {
			exercised[c.ensures[line]] = true
		}
	}
	if returns < 20 {
		return fmt.Sprintf("only %d of %d calls returned", returns, rounds)
	}
	for _, text := range append(c.requires, c.ensures...) {
		if !exercised[text] {
			return "no call exercised " + text
		}
	}
	return ""
}

func attempt(c contract, t *trial) (panicked any) {
	defer func() {
		panicked = recover()
		t.release()
	}()
	c.run(t)
	return nil
}

// release closes the files and connections that the call opened.
func (t *trial) release() {
	for _, result := range t.results {
		if c, ok := result.(io.Closer); ok && !reflect.ValueOf(c).IsZero() {
			c.Close()
		}
	}
}

func (t *trial) String() string {
	var args []string
	for _, a := range t.args {
		args = append(args, fmt.Sprintf("%.200s", fmt.Sprintf("%#v", a)))
	}
	return "(" + strings.Join(args, ", ") + ")"
}
