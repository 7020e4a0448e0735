// Encodings of bytes and numbers.

package encoding/base32 encoding/base64

func Encoding.EncodedLen (enc, n) (m)
	ensures 0 <= n && n <= 1<<27 => n <= m

func Encoding.DecodedLen (enc, n) (m)
	ensures n >= 0 => 0 <= m && m <= n

func Encoding.EncodeToString (enc, src) (s)
	ensures len(s) >= len(src)
	writes nothing; native

func Encoding.Decode (enc, dst, src) (n, err)
	ensures 0 <= n && n <= len(dst) && n <= len(src)

func Encoding.DecodeString (enc, s) (b, err)
	ensures len(b) <= len(s)
	writes nothing; native
	short "returns only as many bytes as it is given"

package encoding/hex

func EncodedLen (n) (m)
	ensures m == 2*n

func DecodedLen (n) (m)
	ensures m == n/2

func Encode (dst, src) (n)
	requires len(src) <= len(dst)-len(src)
	ensures n-len(src) == len(src) && 0 <= n && n <= len(dst)

func EncodeToString (src) (s)
	ensures len(s)-len(src) == len(src)
	writes nothing; native

func AppendEncode (dst, src) (out)
	ensures len(out)-len(dst)-len(src) == len(src)

func Decode (dst, src) (n, err)
	ensures 0 <= n && n <= len(dst) && n <= len(src)-n
	ensures err == nil => n == len(src)-n

func DecodeString (s) (b, err)
	ensures len(b) <= len(s)-len(b)
	ensures err == nil => len(b) == len(s)-len(b)
	writes nothing; native; seeks whole
	short "returns only as many bytes as it is given"

package encoding/binary

func bigEndian.Uint16 littleEndian.Uint16 (order, b) (v)
func bigEndian.PutUint16 littleEndian.PutUint16 (order, b, v)
	requires len(b) >= 2

func bigEndian.AppendUint16 littleEndian.AppendUint16 (order, b, v) (out)
	ensures len(out)-2 == len(b)

func bigEndian.Uint32 littleEndian.Uint32 (order, b) (v)
func bigEndian.PutUint32 littleEndian.PutUint32 (order, b, v)
	requires len(b) >= 4

func bigEndian.AppendUint32 littleEndian.AppendUint32 (order, b, v) (out)
	ensures len(out)-4 == len(b)

func bigEndian.Uint64 littleEndian.Uint64 (order, b) (v)
func bigEndian.PutUint64 littleEndian.PutUint64 (order, b, v)
	requires len(b) >= 8

func bigEndian.AppendUint64 littleEndian.AppendUint64 (order, b, v) (out)
	ensures len(out)-8 == len(b)

func Uvarint Varint (buf) (v, n)
	ensures -11 <= n && n <= 10 && n <= len(buf) && -n <= len(buf)
	low n "returns a count of 0 or less for bad input"

func PutUvarint PutVarint (buf, v) (n)
	ensures 1 <= n && n <= 10 && n <= len(buf)

func AppendUvarint AppendVarint (buf, v) (out)
	ensures 1 <= len(out)-len(buf) && len(out)-len(buf) <= 10

package internal/byteorder

func BEUint16 LEUint16 (b) (v)
func BEPutUint16 LEPutUint16 (b, v)
	requires len(b) >= 2

func BEAppendUint16 LEAppendUint16 (b, v) (out)
	ensures len(out)-2 == len(b)

func BEUint32 LEUint32 (b) (v)
func BEPutUint32 LEPutUint32 (b, v)
	requires len(b) >= 4

func BEAppendUint32 LEAppendUint32 (b, v) (out)
	ensures len(out)-4 == len(b)

func BEUint64 LEUint64 (b) (v)
func BEPutUint64 LEPutUint64 (b, v)
	requires len(b) >= 8

func BEAppendUint64 LEAppendUint64 (b, v) (out)
	ensures len(out)-8 == len(b)
