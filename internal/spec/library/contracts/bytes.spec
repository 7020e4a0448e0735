package bytes

//ai:spec bytes.Index(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec bytes.LastIndex(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec bytes.IndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.LastIndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.HasPrefix(s, affix) (ok)
//ai:trust ensures ok => len(affix) <= len(s)

//ai:spec bytes.HasSuffix(s, affix) (ok)
//ai:trust ensures ok => len(affix) <= len(s)

//ai:spec bytes.Cut(s, sep) (before, after, found)
//ai:trust ensures len(before) <= len(s) && len(after) <= len(s)
//ai:trust ensures found => len(after) == len(s)-len(sep)-len(before)
//ai:trust ensures !found => len(before) == len(s) && len(after) == 0

//ai:spec bytes.CutPrefix(s, affix) (rest, found)
//ai:trust ensures found => len(rest) == len(s)-len(affix)
//ai:trust ensures !found => len(rest) == len(s)

//ai:spec bytes.CutSuffix(s, affix) (rest, found)
//ai:trust ensures found => len(rest) == len(s)-len(affix)
//ai:trust ensures !found => len(rest) == len(s)

//ai:spec bytes.TrimPrefix(s, affix) (rest)
//ai:trust ensures len(s)-len(affix) <= len(rest) && len(rest) <= len(s)

//ai:spec bytes.TrimSuffix(s, affix) (rest)
//ai:trust ensures len(s)-len(affix) <= len(rest) && len(rest) <= len(s)

//ai:spec bytes.Clone(s) (t)
//ai:trust ensures len(t) == len(s)

//ai:spec bytes.IndexRune(s, r) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.IndexAny(s, chars) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.LastIndexAny(s, chars) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.IndexFunc(s, f) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.LastIndexFunc(s, f) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec bytes.Contains(s, sub) (ok)
//ai:trust ensures ok => len(sub) <= len(s)

//ai:spec bytes.ContainsRune(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec bytes.ContainsAny(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec bytes.ContainsFunc(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec bytes.Count(s, sub) (n)
//ai:trust ensures 0 <= n && n-1 <= len(s)
//ai:trust ensures len(sub) >= 1 => n <= len(s)

//ai:spec bytes.Compare(a, b) (c)
//ai:trust ensures -1 <= c && c <= 1
//ai:trust ensures c == 0 => len(a) == len(b)

//ai:spec bytes.Trim(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.TrimLeft(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.TrimRight(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.TrimFunc(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.TrimLeftFunc(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.TrimRightFunc(s, what) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.TrimSpace(s) (rest)
//ai:trust ensures len(rest) <= len(s)

//ai:spec bytes.Split(s, sep) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures len(sep) >= 1 || len(s) >= 1 => len(parts) >= 1

//ai:spec bytes.SplitAfter(s, sep) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures len(sep) >= 1 || len(s) >= 1 => len(parts) >= 1

//ai:spec bytes.SplitN(s, sep, n) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures n >= 0 => len(parts) <= n
//ai:trust ensures n != 0 && len(sep) >= 1 => len(parts) >= 1

//ai:spec bytes.SplitAfterN(s, sep, n) (parts)
//ai:trust ensures len(parts)-1 <= len(s)
//ai:trust ensures n >= 0 => len(parts) <= n
//ai:trust ensures n != 0 && len(sep) >= 1 => len(parts) >= 1

//ai:spec bytes.Fields(s) (parts)
//ai:trust ensures len(parts) <= len(s)

//ai:spec bytes.FieldsFunc(s, f) (parts)
//ai:trust ensures len(parts) <= len(s)

//ai:spec bytes.ToLower(s) (t)
//ai:trust ensures len(s) >= 1 => len(t) >= 1

//ai:spec bytes.ToUpper(s) (t)
//ai:trust ensures len(s) >= 1 => len(t) >= 1

//ai:spec bytes.Repeat(s, count) (t)
//ai:check requires count >= 0
//ai:trust ensures count >= 1 => len(t) >= len(s)
//ai:trust ensures len(s) >= 1 => len(t) >= count
//ai:trust ensures len(s) == 1 => len(t) == count

//ai:spec (*bytes.Reader).Read(r, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*bytes.Reader).Len(r) (n)
//ai:trust ensures n >= 0

//ai:spec bytes.Equal(a, b) (ok)
//ai:trust ensures ok => len(a) == len(b)

//ai:spec (*bytes.Buffer).Len(b) (n)
//ai:trust ensures n >= 0

//ai:spec (*bytes.Buffer).Grow(b, n)
//ai:check requires n >= 0

//ai:spec (*bytes.Buffer).Next(b, n) (p)
//ai:check requires n >= 0
//ai:trust ensures len(p) <= n

//ai:spec (*bytes.Buffer).Read(b, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*bytes.Buffer).Write(b, p) (n, err)
//ai:trust ensures n == len(p)

//ai:spec (*bytes.Buffer).WriteString(b, p) (n, err)
//ai:trust ensures n == len(p)

//ai:spec (*bytes.Buffer).ReadBytes(b, delim) (line, err)
//ai:trust ensures err == nil => len(line) >= 1

//ai:spec (*bytes.Buffer).ReadString(b, delim) (line, err)
//ai:trust ensures err == nil => len(line) >= 1
