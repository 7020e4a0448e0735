package crypto/rand

//ai:spec rand.Read(p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)
//ai:trust ensures err == nil => n == len(p)
