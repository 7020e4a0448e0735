package encoding/base32

//ai:spec (*base32.Encoding).EncodedLen(enc, n) (m)
//ai:trust ensures 0 <= n && n <= 1<<27 => n <= m

//ai:spec (*base32.Encoding).DecodedLen(enc, n) (m)
//ai:trust ensures n >= 0 => 0 <= m && m <= n

//ai:spec (*base32.Encoding).EncodeToString(enc, src) (s)
//ai:trust ensures len(s) >= len(src)

//ai:spec (*base32.Encoding).Decode(enc, dst, src) (n, err)
//ai:trust ensures 0 <= n && n <= len(dst) && n <= len(src)

//ai:spec (*base32.Encoding).DecodeString(enc, s) (b, err)
//ai:trust ensures len(b) <= len(s)
