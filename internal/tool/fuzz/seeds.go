package fuzz

// This file gathers the texts, words and numbers that inputs start from.

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp/syntax"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/go-aivet/aivet/internal/tool/fuzz/harness"
)

const (
	maxSeeds    = 5000
	maxSeedSize = 2 << 10
	maxFileSize = 256 << 10
	maxWordSize = 24
	maxNumber   = 1 << 12
)

type seeds struct {
	texts, words textSet
	numbers      []int64
}

// A textSet keeps the order in which its texts were added.
type textSet struct {
	list [][]byte
	has  map[string]bool
}

func (s *textSet) add(text string, limit int) {
	if len(s.list) < limit && len(text) <= maxSeedSize && !s.has[text] {
		if s.has == nil {
			s.has = map[string]bool{}
		}
		s.list, s.has[text] = append(s.list, []byte(text)), true
	}
}

func gatherSeeds(src *source, pkg *packages.Package, nearMisses []string) *seeds {
	s := new(seeds)
	for _, text := range append([]string{""}, nearMisses...) {
		s.texts.add(text, maxSeeds)
	}
	for _, file := range src.testFiles(pkg.PkgPath) {
		eachConstant(file.File, file.pkg.TypesInfo, func(v constant.Value) {
			if v.Kind() != constant.String {
				return
			}
			text := constant.StringVal(v)
			if !s.texts.has[text] && filepath.IsLocal(text) { // it may name a file of cases
				s.addFile(filepath.Join(pkg.Dir, text))
			}
			s.addDocument(text)
		})
	}
	for _, name := range testdata(pkg.Dir) {
		if !strings.HasPrefix(name, filepath.Join("testdata", "fuzz")) { // those are in the fuzzer's own format
			s.addFile(filepath.Join(pkg.Dir, name))
		}
	}
	for _, p := range neighbours(pkg) {
		for _, file := range p.Syntax {
			s.addCode(file, p.TypesInfo)
		}
	}
	slices.Sort(s.numbers)
	s.numbers = slices.Compact(s.numbers)
	return s
}

// testdata lists the regular files under dir/testdata, relative to dir.
func testdata(dir string) (names []string) {
	fs.WalkDir(os.DirFS(dir), "testdata", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Type().IsRegular() { // what cannot be read is only a seed the less
			names = append(names, filepath.FromSlash(name))
		}
		return nil
	})
	return names
}

func readSmall(name string) ([]byte, bool) {
	if info, err := os.Stat(name); err != nil || !info.Mode().IsRegular() || info.Size() > maxFileSize {
		return nil, false
	}
	content, err := os.ReadFile(name)
	return content, err == nil
}

func (s *seeds) addFile(name string) {
	if content, ok := readSmall(name); ok && !strings.HasSuffix(name, ".go") {
		s.addDocument(string(content))
	}
}

// addDocument takes a long text by paragraphs.
func (s *seeds) addDocument(text string) {
	if len(text) <= maxSeedSize {
		s.texts.add(text, maxSeeds)
		return
	}
	for paragraph := range strings.SplitSeq(text, "\n\n") {
		s.texts.add(paragraph, maxSeeds)
	}
}

func (s *seeds) addCode(file *ast.File, info *types.Info) {
	addWord := func(word string) {
		if isMessage := strings.Count(word, " ") > 1 && strings.TrimSpace(word) != ""; word != "" && len(word) <= maxWordSize && !isMessage {
			s.words.add(word, harness.MaxWords)
			s.texts.add(word, maxSeeds)
		}
	}
	for n := range ast.Preorder(file) {
		if pattern, ok := regexpOf(n, info); ok {
			addWord(sample(pattern, false))
			addWord(sample(pattern, true))
		}
	}
	eachConstant(file, info, func(v constant.Value) {
		if v.Kind() == constant.String {
			addWord(constant.StringVal(v))
		} else if n, exact := constant.Int64Val(v); exact && 0 < n && n <= maxNumber {
			s.numbers = append(s.numbers, n-1, n, n+1)
		}
	})
}

// eachConstant visits the strings and integers of a file. A character, and a literal of bytes, count as strings.
func eachConstant(file *ast.File, info *types.Info, visit func(constant.Value)) {
	ast.Inspect(file, func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		tv := info.Types[e]
		switch n := n.(type) {
		case *ast.ImportSpec, *ast.StructType:
			return false
		case *ast.CompositeLit:
			if text, ok := byteLiteral(n, info); ok {
				visit(constant.MakeString(text))
				return false
			}
		case *ast.BasicLit:
			if r, ok := constant.Int64Val(constant.ToInt(constant.MakeFromLiteral(n.Value, n.Kind, 0))); ok && n.Kind == token.CHAR {
				visit(constant.MakeString(string(rune(r))))
				return false
			}
		}
		if tv.Value != nil && (tv.Value.Kind() == constant.String || tv.Value.Kind() == constant.Int) {
			visit(tv.Value)
		}
		return tv.Value == nil
	})
}

func byteLiteral(lit *ast.CompositeLit, info *types.Info) (string, bool) {
	var text []byte
	for _, elem := range lit.Elts {
		tv := info.Types[elem]
		if tv.Value == nil || !types.Identical(tv.Type, types.Typ[types.Byte]) {
			return "", false
		}
		b, _ := constant.Int64Val(constant.ToInt(tv.Value))
		text = append(text, byte(b))
	}
	return string(text), text != nil
}

func regexpOf(n ast.Node, info *types.Info) (*syntax.Regexp, bool) {
	call, ok := n.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 || info.Types[call.Args[0]].Value == nil {
		return nil, false
	}
	if fn := typeutil.StaticCallee(info, call); fn == nil || fn.FullName() != "regexp.MustCompile" {
		return nil, false
	}
	re, err := syntax.Parse(constant.StringVal(info.Types[call.Args[0]].Value), syntax.Perl)
	return re, err == nil
}

// sample returns a short text that re matches, with or without its optional parts.
// The fuzzer would not find one: it gets no coverage from inside a regular expression.
func sample(re *syntax.Regexp, full bool) string {
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "a"
	case syntax.OpCharClass:
		for i := 0; i < len(re.Rune); i += 2 {
			if re.Rune[i] <= 'a' && 'a' <= re.Rune[i+1] {
				return "a"
			}
		}
		return string(re.Rune[:min(1, len(re.Rune))])
	case syntax.OpStar, syntax.OpQuest:
		if full {
			return sample(re.Sub[0], full)
		}
	case syntax.OpRepeat:
		return strings.Repeat(sample(re.Sub[0], full), max(re.Min, 1))
	case syntax.OpPlus, syntax.OpCapture, syntax.OpAlternate:
		return sample(re.Sub[0], full)
	case syntax.OpConcat:
		var text strings.Builder
		for _, sub := range re.Sub {
			text.WriteString(sample(sub, full))
		}
		return text.String()
	}
	return ""
}
