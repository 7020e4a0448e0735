package encoding/hex

//ai:spec hex.EncodedLen(n) (m)
//ai:trust ensures m == 2*n

//ai:spec hex.DecodedLen(n) (m)
//ai:trust ensures m == n/2

//ai:spec hex.Encode(dst, src) (n)
//ai:check requires len(src) <= len(dst)-len(src)
//ai:trust ensures n-len(src) == len(src) && 0 <= n && n <= len(dst)

//ai:spec hex.EncodeToString(src) (s)
//ai:trust ensures len(s)-len(src) == len(src)

//ai:spec hex.AppendEncode(dst, src) (out)
//ai:trust ensures len(out)-len(dst)-len(src) == len(src)

//ai:spec hex.Decode(dst, src) (n, err)
//ai:trust ensures 0 <= n && n <= len(dst) && n <= len(src)-n
//ai:trust ensures err == nil => n == len(src)-n

//ai:spec hex.DecodeString(s) (b, err)
//ai:trust ensures len(b) <= len(s)-len(b)
//ai:trust ensures err == nil => len(b) == len(s)-len(b)
