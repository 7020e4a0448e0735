package library

// This file writes the Go source of a trial of each contract.

import (
	"fmt"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A trialWriter writes Go source, and notes the imports that it needs.
type trialWriter struct {
	strings.Builder
	imports map[string]string
	trials  int
}

func (w *trialWriter) printf(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func (w *trialWriter) qualify(pkg *types.Package) string {
	w.imports[pkg.Path()] = "pkg_" + strings.ReplaceAll(pkg.Path(), "/", "_")
	return w.imports[pkg.Path()]
}

func (w *trialWriter) file() []byte {
	src := []byte("package main\n")
	for _, path := range slices.Sorted(maps.Keys(w.imports)) {
		src = fmt.Appendf(src, "import %s %q\n", w.imports[path], path)
	}
	return fmt.Appendf(src, "func init() { contracts = []contract{\n%s}}\n", w)
}

func (w *trialWriter) begin(name string, requires, ensures []string) {
	w.trials++
	w.printf("{%q, %#v, %#v, %t, func(this *trial) {", name, requires, ensures, slices.Contains(ensures, "false"))
}

func (w *trialWriter) variable(v *types.Var) {
	described, name := VarOf(v), w.qualify(v.Pkg())+"."+v.Name()
	var ensures []string
	if described.NonNil {
		ensures = append(ensures, name+" != nil")
	}
	if described.MinLen > 0 {
		ensures = append(ensures, fmt.Sprintf("len(%s) >= %d", name, described.MinLen))
	}
	if described.Object != nil {
		for call, value := range described.Object.constants {
			ensures = append(ensures, fmt.Sprintf("%s.%s == %d", name, call, value))
		}
	}
	w.begin(name, nil, ensures)
	w.end(ensures)
}

var oldValue = regexp.MustCompile(`old\(([\w.]+)\)`)

func (w *trialWriter) contract(s *spec) {
	sig := instance(s.fn.Signature())
	params := slices.Collect(sig.Params().Variables())
	if s.receiver != "" {
		params = slices.Insert(params, 0, sig.Recv())
	}
	ensures := slices.Concat(s.Ensures, constantFacts(s, params))
	w.begin(s.String(), s.Requires, ensures)
	for i, p := range params {
		w.printf("%s := %s", s.Params[i], w.argument(s, s.Params[i], p.Type()))
	}
	for i, cond := range s.Requires {
		cond, inexact := strings.CutSuffix(cond, " || unknown")
		w.printf("this.require(%d, %s, %t)", i, cond, inexact)
	}
	saved := 0
	for i := range ensures {
		ensures[i] = oldValue.ReplaceAllStringFunc(ensures[i], func(old string) string {
			saved++
			w.printf("old%d := %s", saved, strings.TrimPrefix(old, "old"))
			return fmt.Sprint("old", saved)
		})
	}
	w.call(s, sig.Variadic())
	w.end(ensures)
}

// constantFacts states a function's "has" traits as postconditions.
func constantFacts(s *spec, params []*types.Var) (facts []string) {
	for _, c := range s.constants {
		value := fmt.Sprint(c.value)
		if c.like >= 0 {
			value = s.Params[c.like] + "." + c.call
			if _, isFunc := params[c.like].Type().(*types.Signature); isFunc {
				value = s.Params[c.like] + "()." + c.call
			}
		}
		facts = append(facts, fmt.Sprintf("%s != nil => %[1]s.%s == %s", s.Results[0], c.call, value))
	}
	return facts
}

func (w *trialWriter) call(s *spec, variadic bool) {
	args := slices.Clone(s.Params)
	var call string
	if s.receiver != "" {
		call, args = args[0], args[1:]
	} else {
		call = w.qualify(s.fn.Pkg())
	}
	if variadic {
		args[len(args)-1] += "..."
	}
	call += "." + s.name + "(" + strings.Join(args, ", ") + ")"
	if results := strings.Join(s.Results, ", "); results != "" {
		call = fmt.Sprintf("%s := %s; this.results = []any{%[1]s}", results, call)
	}
	w.printf("%s", call)
}

var forAllBody = regexp.MustCompile(`\{ ([^{}]*) \}`)

func (w *trialWriter) end(ensures []string) {
	w.printf("this.returned = true")
	for i, line := range ensures {
		pre, post, ok := strings.Cut(line, " => ")
		if !ok {
			pre, post = "true", line
		}
		body := "return " + post
		if strings.HasPrefix(post, "for ") {
			body = forAllBody.ReplaceAllString(post, "{ if !($1) { return false } }") + "; return true"
		}
		w.printf("this.ensure(%d, %s, func() bool { %s })", i, pre, body)
	}
	w.printf("}},")
}

// argument returns an expression for a random argument.
// Those that are not drawn by type alone would hang the process, harm it, or hardly ever be valid.
func (w *trialWriter) argument(s *spec, name string, typ types.Type) string {
	typeName := func() string { return types.TypeString(typ, w.qualify) }
	switch {
	case strings.HasSuffix(s.receiver, "Endian") && name == s.Params[0]:
		return w.qualify(s.fn.Pkg()) + "." + strings.ToUpper(s.receiver[:1]) + s.receiver[1:]
	case s.receiver == "conn" && name == s.Params[0]:
		return "this.stream()"
	case name == "network":
		return `given(this, pick(this, "tcp", "udp", "none"))`
	case name == "address":
		return "this.ownAddress()"
	case name == "url":
		return `given(this, pick(this, "http://stub.invalid/", ":"))`
	case name == "method":
		return `given(this, pick(this, "GET", " "))`
	case name == "timeout":
		return "given(this, pick(this, " + typeName() + "(1), 1e9))"
	case name == "name" && (s.path == "io/fs" || s.path == "time" || s.path == "net/http"):
		return `given(this, pick(this, "a", "UTC"))`
	case name == "src" && s.path == "go/parser":
		return `given(this, pick(this, "package p", "package"))`
	case name == "mode" && s.path == "go/parser":
		return typeName() + "(0)"
	case name == "base" && s.name == "SetString":
		return "10"
	case name == "s" && s.name == "SetString":
		return `given(this, pick(this, "12", "1/0", "x", ""))`
	case name == "f" && s.name == "AfterFunc":
		return "func() {}"
	case name == "n" && s.path == "internal/saferio":
		return "given(this, this.Uint64N(6))"
	case name == "fd":
		return typeName() + "(this.file().Fd())"
	case name == "off":
		return "given(this, this.Int64N(30)-2)"
	case name == "alphabet":
		return "given(this, this.alphabet())"
	case name == "expr":
		return "given(this, pick(this, `a*`, `(`, `(a)|b`))"
	case name == "sealed":
		return "given(this, this.sealed(aead, nonce))"
	case name == "extra":
		return "[]byte(nil)"
	case strings.HasPrefix(s.path, "crypto/") && typ.Underlying().String() == "[]byte":
		return "given(this, this.block())"
	case s.path == "internal/bytealg" && name == "sub":
		return "given(this, " + typeName() + "(this.needle()))"
	case name == "n" && (s.name == "Shuffle" || s.name == "GOMAXPROCS" || s.name == "ProbablyPrime"), name == "skip", name == "precision",
		name == "i" && s.name == "SetBit":
		return "given(this, this.IntN(5)-2)"
	case name == "bitSize" && !strings.HasPrefix(s.name, "Parse"), name == "bits":
		return "given(this, pick(this, 0, 32, 64, 128))"
	case s.name == "MakeNoZero":
		return "given(this, this.IntN(40))"
	case name == "all":
		return "false"
	}
	return "draw[" + typeName() + "](this)"
}

// instance makes every type parameter int, or []int where it must be a slice.
func instance(sig *types.Signature) *types.Signature {
	var args []types.Type
	for p := range sig.TypeParams().TypeParams() {
		if strings.HasPrefix(p.Constraint().String(), "~[]") {
			args = append(args, types.NewSlice(types.Typ[types.Int]))
		} else {
			args = append(args, types.Typ[types.Int])
		}
	}
	if args == nil {
		return sig
	}
	inst, _ := types.Instantiate(nil, sig, args, false) // cannot fail without validation
	return inst.(*types.Signature)
}
