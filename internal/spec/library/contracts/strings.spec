package strings

//ai:spec strings.Index(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec strings.LastIndex(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec strings.IndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.LastIndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.HasPrefix(s, affix) (ok)
//ai:trust ensures ok => len(affix) <= len(s)

//ai:spec strings.HasSuffix(s, affix) (ok)
//ai:trust ensures ok => len(affix) <= len(s)

//ai:spec strings.Cut(s, sep) (before, after, found)
//ai:trust ensures len(before) <= len(s) && len(after) <= len(s)
//ai:trust ensures found => len(after) == len(s)-len(sep)-len(before)
//ai:trust ensures !found => len(before) == len(s) && len(after) == 0

//ai:spec strings.CutPrefix(s, affix) (rest, found)
//ai:trust ensures found => len(rest) == len(s)-len(affix)
//ai:trust ensures !found => len(rest) == len(s)

//ai:spec strings.CutSuffix(s, affix) (rest, found)
//ai:trust ensures found => len(rest) == len(s)-len(affix)
//ai:trust ensures !found => len(rest) == len(s)

//ai:spec strings.TrimPrefix(s, affix) (rest)
//ai:trust ensures len(s)-len(affix) <= len(rest) && len(rest) <= len(s)

//ai:spec strings.TrimSuffix(s, affix) (rest)
//ai:trust ensures len(s)-len(affix) <= len(rest) && len(rest) <= len(s)

//ai:spec strings.Clone(s) (t)
//ai:trust ensures len(t) == len(s)

//ai:spec strings.IndexRune(s, r) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.IndexAny(s, chars) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.LastIndexAny(s, chars) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.IndexFunc(s, f) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.LastIndexFunc(s, f) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec strings.Contains(s, sub) (ok)
//ai:trust ensures ok => len(sub) <= len(s)

//ai:spec strings.ContainsRune(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec strings.ContainsAny(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec strings.ContainsFunc(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec strings.Count(s, sub) (n)
//ai:trust ensures 0 <= n && n-1 <= len(s)
//ai:trust ensures len(sub) >= 1 => n <= len(s)

//ai:spec strings.Compare(a, b) (c)
//ai:trust ensures -1 <= c && c <= 1
//ai:trust ensures c == 0 => len(a) == len(b)

//ai:spec strings.Trim(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.TrimLeft(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.TrimRight(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.TrimFunc(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.TrimLeftFunc(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.TrimRightFunc(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.TrimSpace(s) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec strings.Split(s, sep) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures len(sep) >= 1 || len(s) >= 1 => len(parts) >= 1

//ai:spec strings.SplitAfter(s, sep) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures len(sep) >= 1 || len(s) >= 1 => len(parts) >= 1

//ai:spec strings.SplitN(s, sep, n) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures n >= 0 => len(parts) <= n
//ai:trust ensures n != 0 && len(sep) >= 1 => len(parts) >= 1

//ai:spec strings.SplitAfterN(s, sep, n) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures n >= 0 => len(parts) <= n
//ai:trust ensures n != 0 && len(sep) >= 1 => len(parts) >= 1

//ai:spec strings.Fields(s) (parts)
//ai:trust ensures len(parts) <= len(s)

//ai:spec strings.FieldsFunc(s, f) (parts)
//ai:trust ensures len(parts) <= len(s)

//ai:spec strings.ToLower(s) (t)
//ai:trust ensures len(s) >= 1 => len(t) >= 1

//ai:spec strings.ToUpper(s) (t)
//ai:trust ensures len(s) >= 1 => len(t) >= 1

//ai:spec strings.Repeat(s, count) (t)
//ai:check requires count >= 0
//ai:trust ensures count >= 1 => len(t) >= len(s)
//ai:trust ensures len(s) >= 1 => len(t) >= count
//ai:trust ensures len(s) == 1 => len(t) == count

//ai:spec (*strings.Reader).Read(r, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*strings.Reader).Len(r) (n)
//ai:trust ensures n >= 0

//ai:spec (*strings.Builder).Grow(b, n)
//ai:check requires n >= 0
