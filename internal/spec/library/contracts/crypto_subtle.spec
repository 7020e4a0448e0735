package crypto/subtle

//ai:spec subtle.ConstantTimeCompare(x, y) (eq)
//ai:trust ensures 0 <= eq && eq <= 1
//ai:trust ensures eq == 1 => len(x) == len(y)

//ai:spec subtle.XORBytes(dst, x, y) (n)
//ai:trust ensures n == min(len(x), len(y)) && n <= len(dst)
