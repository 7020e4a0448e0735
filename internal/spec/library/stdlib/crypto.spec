// Hashes and ciphers.

package hash

func Hash.Size (h) (n)
	ensures n >= 0

func Hash.Sum (h, b) (out)
	ensures len(out) >= len(b)

package crypto/rand

func Read (p) (n, err)
	ensures 0 <= n && n <= len(p)
	ensures err == nil => n == len(p)

package crypto/subtle

func ConstantTimeCompare (x, y) (eq)
	ensures 0 <= eq && eq <= 1
	ensures eq == 1 => len(x) == len(y)

func XORBytes (dst, x, y) (n)
	ensures n == min(len(x), len(y)) && n <= len(dst)
