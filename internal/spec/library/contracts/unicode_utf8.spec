package unicode/utf8

//ai:spec utf8.DecodeRune(s) (r, size)
//ai:trust ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4 && size <= len(s)
//ai:trust ensures len(s) >= 1 => size >= 1
//ai:trust ensures size == 0 => r == 0xFFFD

//ai:spec utf8.DecodeRuneInString(s) (r, size)
//ai:trust ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4 && size <= len(s)
//ai:trust ensures len(s) >= 1 => size >= 1
//ai:trust ensures size == 0 => r == 0xFFFD

//ai:spec utf8.DecodeLastRune(s) (r, size)
//ai:trust ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4 && size <= len(s)
//ai:trust ensures len(s) >= 1 => size >= 1
//ai:trust ensures size == 0 => r == 0xFFFD

//ai:spec utf8.DecodeLastRuneInString(s) (r, size)
//ai:trust ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4 && size <= len(s)
//ai:trust ensures len(s) >= 1 => size >= 1
//ai:trust ensures size == 0 => r == 0xFFFD

//ai:spec utf8.EncodeRune(p, r) (n)
//ai:check requires len(p) >= 4 || len(p) >= 3 && (r <= 0xFFFF || r > 0x10FFFF) || r >= 0 && (len(p) >= 2 && r <= 0x7FF || len(p) >= 1 && r <= 0x7F)
//ai:trust ensures 1 <= n && n <= 4 && n <= len(p)

//ai:spec utf8.AppendRune(p, r) (out)
//ai:trust ensures 1 <= len(out)-len(p) && len(out)-len(p) <= 4

//ai:spec utf8.RuneLen(r) (n)
//ai:trust ensures -1 <= n && n <= 4
//ai:trust ensures n >= 0 => n >= 1 && 0 <= r && r <= 0x10FFFF
//ai:trust ensures 0 <= r && r <= 0xD7FF || 0xE000 <= r && r <= 0x10FFFF => n >= 1

//ai:spec utf8.RuneCount(s) (n)
//ai:trust ensures 0 <= n && n <= len(s)
//ai:trust ensures len(s) >= 1 => n >= 1

//ai:spec utf8.RuneCountInString(s) (n)
//ai:trust ensures 0 <= n && n <= len(s)
//ai:trust ensures len(s) >= 1 => n >= 1

//ai:spec utf8.FullRune(s) (ok)
//ai:trust ensures ok => len(s) >= 1
//ai:trust ensures !ok => len(s) <= 3

//ai:spec utf8.FullRuneInString(s) (ok)
//ai:trust ensures ok => len(s) >= 1
//ai:trust ensures !ok => len(s) <= 3

//ai:spec utf8.ValidRune(r) (ok)
//ai:trust ensures ok => 0 <= r && r <= 0x10FFFF
