package slices

//ai:spec slices.Index(s, what) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec slices.IndexFunc(s, what) (i)
//ai:trust ensures -1 <= i && i < len(s)

//ai:spec slices.Contains(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec slices.ContainsFunc(s, what) (ok)
//ai:trust ensures ok => len(s) >= 1

//ai:spec slices.BinarySearch(s, target) (i, found)
//ai:trust ensures 0 <= i && i <= len(s)
//ai:trust ensures found => i < len(s)

//ai:spec slices.BinarySearchFunc(s, target, compare) (i, found)
//ai:trust ensures 0 <= i && i <= len(s)
//ai:trust ensures found => i < len(s)

//ai:spec slices.Equal(a, b) (ok)
//ai:trust ensures ok => len(a) == len(b)

//ai:spec slices.EqualFunc(a, b, eq) (ok)
//ai:trust ensures ok => len(a) == len(b)

//ai:spec slices.Clone(s) (t)
//ai:trust ensures len(t) == len(s)

//ai:spec slices.Clip(s) (t)
//ai:trust ensures len(t) == len(s) && cap(t) == len(s)

//ai:spec slices.Grow(s, n) (t)
//ai:check requires n >= 0
//ai:trust ensures len(t) == len(s) && cap(t)-len(s) >= n

//ai:spec slices.Insert(s, i, v) (t)
//ai:check requires 0 <= i && i <= len(s)
//ai:trust ensures len(t)-len(v) == len(s)

//ai:spec slices.Delete(s, i, j) (t)
//ai:check requires 0 <= i && i <= j && j <= len(s)
//ai:trust ensures len(t) == len(s)-(j-i)

//ai:spec slices.Replace(s, i, j, v) (t)
//ai:check requires 0 <= i && i <= j && j <= len(s)
//ai:trust ensures len(t)-len(v) == len(s)-(j-i)

//ai:spec slices.DeleteFunc(s, del) (t)
//ai:trust ensures len(t) <= len(s)

//ai:spec slices.Compact(s) (t)
//ai:trust ensures len(t) <= len(s)
//ai:trust ensures len(s) >= 1 => len(t) >= 1

//ai:spec slices.CompactFunc(s, eq) (t)
//ai:trust ensures len(t) <= len(s)
//ai:trust ensures len(s) >= 1 => len(t) >= 1

//ai:spec slices.Min(s) (e)
//ai:check requires len(s) >= 1

//ai:spec slices.Max(s) (e)
//ai:check requires len(s) >= 1

//ai:spec slices.MinFunc(s, compare) (e)
//ai:check requires len(s) >= 1

//ai:spec slices.MaxFunc(s, compare) (e)
//ai:check requires len(s) >= 1

//ai:spec slices.Repeat(s, count) (t)
//ai:check requires count >= 0
//ai:trust ensures count >= 1 => len(t) >= len(s)
//ai:trust ensures len(s) == 1 => len(t) == count

//ai:spec slices.Chunk(s, n) (seq)
//ai:check requires n >= 1
