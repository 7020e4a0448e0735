package math/rand

//ai:spec rand.Int() (v)
//ai:trust ensures v >= 0

//ai:spec rand.Int31() (v)
//ai:trust ensures v >= 0

//ai:spec rand.Int63() (v)
//ai:trust ensures v >= 0

//ai:spec rand.Intn(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec rand.Int31n(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec rand.Int63n(n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec rand.Perm(n) (p)
//ai:check requires n >= 0
//ai:trust ensures len(p) == n

//ai:spec rand.Shuffle(n, swap)
//ai:check requires n >= 0

//ai:spec (*rand.Rand).Int(r) (v)
//ai:trust ensures v >= 0

//ai:spec (*rand.Rand).Int31(r) (v)
//ai:trust ensures v >= 0

//ai:spec (*rand.Rand).Int63(r) (v)
//ai:trust ensures v >= 0

//ai:spec (*rand.Rand).Intn(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec (*rand.Rand).Int31n(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec (*rand.Rand).Int63n(r, n) (v)
//ai:check requires n >= 1
//ai:trust ensures 0 <= v && v < n

//ai:spec (*rand.Rand).Perm(r, n) (p)
//ai:check requires n >= 0
//ai:trust ensures len(p) == n

//ai:spec (*rand.Rand).Shuffle(r, n, swap)
//ai:check requires n >= 0

//ai:spec (rand.Source).Int63(src) (v)
//ai:trust ensures v >= 0
