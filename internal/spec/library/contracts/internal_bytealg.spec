package internal/bytealg

//ai:spec bytealg.Index(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec bytealg.IndexString(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec bytealg.IndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytealg.IndexByteString(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytealg.LastIndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytealg.LastIndexByteString(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytealg.Count(s, c) (n)
//ai:trust ensures 0 <= n && n <= len(s)

//ai:spec bytealg.CountString(s, c) (n)
//ai:trust ensures 0 <= n && n <= len(s)

//ai:spec bytealg.Compare(a, b) (c)
//ai:trust ensures -1 <= c && c <= 1
//ai:trust ensures c == 0 => len(a) == len(b)

//ai:spec bytealg.CompareString(a, b) (c)
//ai:trust ensures -1 <= c && c <= 1
//ai:trust ensures c == 0 => len(a) == len(b)

//ai:spec bytealg.Equal(a, b) (ok)
//ai:trust ensures ok => len(a) == len(b)

//ai:spec bytealg.MakeNoZero(n) (b)
//ai:trust ensures len(b) == n
