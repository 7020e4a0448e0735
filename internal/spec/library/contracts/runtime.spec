package runtime

//ai:spec runtime.Goexit()
//ai:trust ensures false

//ai:spec runtime.Callers(skip, p) (n)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec runtime.Stack(p, all) (n)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec runtime.NumCPU() (n)
//ai:trust ensures n >= 1

//ai:spec runtime.GOMAXPROCS(n) (previous)
//ai:trust ensures previous >= 1
