package math/big

//ai:spec (*big.Int).BitLen(x) (n)
//ai:trust ensures n >= 0

//ai:spec (*big.Int).Sign(x) (s)
//ai:trust ensures -1 <= s && s <= 1

//ai:spec (*big.Int).Cmp(x, y) (c)
//ai:trust ensures -1 <= c && c <= 1

//ai:spec (*big.Int).FillBytes(x, buf) (out)
//ai:trust ensures len(out) == len(buf)
