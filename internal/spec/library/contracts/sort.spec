package sort

//ai:spec sort.Search(n, f) (i)
//ai:trust ensures i >= 0
//ai:trust ensures n >= 0 => i <= n

//ai:spec sort.Find(n, compare) (i, found)
//ai:trust ensures i >= 0
//ai:trust ensures n >= 0 => i <= n
//ai:trust ensures found => i < n

//ai:spec sort.SearchInts(s, x) (i)
//ai:trust ensures 0 <= i && i <= len(s)

//ai:spec sort.SearchStrings(s, x) (i)
//ai:trust ensures 0 <= i && i <= len(s)

//ai:spec sort.SearchFloat64s(s, x) (i)
//ai:trust ensures 0 <= i && i <= len(s)

//ai:spec (sort.Interface).Len(data) (n)
//ai:trust ensures n >= 0
