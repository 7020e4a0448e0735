package math/rand/v2

//ai:spec rand.Int() (v)
//ai:trust ensures v >= 0

//ai:spec rand.Int32() (v)
//ai:trust ensures v >= 0

//ai:spec rand.Int64() (v)
//ai:trust ensures v >= 0

//ai:spec rand.IntN(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec rand.Int32N(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec rand.Int64N(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec rand.UintN(n) (v)
//ai:check requires n >= 1
//ai:trust ensures v < n

//ai:spec rand.Uint32N(n) (v)
//ai:check requires n >= 1
//ai:trust ensures v < n

//ai:spec rand.Uint64N(n) (v)
//ai:check requires n >= 1
//ai:trust ensures v < n

//ai:spec rand.Perm(n) (p)
//ai:check requires n >= 0
//ai:trust ensures len(p) == n

//ai:spec rand.Shuffle(n, swap)
//ai:check requires n >= 0

//ai:spec (*rand.Rand).Int(r) (v)
//ai:trust ensures v >= 0

//ai:spec (*rand.Rand).Int32(r) (v)
//ai:trust ensures v >= 0

//ai:spec (*rand.Rand).Int64(r) (v)
//ai:trust ensures v >= 0

//ai:spec (*rand.Rand).IntN(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec (*rand.Rand).Int32N(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec (*rand.Rand).Int64N(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec (*rand.Rand).UintN(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures v < n

//ai:spec (*rand.Rand).Uint32N(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures v < n

//ai:spec (*rand.Rand).Uint64N(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures v < n

//ai:spec (*rand.Rand).Perm(r, n) (p)
//ai:check requires n >= 0
//ai:trust ensures len(p) == n

//ai:spec (*rand.Rand).Shuffle(r, n, swap)
//ai:check requires n >= 0

//ai:spec rand.N(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n
