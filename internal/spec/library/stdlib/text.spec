// Strings and bytes.

package strings bytes

func *
	pure

func IndexAny LastIndexAny (s, chars) (i)
	ensures -1 <= i && i < len(s)
	pure; native; seeks inside
	low "returns -1 when there is no match"
	high "can match at any position"

func IndexRune LastIndexByte (s, c) (i)
	ensures -1 <= i && i < len(s)
	pure; native; seeks inside; finds index
	low "returns -1 when there is no match"
	high "can match at any position"

func IndexFunc LastIndexFunc (s, f) (i)
	ensures -1 <= i && i < len(s)
	pure
	low "returns -1 when there is no match"
	high "can match at any position"

func LastIndex (s, sub) (i)
	ensures -1 <= i && i <= len(s)
	ensures i >= 0 => i <= len(s)-len(sub)
	pure; native; seeks inside; finds index
	low "returns -1 when there is no match"
	high "can match at any position"

func Contains (s, sub) (ok)
	ensures ok => len(sub) <= len(s)
	pure; native; seeks inside; tests

func ContainsAny (s, chars) (ok)
	ensures ok => len(s) >= 1
	pure; native; seeks inside

func ContainsRune (s, r) (ok)
	ensures ok => len(s) >= 1
	pure; native; seeks inside; tests

func ContainsFunc (s, f) (ok)
	ensures ok => len(s) >= 1
	pure

func Count (s, sub) (n)
	ensures 0 <= n && n-1 <= len(s)
	ensures len(sub) >= 1 => n <= len(s)
	pure; native; seeks inside; counts
	low "returns 0 when there is no match"

func Compare (a, b) (c)
	ensures -1 <= c && c <= 1
	ensures c == 0 => len(a) == len(b)
	pure; native; seeks whole

func EqualFold
	pure; native; seeks whole

func Trim (s, cutset) (rest)
func TrimSpace (s) (rest)
	ensures len(rest) <= len(s)
	pure; native; seeks whole
	short "can leave nothing"

func TrimLeft (s, cutset) (rest)
	ensures len(rest) <= len(s)
	pure; native; seeks prefix
	short "can leave nothing"

func TrimRight (s, cutset) (rest)
	ensures len(rest) <= len(s)
	pure; native; seeks suffix
	short "can leave nothing"

func TrimFunc TrimLeftFunc TrimRightFunc (s, f) (rest)
	ensures len(rest) <= len(s)
	pure
	short "can leave nothing"

func Split SplitAfter (s, sep) (parts)
	ensures len(parts)-1 <= len(s)
	ensures len(sep) >= 1 || len(s) >= 1 => len(parts) >= 1
	pure; native; seeks inside; finds pieces
	short "returns one piece when there is no separator"
	pieces "can return empty pieces"

func SplitN SplitAfterN (s, sep, n) (parts)
	ensures len(parts)-1 <= len(s)
	ensures n >= 0 => len(parts) <= n
	ensures n != 0 && len(sep) >= 1 => len(parts) >= 1
	pure; native; seeks inside; finds pieces
	short "returns one piece when there is no separator"
	pieces "can return empty pieces"

func SplitSeq SplitAfterSeq
	pure
	pieces "can return empty pieces"

func Fields (s) (parts)
	ensures len(parts) <= len(s)
	ensures for _, part := range parts { len(part) >= 1 }
	pure; native; seeks inside
	short "returns only the fields that there are"

func FieldsFunc (s, f) (parts)
	ensures len(parts) <= len(s)
	ensures for _, part := range parts { len(part) >= 1 }
	pure
	short "returns only the fields that there are"

func ToLower ToUpper ToTitle (s) (t)
	ensures len(s) >= 1 => len(t) >= 1
	pure; native

func Repeat (s, count) (t)
	requires count >= 0
	ensures count >= 1 => len(t) >= len(s)
	ensures len(s) >= 1 => len(t) >= count
	ensures len(s) == 1 => len(t) == count
	pure; native

func Replace (s, from, to, n) (t)
func ReplaceAll (s, from, to) (t)
	ensures len(to) >= len(from) => len(t) >= len(s)
	ensures len(to) <= len(from) => len(t) <= len(s)
	pure; native; seeks inside

func Join ToValidUTF8
	pure; native

func Reader.Read (r, p) (n, err)
	ensures 0 <= n && n <= len(p)
	low n "can return 0"

func Reader.Len (r) (n)
	also n >= 0

package strings bytes internal/stringslite

func Index (s, sub) (i)
	ensures -1 <= i && i <= len(s)
	ensures i >= 0 => i <= len(s)-len(sub)
	pure; native; seeks inside; finds index
	low "returns -1 when there is no match"
	high "can match at any position"

func IndexByte (s, c) (i)
	ensures -1 <= i && i < len(s)
	pure; native; seeks inside; finds index
	low "returns -1 when there is no match"
	high "can match at any position"

func HasPrefix (s, prefix) (ok)
	ensures ok => len(prefix) <= len(s)
	pure; native; seeks prefix; tests

func HasSuffix (s, suffix) (ok)
	ensures ok => len(suffix) <= len(s)
	pure; native; seeks suffix; tests

func Cut (s, sep) (before, after, found)
	ensures len(before) <= len(s) && len(after) <= len(s)
	ensures found => len(after) == len(s)-len(sep)-len(before)
	ensures !found => len(before) == len(s) && len(after) == 0
	pure; native; seeks inside
	short "can leave nothing"

