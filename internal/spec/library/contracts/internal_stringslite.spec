package internal/stringslite

//ai:spec stringslite.Index(s, sub) (i)
//ai:trust ensures -1 <= i && i <= len(s)
//ai:trust ensures i >= 0 => i <= len(s)-len(sub)

//ai:spec stringslite.IndexByte(s, c) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec stringslite.HasPrefix(s, affix) (ok)
//ai:trust ensures ok => len(affix) <= len(s)

//ai:spec stringslite.HasSuffix(s, affix) (ok)
//ai:trust ensures ok => len(affix) <= len(s)

//ai:spec stringslite.Cut(s, sep) (before, after, found)
//ai:trust ensures len(before) <= len(s) && len(after) <= len(s)
//ai:trust ensures found => len(after) == len(s)-len(sep)-len(before)
//ai:trust ensures !found => len(before) == len(s) && len(after) == 0

//ai:spec stringslite.CutPrefix(s, affix) (rest, found)
//ai:trust ensures found => len(rest) == len(s)-len(affix)
//ai:trust ensures !found => len(rest) == len(s)

//ai:spec stringslite.CutSuffix(s, affix) (rest, found)
//ai:trust ensures found => len(rest) == len(s)-len(affix)
//ai:trust ensures !found => len(rest) == len(s)

//ai:spec stringslite.TrimPrefix(s, affix) (rest)
//ai:trust ensures len(s)-len(affix) <= len(rest) && len(rest) <= len(s)

//ai:spec stringslite.TrimSuffix(s, affix) (rest)
//ai:trust ensures len(s)-len(affix) <= len(rest) && len(rest) <= len(s)

//ai:spec stringslite.Clone(s) (t)
//ai:trust ensures len(t) == len(s)
