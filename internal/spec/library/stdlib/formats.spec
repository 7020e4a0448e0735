// Formatting, parsing and matching text.

package strconv

func Can* Format* Is* Parse* Quote*
	pure

func ParseInt (s, base, bitSize) (i, err)
	ensures err == nil => len(s) >= 1
	ensures 1 <= bitSize && bitSize <= 8 => -1<<7 <= i && i < 1<<7
	ensures 1 <= bitSize && bitSize <= 16 => -1<<15 <= i && i < 1<<15
	ensures 1 <= bitSize && bitSize <= 32 => -1<<31 <= i && i < 1<<31
	pure; native; seeks whole
	low i "returns whatever number the text holds"
	high i "returns whatever number the text holds"

func ParseUint (s, base, bitSize) (u, err)
	ensures err == nil => len(s) >= 1
	ensures 1 <= bitSize && bitSize <= 7 => u < 1<<7
	ensures 1 <= bitSize && bitSize <= 8 => u < 1<<8
	ensures 1 <= bitSize && bitSize <= 15 => u < 1<<15
	ensures 1 <= bitSize && bitSize <= 16 => u < 1<<16
	ensures 1 <= bitSize && bitSize <= 31 => u < 1<<31
	ensures 1 <= bitSize && bitSize <= 32 => u < 1<<32
	ensures 1 <= bitSize && bitSize <= 63 => u < 1<<63
	pure; native; seeks whole
	low u "returns whatever number the text holds"
	high u "returns whatever number the text holds"

func Atoi (s) (i, err)
	ensures err == nil => len(s) >= 1
	pure; native; seeks whole
	low i "returns whatever number the text holds"
	high i "returns whatever number the text holds"

func ParseFloat ParseBool
	pure; native; seeks whole

func Itoa (i) (s)
	ensures 1 <= len(s) && len(s) <= 20
	pure; native

func FormatInt FormatUint (i, base) (s)
	requires 2 <= base && base <= 36
	ensures 1 <= len(s) && len(s) <= 65
	pure; native

func FormatFloat (f, format, precision, bitSize) (s)
	needs bitSize == 32 || bitSize == 64
	ensures len(s) >= 1
	pure; native

func AppendFloat (dst, f, format, precision, bitSize) (out)
	needs bitSize == 32 || bitSize == 64
	ensures len(out) > len(dst)
	writes dst

func FormatComplex (c, format, precision, bitSize) (s)
	needs bitSize == 64 || bitSize == 128
	pure

func FormatBool IsPrint IsGraphic CanBackquote QuoteRune
	pure; native

func AppendInt AppendUint (dst, i, base) (out)
	requires 2 <= base && base <= 36
	ensures 1 <= len(out)-len(dst) && len(out)-len(dst) <= 65
	writes dst

func Quote QuoteToASCII (s) (q)
	ensures len(q)-2 >= len(s)
	pure; native

func AppendQuote (dst, s) (out)
	ensures len(out)-2 >= len(dst)
	writes dst

func Unquote (q) (s, err)
	ensures err == nil => len(q) >= 2
	pure; native

func QuotedPrefix (s) (q, err)
	ensures len(q) <= len(s)
	ensures err == nil => len(q) >= 2
	pure; native

func UnquoteChar (s, quote) (r, multibyte, tail, err)
	ensures err == nil => len(tail) < len(s)
	pure; native

package fmt

func Sprint Sprintln
	pure; formats

func Sprintf (format, a) (s)
	pure; formats; printf

// Writing to os.Stdout lets other goroutines go ahead, but shows nothing that they wrote.
func Print Printf Println
	formats

func Append Appendln (b, a) (out)
func Appendf (b, format, a) (out)
	ensures len(out) >= len(b)
	writes b; formats

func Errorf (format, a) (err)
	ensures err != nil
	pure; formats

package errors

func New (text) (err)
	ensures err != nil
	pure

func Is
	pure

func Unwrap
	pure
	nil "returns nil when the error wraps no other"

package path

func *
	pure

func Join IsAbs Match
	pure; native

func Base Clean Dir (name) (s)
	ensures len(s) >= 1
	pure; native

func Split (name) (dir, file)
	ensures len(dir) == len(name)-len(file)
	pure; native

func Ext (name) (ext)
	ensures len(ext) <= len(name)
	pure; native
	short "returns \"\" when there is no dot"

package path/filepath

func Join IsAbs IsLocal Match Rel Abs SplitList
	writes nothing

func Base Clean Dir (name) (s)
	ensures len(s) >= 1
	writes nothing

func Split (name) (dir, file)
	ensures len(dir) == len(name)-len(file)
	writes nothing

func ToSlash FromSlash (name) (s)
	ensures len(s) == len(name)
	writes nothing

func VolumeName (name) (s)
	ensures len(s) <= len(name)
	writes nothing

func Ext (name) (ext)
	ensures len(ext) <= len(name)
	writes nothing
	short "returns \"\" when there is no dot"

package regexp

func Match MatchString
	pure

func QuoteMeta
	pure; native

func Compile (expr) (re, err)
	ensures err == nil => re != nil
	writes nothing; compiles Perl

func CompilePOSIX (expr) (re, err)
	ensures err == nil => re != nil
	writes nothing; compiles POSIX