func CutPrefix (s, prefix) (rest, found)
	ensures found => len(rest) == len(s)-len(prefix)
	ensures !found => len(rest) == len(s)
	pure; native; seeks prefix
	short "can leave nothing"

func CutSuffix (s, suffix) (rest, found)
	ensures found => len(rest) == len(s)-len(suffix)
	ensures !found => len(rest) == len(s)
	pure; native; seeks suffix
	short "can leave nothing"

func TrimPrefix (s, prefix) (rest)
	ensures len(s)-len(prefix) <= len(rest) && len(rest) <= len(s)
	pure; native; seeks prefix
	short "can leave nothing"

func TrimSuffix (s, suffix) (rest)
	ensures len(s)-len(suffix) <= len(rest) && len(rest) <= len(s)
	pure; native; seeks suffix
	short "can leave nothing"

func Clone (s) (t)
	ensures len(t) == len(s)
	pure; native

package strings

func Builder.Grow (b, n)
	requires n >= 0

func NewReplacer (pairs) (r)
	needs len(pairs)%2 == 0
	ensures r != nil
	pure; native

func Replacer.Replace
	writes nothing; native

package bytes

func Equal (a, b) (ok)
	ensures ok => len(a) == len(b)
	pure; native; seeks whole

func Runes (s) (runes)
	ensures len(runes) <= len(s)
	ensures len(s) >= 1 => len(runes) >= 1
	pure; native

func Buffer.Len (b) (n)
	also n >= 0

func Buffer.Truncate (b, n)
	needs n == 0 || 0 < n && n <= b.Len()

func Buffer.Grow (b, n)
	requires n >= 0

func Buffer.Next (b, n) (p)
	requires n >= 0
	also len(p) <= n

func Buffer.Read (b, p) (n, err)
	ensures 0 <= n && n <= len(p)
	low n "can return 0"

func Buffer.Write Buffer.WriteString (b, p) (n, err)
	ensures n == len(p)

func Buffer.ReadBytes Buffer.ReadString (b, delim) (line, err)
	ensures err == nil => len(line) >= 1

// It recovers only from running out of memory, and then panics again.
func growSlice
	writes nothing

package internal/bytealg

func Index IndexString (s, sub) (i)
	ensures -1 <= i && i <= len(s)
	ensures i >= 0 => i <= len(s)-len(sub)
	low "returns -1 when there is no match"
	high "can match at any position"

func IndexByte LastIndexByte IndexByteString LastIndexByteString (s, c) (i)
	ensures -1 <= i && i < len(s)
	native; seeks inside; finds index
	low "returns -1 when there is no match"
	high "can match at any position"

func Count CountString (s, c) (n)
	ensures 0 <= n && n <= len(s)
	low "returns 0 when there is no match"

func Compare CompareString (a, b) (c)
	ensures -1 <= c && c <= 1
	ensures c == 0 => len(a) == len(b)

func Equal (a, b) (ok)
	ensures ok => len(a) == len(b)

func MakeNoZero (n) (b)
	ensures len(b) == n
	writes nothing

package unicode

func *
	pure

func IsControl IsDigit IsGraphic IsLetter IsLower IsMark IsNumber IsPrint IsPunct IsSpace IsSymbol IsTitle IsUpper
func Is In IsOneOf To ToLower ToTitle ToUpper SimpleFold
	pure; native

package unicode/utf8

func DecodeRune DecodeRuneInString DecodeLastRune DecodeLastRuneInString (s) (r, size)
	ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4 && size <= len(s)
	ensures len(s) >= 1 => size >= 1
	ensures size == 0 => r == 0xFFFD
	pure; native

func EncodeRune (p, r) (n)
	requires len(p) >= 4 || len(p) >= 3 && (r <= 0xFFFF || r > 0x10FFFF) || r >= 0 && (len(p) >= 2 && r <= 0x7FF || len(p) >= 1 && r <= 0x7F)
	ensures 1 <= n && n <= 4 && n <= len(p)

func AppendRune (p, r) (out)
	ensures 1 <= len(out)-len(p) && len(out)-len(p) <= 4

func RuneLen (r) (n)
	ensures -1 <= n && n <= 4
	ensures n >= 0 => n >= 1 && 0 <= r && r <= 0x10FFFF
	ensures 0 <= r && r <= 0xD7FF || 0xE000 <= r && r <= 0x10FFFF => n >= 1
	pure; native
	low "returns -1 for an invalid rune"
	high "returns 3 for the utf8.RuneError that stands for one bad byte"

func RuneCount RuneCountInString (s) (n)
	ensures 0 <= n && n <= len(s)
	ensures len(s) >= 1 => n >= 1
	pure; native

func FullRune FullRuneInString (s) (ok)
	ensures ok => len(s) >= 1
	ensures !ok => len(s) <= 3
	pure; native

func ValidRune (r) (ok)
	ensures ok => 0 <= r && r <= 0x10FFFF
	pure; native

func Valid ValidString RuneStart
	pure; native

package unicode/utf16

func Decode (s) (runes)
	ensures len(runes) <= len(s)
	pure

func Encode (runes) (s)
	ensures len(s) >= len(runes)
	pure

func DecodeRune IsSurrogate RuneLen
	pure; native

func EncodeRune
	writes nothing; native
