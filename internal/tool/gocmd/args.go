package gocmd

// This file takes a go command line apart, by the go command's rules.

import (
	"flag"
	"fmt"
	"slices"
	"strings"
)

// The go command's flags. Any other flag of go test belongs to the test binary.
var (
	buildSwitches = strings.Fields("a asan buildvcs cover json linkshared modcacherw msan n race trimpath v work x")
	buildOptions  = strings.Fields(`C asmflags buildmode compiler covermode coverpkg debug-actiongraph debug-runtime-trace
		debug-trace exec gccgoflags gcflags installsuffix ldflags mod modfile o overlay p pgo pkgdir tags toolexec`)
	testSwitches = strings.Fields("artifacts benchmem c failfast fullpath short v")
	testOptions  = strings.Fields(`bench benchtime blockprofile blockprofilerate count coverprofile cpu cpuprofile fuzz
		fuzzminimizetime fuzztime list memprofile memprofilerate mutexprofile mutexprofilefraction outputdir parallel
		run shuffle skip timeout trace vet`)

	// These decide which files make up the packages.
	loadFlags = strings.Fields("asan compiler mod modfile msan overlay race tags")
)

// A setting is a flag of the go command.
type setting struct {
	name, value string
	from, to    int // its place among the arguments; empty if it comes from GOFLAGS
}

// A line is the arguments that follow test, run or build.
type line struct {
	verb     string
	args     []string
	settings []setting
	packages []string
}

// SplitFlags separates the flags that own defines from the arguments for the go command.
// They may stand wherever the go command's own flags may.
func SplitFlags(verb string, own *flag.FlagSet, args []string) (ownArgs, goArgs []string) {
	l := parse(verb, own, args)
	isOwn := func(name string) bool { return own.Lookup(name) != nil || name == "h" || name == "help" }
	for _, s := range l.settings {
		if isOwn(s.name) {
			ownArgs = append(ownArgs, args[s.from:s.to]...)
		}
	}
	return ownArgs, l.without(isOwn)
}

func parse(verb string, own *flag.FlagSet, args []string) *line {
	l := &line{verb: verb, args: args}
	listEnded := false // in go test, flags may follow the packages
	for i := 0; i < len(args); i++ {
		arg := args[i]
		name, value, hasValue := strings.Cut(strings.TrimPrefix(strings.TrimPrefix(arg, "-"), "-"), "=")
		switch isFlag := len(arg) > 1 && arg[0] == '-'; {
		case verb != "test" && arg == "--":
			l.takePackages(args[i+1:])
			return l
		case verb != "test" && !isFlag:
			l.takePackages(args[i:])
			return l
		case arg == "--", isFlag && name == "args", !isFlag && listEnded:
			return l
		case !isFlag:
			l.packages = append(l.packages, arg)
			continue
		}
		s := setting{name, value, i, i + 1}
		known, needsValue := l.lookup(name, own)
		listEnded = listEnded || !known || l.packages != nil
		switch {
		case hasValue:
		case i+1 < len(args) && (needsValue || !known && !strings.HasPrefix(args[i+1], "-")):
			i++
			s.value, s.to = args[i], i+1
		default:
			s.value = "true"
		}
		l.settings = append(l.settings, s)
	}
	return l
}

func (l *line) lookup(name string, own *flag.FlagSet) (known, needsValue bool) {
	if f := own.Lookup(name); f != nil {
		b, ok := f.Value.(interface{ IsBoolFlag() bool })
		return true, !ok || !b.IsBoolFlag()
	}
	known, needsValue = slices.Contains(buildSwitches, name), slices.Contains(buildOptions, name)
	if l.verb == "test" {
		name = strings.TrimPrefix(name, "test.")
		known, needsValue = known || slices.Contains(testSwitches, name), needsValue || slices.Contains(testOptions, name)
	}
	return known || needsValue, needsValue
}

// takePackages takes what follows the flags of run or build. Run has one package, or some files, and then the program's arguments.
func (l *line) takePackages(rest []string) {
	if l.verb == "run" && len(rest) > 0 {
		files := 0
		for files < len(rest) && strings.HasSuffix(rest[files], ".go") {
			files++
		}
		rest = rest[:max(files, 1)]
	}
	l.packages = rest
}

// without returns the arguments, less the flags that drop picks.
func (l *line) without(drop func(name string) bool) []string {
	args := slices.Clone(l.args)
	for _, s := range slices.Backward(l.settings) {
		if drop(s.name) {
			args = slices.Delete(args, s.from, s.to)
		}
	}
	return args
}

// inherit adds the flags in GOFLAGS, which those of the command line override.
func (l *line) inherit(goflags string) {
	var inherited []setting
	for _, word := range strings.Fields(goflags) {
		name, value, hasValue := strings.Cut(strings.TrimLeft(strings.Trim(word, `"'`), "-"), "=")
		if !hasValue {
			value = "true"
		}
		if known, _ := l.lookup(name, new(flag.FlagSet)); known {
			inherited = append(inherited, setting{name: name, value: value})
		}
	}
	l.settings = append(inherited, l.settings...)
}

// value returns the value of a flag, or "" if it is not given.
func (l *line) value(name string) string {
	for _, s := range slices.Backward(l.settings) {
		if strings.TrimPrefix(s.name, "test.") == name {
			return s.value
		}
	}
	return ""
}

// flagsForLoading returns the flags under which go list sees the files that the build will.
func (l *line) flagsForLoading() (flags []string) {
	for _, s := range l.settings {
		if s.to > 0 && slices.Contains(loadFlags, s.name) {
			flags = append(flags, "-"+s.name+"="+s.value)
		}
	}
	return flags
}

// covers reports whether the command measures coverage.
func (l *line) covers() bool {
	return slices.ContainsFunc([]string{"cover", "covermode", "coverpkg", "coverprofile"}, func(name string) bool {
		return l.value(name) != "" && l.value(name) != "false"
	})
}

// refusal returns the reason why the command cannot have the tests compiled in, if there is one.
func (l *line) refusal() error {
	for _, pkg := range l.packages {
		switch {
		case strings.HasPrefix(pkg, "-"):
			return fmt.Errorf("flag %s must come before the packages", pkg)
		case strings.Contains(pkg, "@") && !strings.HasSuffix(pkg, ".go") && !strings.HasPrefix(pkg, ".") && !strings.HasPrefix(pkg, "/"):
			return fmt.Errorf("%s is in the module cache, whose files the go command will not replace; work in a copy", pkg)
		}
	}
	return nil
}