func MustCompile (expr) (re)
	ensures re != nil
	writes nothing; compiles Perl

func MustCompilePOSIX (expr) (re)
	ensures re != nil
	writes nothing; compiles POSIX

func Regexp.Match Regexp.MatchString (re, s) (ok)
	pure; native; matches

func Regexp.Find Regexp.FindString (re, s) (match)
	ensures len(match) <= len(s)
	pure; native
	short "returns an empty result when there is no match"

func Regexp.FindIndex Regexp.FindStringIndex (re, s) (loc)
	ensures loc == nil => len(loc) == 0
	ensures loc != nil => len(loc) == 2
	ensures loc != nil => 0 <= loc[0] && loc[0] <= loc[1] && loc[1] <= len(s)
	pure; native; finds offsets
	short "returns an empty result when there is no match"

func Regexp.FindSubmatchIndex Regexp.FindStringSubmatchIndex (re, s) (loc)
	ensures loc == nil => len(loc) == 0
	ensures loc != nil => len(loc) >= 2
	ensures loc != nil => len(loc) == 2*re.NumSubexp()+2
	ensures len(loc)%2 == 0
	ensures loc != nil => 0 <= loc[0] && loc[0] <= loc[1] && loc[1] <= len(s)
	pure; native; finds group offsets
	short "returns an empty result when there is no match"

func Regexp.FindSubmatch Regexp.FindStringSubmatch (re, s) (groups)
	ensures groups == nil => len(groups) == 0
	ensures groups != nil => len(groups) >= 1
	ensures groups != nil => len(groups) == re.NumSubexp()+1
	ensures groups != nil => len(groups[0]) <= len(s)
	pure; native; finds groups
	short "returns an empty result when there is no match"
	pieces "can return empty pieces"

func Regexp.FindAll Regexp.FindAllString (re, s, n) (all)
	ensures all == nil || len(all) >= 1
	ensures n >= 0 => len(all) <= n
	pure; native
	short "returns an empty result when there is no match"

func Regexp.FindAllIndex Regexp.FindAllStringIndex (re, s, n) (all)
	ensures all == nil || len(all) >= 1
	ensures n >= 0 => len(all) <= n
	ensures for _, match := range all { len(match) == 2 }
	pure; native
	short "returns an empty result when there is no match"

func Regexp.FindAllSubmatch Regexp.FindAllStringSubmatch (re, s, n) (all)
	ensures all == nil || len(all) >= 1
	ensures n >= 0 => len(all) <= n
	ensures for _, match := range all { len(match) >= 1 }
	ensures for _, match := range all { len(match) == re.NumSubexp()+1 }
	pure; native
	short "returns an empty result when there is no match"
	pieces "can return empty pieces"

func Regexp.FindAllSubmatchIndex Regexp.FindAllStringSubmatchIndex (re, s, n) (all)
	ensures all == nil || len(all) >= 1
	ensures n >= 0 => len(all) <= n
	ensures for _, match := range all { len(match) >= 2 }
	ensures for _, match := range all { len(match) == 2*re.NumSubexp()+2 }
	pure; native
	short "returns an empty result when there is no match"
	pieces "can return empty pieces"

func Regexp.FindReaderIndex Regexp.FindReaderSubmatchIndex (re, r) (loc)
	ensures loc == nil => len(loc) == 0
	ensures loc != nil => len(loc) >= 2
	ensures len(loc)%2 == 0
	ensures loc != nil => 0 <= loc[0] && loc[0] <= loc[1]
	short "returns an empty result when there is no match"

func Regexp.NumSubexp (re) (n)
	ensures n >= 0
	ensures n == re.NumSubexp()
	writes nothing; native

func Regexp.SubexpNames (re) (names)
	ensures len(names) >= 1
	ensures len(names) == re.NumSubexp()+1
	writes nothing; native

func Regexp.SubexpIndex (re, name) (i)
	ensures i >= -1
	ensures i <= re.NumSubexp()
	writes nothing; native
	low "returns -1 when no group has that name"

func Regexp.Split (re, s, n) (parts)
	ensures n >= 0 => len(parts) <= n
	ensures n != 0 && len(s) >= 1 => len(parts) >= 1
	writes nothing; native
	short "returns one piece when there is no match"
	pieces "can return empty pieces"

func Regexp.ReplaceAll Regexp.ReplaceAllLiteral Regexp.ReplaceAllString Regexp.ReplaceAllLiteralString Regexp.String
	writes nothing; native

func Regexp.ReplaceAllStringFunc Regexp.ReplaceAllFunc Regexp.LiteralPrefix
	writes nothing

package html

func EscapeString UnescapeString
	writes nothing; native

package net/url

func QueryEscape QueryUnescape PathEscape PathUnescape
	writes nothing; native

package text/tabwriter

func NewWriter (output, minWidth, tabWidth, padding, padChar, flags) (w)
func Writer.Init (b, output, minWidth, tabWidth, padding, padChar, flags) (w)
	needs minWidth >= 0 && tabWidth >= 0 && padding >= 0
	ensures w != nil

package go/types

var Typ
	len >= 26

var Universe Unsafe
	not nil

package go/parser

func ParseFile (fset, name, src, mode) (file, err)
	ensures err == nil => file != nil
