package strconv

//ai:spec strconv.ParseInt(s, base, bitSize) (i, err)
//ai:trust ensures err == nil => len(s) >= 1
//ai:trust ensures 1 <= bitSize && bitSize <= 8 => -1<<7 <= i && i < 1<<7
//ai:trust ensures 1 <= bitSize && bitSize <= 16 => -1<<15 <= i && i < 1<<15
//ai:trust ensures 1 <= bitSize && bitSize <= 32 => -1<<31 <= i && i < 1<<31

//ai:spec strconv.ParseUint(s, base, bitSize) (u, err)
//ai:trust ensures err == nil => len(s) >= 1
//ai:trust ensures 1 <= bitSize && bitSize <= 7 => u < 1<<7
//ai:trust ensures 1 <= bitSize && bitSize <= 8 => u < 1<<8
//ai:trust ensures 1 <= bitSize && bitSize <= 15 => u < 1<<15
//ai:trust ensures 1 <= bitSize && bitSize <= 16 => u < 1<<16
//ai:trust ensures 1 <= bitSize && bitSize <= 31 => u < 1<<31
//ai:trust ensures 1 <= bitSize && bitSize <= 32 => u < 1<<32
//ai:trust ensures 1 <= bitSize && bitSize <= 63 => u < 1<<63

//ai:spec strconv.Atoi(s) (i, err)
//ai:trust ensures err == nil => len(s) >= 1

//ai:spec strconv.Itoa(i) (s)
//ai:trust ensures 1 <= len(s) && len(s) <= 20

//ai:spec strconv.FormatInt(i, base) (s)
//ai:check requires 2 <= base && base <= 36
//ai:trust ensures 1 <= len(s) && len(s) <= 65

//ai:spec strconv.FormatUint(i, base) (s)
//ai:check requires 2 <= base && base <= 36
//ai:trust ensures 1 <= len(s) && len(s) <= 65

//ai:spec strconv.AppendInt(dst, i, base) (out)
//ai:check requires 2 <= base && base <= 36
//ai:trust ensures 1 <= len(out)-len(dst) && len(out)-len(dst) <= 65

//ai:spec strconv.AppendUint(dst, i, base) (out)
//ai:check requires 2 <= base && base <= 36
//ai:trust ensures 1 <= len(out)-len(dst) && len(out)-len(dst) <= 65

//ai:spec strconv.Quote(s) (q)
//ai:trust ensures len(q)-2 >= len(s)

//ai:spec strconv.QuoteToASCII(s) (q)
//ai:trust ensures len(q)-2 >= len(s)

//ai:spec strconv.AppendQuote(dst, s) (out)
//ai:trust ensures len(out)-2 >= len(dst)

//ai:spec strconv.Unquote(q) (s, err)
//ai:trust ensures err == nil => len(q) >= 2

//ai:spec strconv.QuotedPrefix(s) (q, err)
//ai:trust ensures len(q) <= len(s)
//ai:trust ensures err == nil => len(q) >= 2

//ai:spec strconv.UnquoteChar(s, quote) (r, multibyte, tail, err)
//ai:trust ensures err == nil => len(tail) < len(s)
