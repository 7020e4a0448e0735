package math/bits

//ai:spec bits.Len(x) (n)
//ai:trust ensures 0 <= n && n <= 64
//ai:trust ensures x != 0 => n >= 1

//ai:spec bits.LeadingZeros(x) (n)
//ai:trust ensures 0 <= n && n <= 64
//ai:trust ensures x != 0 => n <= 63

//ai:spec bits.TrailingZeros(x) (n)
//ai:trust ensures 0 <= n && n <= 64
//ai:trust ensures x != 0 => n <= 63

//ai:spec bits.OnesCount(x) (n)
//ai:trust ensures 0 <= n && n <= 64

//ai:spec bits.Len8(x) (n)
//ai:trust ensures 0 <= n && n <= 8
//ai:trust ensures x != 0 => n >= 1

//ai:spec bits.LeadingZeros8(x) (n)
//ai:trust ensures 0 <= n && n <= 8
//ai:trust ensures x != 0 => n <= 7

//ai:spec bits.TrailingZeros8(x) (n)
//ai:trust ensures 0 <= n && n <= 8
//ai:trust ensures x != 0 => n <= 7

//ai:spec bits.OnesCount8(x) (n)
//ai:trust ensures 0 <= n && n <= 8

//ai:spec bits.Len16(x) (n)
//ai:trust ensures 0 <= n && n <= 16
//ai:trust ensures x != 0 => n >= 1

//ai:spec bits.LeadingZeros16(x) (n)
//ai:trust ensures 0 <= n && n <= 16
//ai:trust ensures x != 0 => n <= 15

//ai:spec bits.TrailingZeros16(x) (n)
//ai:trust ensures 0 <= n && n <= 16
//ai:trust ensures x != 0 => n <= 15

//ai:spec bits.OnesCount16(x) (n)
//ai:trust ensures 0 <= n && n <= 16

//ai:spec bits.Len32(x) (n)
//ai:trust ensures 0 <= n && n <= 32
//ai:trust ensures x != 0 => n >= 1

//ai:spec bits.LeadingZeros32(x) (n)
//ai:trust ensures 0 <= n && n <= 32
//ai:trust ensures x != 0 => n <= 31

//ai:spec bits.TrailingZeros32(x) (n)
//ai:trust ensures 0 <= n && n <= 32
//ai:trust ensures x != 0 => n <= 31

//ai:spec bits.OnesCount32(x) (n)
//ai:trust ensures 0 <= n && n <= 32

//ai:spec bits.Len64(x) (n)
//ai:trust ensures 0 <= n && n <= 64
//ai:trust ensures x != 0 => n >= 1

//ai:spec bits.LeadingZeros64(x) (n)
//ai:trust ensures 0 <= n && n <= 64
//ai:trust ensures x != 0 => n <= 63

//ai:spec bits.TrailingZeros64(x) (n)
//ai:trust ensures 0 <= n && n <= 64
//ai:trust ensures x != 0 => n <= 63

//ai:spec bits.OnesCount64(x) (n)
//ai:trust ensures 0 <= n && n <= 64

//ai:spec bits.Add(x, y, carry) (z, carryOut)
//ai:trust ensures carry <= 1 => carryOut <= 1

//ai:spec bits.Sub(x, y, carry) (z, carryOut)
//ai:trust ensures carry <= 1 => carryOut <= 1

//ai:spec bits.Div(hi, lo, y) (quo, rem)
//ai:check requires hi < y
//ai:trust ensures rem < y

//ai:spec bits.Rem(hi, lo, y) (rem)
//ai:check requires y != 0
//ai:trust ensures rem < y

//ai:spec bits.Add32(x, y, carry) (z, carryOut)
//ai:trust ensures carry <= 1 => carryOut <= 1

//ai:spec bits.Sub32(x, y, carry) (z, carryOut)
//ai:trust ensures carry <= 1 => carryOut <= 1

//ai:spec bits.Div32(hi, lo, y) (quo, rem)
//ai:check requires hi < y
//ai:trust ensures rem < y

//ai:spec bits.Rem32(hi, lo, y) (rem)
//ai:check requires y != 0
//ai:trust ensures rem < y

//ai:spec bits.Add64(x, y, carry) (z, carryOut)
//ai:trust ensures carry <= 1 => carryOut <= 1

//ai:spec bits.Sub64(x, y, carry) (z, carryOut)
//ai:trust ensures carry <= 1 => carryOut <= 1

//ai:spec bits.Div64(hi, lo, y) (quo, rem)
//ai:check requires hi < y
//ai:trust ensures rem < y

//ai:spec bits.Rem64(hi, lo, y) (rem)
//ai:check requires y != 0
//ai:trust ensures rem < y
