// Arithmetic and random numbers.

package cmp

func Compare (x, y) (c)
	ensures -1 <= c && c <= 1

package math math/cmplx math/bits

func *
	pure

package math

func Abs Ceil Floor Round Sqrt Trunc Max Min IsNaN IsInf Inf NaN Signbit Copysign Mod Modf Frexp Ldexp Pow10 RoundToEven
func Float64bits Float64frombits Float32bits Float32frombits
	pure; native

package math/bits

func Len (x) (n)
	ensures 0 <= n && n <= 64
	ensures x != 0 => n >= 1
	pure; native

func LeadingZeros TrailingZeros (x) (n)
	ensures 0 <= n && n <= 64
	ensures x != 0 => n <= 63
	pure

func OnesCount (x) (n)
	ensures 0 <= n && n <= 64
	pure; native

func Len8 (x) (n)
	ensures 0 <= n && n <= 8
	ensures x != 0 => n >= 1
	pure; native

func LeadingZeros8 TrailingZeros8 (x) (n)
	ensures 0 <= n && n <= 8
	ensures x != 0 => n <= 7
	pure; native

func OnesCount8 (x) (n)
	ensures 0 <= n && n <= 8
	pure; native

func Len16 (x) (n)
	ensures 0 <= n && n <= 16
	ensures x != 0 => n >= 1
	pure; native

func LeadingZeros16 TrailingZeros16 (x) (n)
	ensures 0 <= n && n <= 16
	ensures x != 0 => n <= 15
	pure; native

func OnesCount16 (x) (n)
	ensures 0 <= n && n <= 16
	pure; native

func Len32 (x) (n)
	ensures 0 <= n && n <= 32
	ensures x != 0 => n >= 1
	pure; native

func LeadingZeros32 TrailingZeros32 (x) (n)
	ensures 0 <= n && n <= 32
	ensures x != 0 => n <= 31
	pure; native

func OnesCount32 (x) (n)
	ensures 0 <= n && n <= 32
	pure; native

func Len64 (x) (n)
	ensures 0 <= n && n <= 64
	ensures x != 0 => n >= 1
	pure; native

func LeadingZeros64 TrailingZeros64 (x) (n)
	ensures 0 <= n && n <= 64
	ensures x != 0 => n <= 63
	pure; native

func OnesCount64 (x) (n)
	ensures 0 <= n && n <= 64
	pure; native

func Reverse8 Reverse16 Reverse32 Reverse64 ReverseBytes16 ReverseBytes32 ReverseBytes64
func RotateLeft8 RotateLeft16 RotateLeft32 RotateLeft64 Mul32 Mul64
	pure; native

func Add Sub (x, y, carry) (z, carryOut)
	ensures carry <= 1 => carryOut <= 1
	pure

func Add32 Add64 Sub32 Sub64 (x, y, carry) (z, carryOut)
	ensures carry <= 1 => carryOut <= 1
	pure; native

func Div Div32 Div64 (hi, lo, y) (quo, rem)
	requires hi < y
	ensures rem < y
	pure

func Rem Rem32 Rem64 (hi, lo, y) (rem)
	requires y != 0
	ensures rem < y
	pure

package math/big

func *.Cmp* *.Sign* *.IsInt* *.IsUint*
	pure

func Int.BitLen (x) (n)
	ensures n >= 0
	pure

func Int.Sign (x) (s)
func Int.Cmp (x, y) (s)
	ensures -1 <= s && s <= 1
	pure

func Int.Bit (x, i) (bit)
	needs i >= 0
	ensures bit <= 1

func Int.SetBit (z, x, i, bit) (same)
	needs i >= 0 && bit <= 1
	ensures same != nil

func Int.ProbablyPrime (x, n) (ok)
	needs n >= 0

func Int.Text (x, base) (s)
	needs x == nil || 2 <= base && base <= 62
	ensures len(s) >= 1

func Int.SetString (z, s, base) (same, ok)
	also ok => same != nil
	nil same "returns nil for text that is no number"

func Rat.SetString Float.SetString (z, s) (same, ok)
	also ok => same != nil
	nil same "returns nil for text that is no number"

func Int.ModInverse Int.ModSqrt
	nil "returns nil when there is no solution"

func Int.Append (x, buf, base) (out)
	needs x == nil || 2 <= base && base <= 62
	ensures len(out) > len(buf)

func NewRat (a, b) (r)
func Rat.SetFrac64 (z, a, b) (r)
	needs b != 0
	ensures r != nil

func Int.FillBytes (x, buf) (out)
	needs x.BitLen() <= 8*len(buf)
	ensures len(out) == len(buf)

// A Rand may draw from a user's Source, so only the functions have a known effect.
package math/rand math/rand/v2

func Float32 Float64 ExpFloat64 NormFloat64 Uint32 Uint64
	writes nothing

func Int () (v)
	ensures v >= 0
	writes nothing

func Rand.Int (r) (v)
	ensures v >= 0

func Perm (n) (p)
	requires n >= 0
	ensures len(p) == n
	ensures for _, i := range p { 0 <= i && i < n }
	writes nothing

func Rand.Perm (r, n) (p)
	requires n >= 0
	ensures len(p) == n
	ensures for _, i := range p { 0 <= i && i < n }

func Shuffle (n, swap)
	requires n >= 0
	writes nothing; passes swap below n

func Rand.Shuffle (r, n, swap)
	requires n >= 0
	passes swap below n

package math/rand

func Int31 Int63 () (v)
	ensures v >= 0
	writes nothing

func Rand.Int31 Rand.Int63 Source.Int63 (r) (v)
	ensures v >= 0

func Intn Int31n Int63n (n) (v)
	requires n >= 1
	ensures 0 <= v && v < n
	writes nothing

func Rand.Intn Rand.Int31n Rand.Int63n (r, n) (v)
	requires n >= 1
	ensures 0 <= v && v < n

package math/rand/v2

func Int32 Int64 () (v)
	ensures v >= 0
	writes nothing

func Rand.Int32 Rand.Int64 (r) (v)
	ensures v >= 0

func N IntN Int32N Int64N UintN Uint32N Uint64N (n) (v)
	requires n >= 1
	ensures 0 <= v && v < n
	writes nothing

func Rand.IntN Rand.Int32N Rand.Int64N Rand.UintN Rand.Uint32N Rand.Uint64N (r, n) (v)
	requires n >= 1
	ensures 0 <= v && v < n

package image/color

func Color.RGBA (c) (r, g, b, a)
	ensures r <= 0xFFFF && g <= 0xFFFF && b <= 0xFFFF && a <= 0xFFFF
