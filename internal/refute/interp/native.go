package interp

// This file calls pure functions of the standard library for real.

import (
	"bytes"
	"encoding/base64"
	"encoding/hex"
	"math"
	"math/bits"
	"path"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A native function has no effect, calls nothing of the user's, does not
// depend on the platform, and takes time in proportion to its arguments.
type native struct {
	fn reflect.Value

	// test says what it does with its second argument and its first, as a hint to the search.
	test HintKind
}

var natives = map[string]native{}

// hosts holds the variables of the library that natives take as receivers.
var hosts = map[string]*base64.Encoding{
	"encoding/base64.StdEncoding": base64.StdEncoding, "encoding/base64.RawStdEncoding": base64.RawStdEncoding,
	"encoding/base64.URLEncoding": base64.URLEncoding, "encoding/base64.RawURLEncoding": base64.RawURLEncoding,
}

func register[F any](name string, test HintKind, fn F) {
	natives[name] = native{reflect.ValueOf(fn), test}
}

// both registers a function of package strings and its twin in package bytes.
func both[S, B any](name string, test HintKind, forStrings S, forBytes B) {
	register("strings."+name, test, forStrings)
	register("internal/stringslite."+name, test, forStrings)
	register("bytes."+name, test, forBytes)
}

func all[F any](pkg string, fns map[string]F) {
	for name, fn := range fns {
		register(pkg+"."+name, Differs, fn)
	}
}

func init() {
	both("Contains", Contains, strings.Contains, bytes.Contains)
	both("ContainsAny", Contains, strings.ContainsAny, bytes.ContainsAny)
	both("ContainsRune", Contains, strings.ContainsRune, bytes.ContainsRune)
	both("Count", Contains, strings.Count, bytes.Count)
	both("Cut", Contains, strings.Cut, bytes.Cut)
	both("Index", Contains, strings.Index, bytes.Index)
	both("IndexAny", Contains, strings.IndexAny, bytes.IndexAny)
	both("IndexByte", Contains, strings.IndexByte, bytes.IndexByte)
	both("IndexRune", Contains, strings.IndexRune, bytes.IndexRune)
	both("LastIndex", Contains, strings.LastIndex, bytes.LastIndex)
	both("LastIndexAny", Contains, strings.LastIndexAny, bytes.LastIndexAny)
	both("LastIndexByte", Contains, strings.LastIndexByte, bytes.LastIndexByte)
	both("Split", Contains, strings.Split, bytes.Split)
	both("SplitN", Contains, strings.SplitN, bytes.SplitN)
	both("SplitAfter", Contains, strings.SplitAfter, bytes.SplitAfter)
	both("SplitAfterN", Contains, strings.SplitAfterN, bytes.SplitAfterN)
	both("Replace", Contains, strings.Replace, bytes.Replace)
	both("ReplaceAll", Contains, strings.ReplaceAll, bytes.ReplaceAll)
	both("Fields", Contains, strings.Fields, bytes.Fields)
	both("HasPrefix", Starts, strings.HasPrefix, bytes.HasPrefix)
	both("CutPrefix", Starts, strings.CutPrefix, bytes.CutPrefix)
	both("TrimPrefix", Starts, strings.TrimPrefix, bytes.TrimPrefix)
	both("TrimLeft", Starts, strings.TrimLeft, bytes.TrimLeft)
	both("HasSuffix", Ends, strings.HasSuffix, bytes.HasSuffix)
	both("CutSuffix", Ends, strings.CutSuffix, bytes.CutSuffix)
	both("TrimSuffix", Ends, strings.TrimSuffix, bytes.TrimSuffix)
	both("TrimRight", Ends, strings.TrimRight, bytes.TrimRight)
	both("Trim", Equals, strings.Trim, bytes.Trim)
	both("TrimSpace", Equals, strings.TrimSpace, bytes.TrimSpace)
	both("EqualFold", Equals, strings.EqualFold, bytes.EqualFold)
	both("Compare", Equals, strings.Compare, bytes.Compare)
	both("Clone", Differs, strings.Clone, bytes.Clone)
	both("Join", Differs, strings.Join, bytes.Join)
	both("Repeat", Differs, strings.Repeat, bytes.Repeat)
	both("ToLower", Differs, strings.ToLower, bytes.ToLower)
	both("ToUpper", Differs, strings.ToUpper, bytes.ToUpper)
	register("bytes.Equal", Equals, bytes.Equal)

	register("internal/bytealg.IndexByte", Contains, bytes.IndexByte)
	register("internal/bytealg.IndexByteString", Contains, strings.IndexByte)
	register("internal/bytealg.LastIndexByte", Contains, bytes.LastIndexByte)
	register("internal/bytealg.LastIndexByteString", Contains, strings.LastIndexByte)
	register("internal/bytealg.Count", Contains, func(b []byte, c byte) int { return bytes.Count(b, []byte{c}) })
	register("internal/bytealg.CountString", Contains, func(s string, c byte) int { return bytes.Count([]byte(s), []byte{c}) })

	register("strconv.Atoi", Equals, strconv.Atoi)
	register("strconv.ParseInt", Equals, strconv.ParseInt)
	register("strconv.ParseUint", Equals, strconv.ParseUint)
	register("strconv.ParseFloat", Equals, strconv.ParseFloat)
	register("strconv.ParseBool", Equals, strconv.ParseBool)
	register("strconv.Itoa", Differs, strconv.Itoa)
	register("strconv.FormatInt", Differs, strconv.FormatInt)
	register("strconv.FormatUint", Differs, strconv.FormatUint)
	register("strconv.FormatBool", Differs, strconv.FormatBool)
	register("strconv.Quote", Differs, strconv.Quote)
	register("strconv.Unquote", Differs, strconv.Unquote)
	register("encoding/hex.DecodeString", Equals, hex.DecodeString)
	register("encoding/hex.EncodeToString", Differs, hex.EncodeToString)
	register("path.Split", Differs, path.Split)
	register("path/filepath.Ext", Differs, func(name string) string {
		if strings.Contains(name, `\`) {
			panic("the result depends on the platform")
		}
		return path.Ext(name)
	})
	register("(*encoding/base64.Encoding).DecodeString", Differs, (*base64.Encoding).DecodeString)
	register("(*encoding/base64.Encoding).EncodeToString", Differs, (*base64.Encoding).EncodeToString)
	register("path.Join", Differs, path.Join)
	all("path", map[string]func(string) string{"Base": path.Base, "Clean": path.Clean, "Dir": path.Dir, "Ext": path.Ext})

	all("unicode/utf8", map[string]func([]byte) (rune, int){"DecodeRune": utf8.DecodeRune, "DecodeLastRune": utf8.DecodeLastRune})
	all("unicode/utf8", map[string]func(string) (rune, int){
		"DecodeRuneInString": utf8.DecodeRuneInString, "DecodeLastRuneInString": utf8.DecodeLastRuneInString,
	})
	all("unicode/utf8", map[string]func([]byte) bool{"Valid": utf8.Valid, "FullRune": utf8.FullRune})
	all("unicode/utf8", map[string]func(string) bool{"ValidString": utf8.ValidString, "FullRuneInString": utf8.FullRuneInString})
	register("unicode/utf8.RuneCount", Differs, utf8.RuneCount)
	register("unicode/utf8.RuneCountInString", Differs, utf8.RuneCountInString)
	register("unicode/utf8.RuneLen", Differs, utf8.RuneLen)
	register("unicode/utf8.RuneStart", Differs, utf8.RuneStart)
	register("unicode/utf8.ValidRune", Differs, utf8.ValidRune)
	all("unicode", map[string]func(rune) bool{
		"IsControl": unicode.IsControl, "IsDigit": unicode.IsDigit, "IsGraphic": unicode.IsGraphic, "IsLetter": unicode.IsLetter,
		"IsLower": unicode.IsLower, "IsNumber": unicode.IsNumber, "IsPrint": unicode.IsPrint, "IsPunct": unicode.IsPunct,
		"IsSpace": unicode.IsSpace, "IsUpper": unicode.IsUpper,
	})
	all("unicode", map[string]func(rune) rune{
		"ToLower": unicode.ToLower, "ToTitle": unicode.ToTitle, "ToUpper": unicode.ToUpper, "SimpleFold": unicode.SimpleFold,
	})
	all("math", map[string]func(float64) float64{
		"Abs": math.Abs, "Ceil": math.Ceil, "Floor": math.Floor, "Round": math.Round, "Sqrt": math.Sqrt, "Trunc": math.Trunc,
	})
	all("math", map[string]func(float64, float64) float64{"Max": math.Max, "Min": math.Min})
	all("math/bits", map[string]func(uint) int{"Len": bits.Len, "OnesCount": bits.OnesCount})
	all("math/bits", map[string]func(uint8) int{
		"Len8": bits.Len8, "OnesCount8": bits.OnesCount8, "LeadingZeros8": bits.LeadingZeros8, "TrailingZeros8": bits.TrailingZeros8,
	})
	all("math/bits", map[string]func(uint16) int{
		"Len16": bits.Len16, "OnesCount16": bits.OnesCount16, "LeadingZeros16": bits.LeadingZeros16, "TrailingZeros16": bits.TrailingZeros16,
	})
	all("math/bits", map[string]func(uint32) int{
		"Len32": bits.Len32, "OnesCount32": bits.OnesCount32, "LeadingZeros32": bits.LeadingZeros32, "TrailingZeros32": bits.TrailingZeros32,
	})
	all("math/bits", map[string]func(uint64) int{
		"Len64": bits.Len64, "OnesCount64": bits.OnesCount64, "LeadingZeros64": bits.LeadingZeros64, "TrailingZeros64": bits.TrailingZeros64,
	})
	register("math.IsNaN", Differs, math.IsNaN)
	register("math.IsInf", Differs, math.IsInf)

	const re = "(*regexp.Regexp)."
	register(re+"Match", Differs, (*regexp.Regexp).Match)
	register(re+"MatchString", Differs, (*regexp.Regexp).MatchString)
	register(re+"Find", Differs, (*regexp.Regexp).Find)
	register(re+"FindIndex", Differs, (*regexp.Regexp).FindIndex)
	register(re+"FindSubmatch", Differs, (*regexp.Regexp).FindSubmatch)
	register(re+"FindSubmatchIndex", Differs, (*regexp.Regexp).FindSubmatchIndex)
	register(re+"FindString", Differs, (*regexp.Regexp).FindString)
	register(re+"FindStringIndex", Differs, (*regexp.Regexp).FindStringIndex)
	register(re+"FindStringSubmatch", Differs, (*regexp.Regexp).FindStringSubmatch)
	register(re+"FindStringSubmatchIndex", Differs, (*regexp.Regexp).FindStringSubmatchIndex)
	register(re+"FindAllString", Differs, (*regexp.Regexp).FindAllString)
	register(re+"FindAllStringIndex", Differs, (*regexp.Regexp).FindAllStringIndex)
	register(re+"FindAllStringSubmatch", Differs, (*regexp.Regexp).FindAllStringSubmatch)
	register(re+"ReplaceAllString", Differs, (*regexp.Regexp).ReplaceAllString)
	register(re+"Split", Differs, (*regexp.Regexp).Split)
	register(re+"SubexpIndex", Differs, (*regexp.Regexp).SubexpIndex)
}
