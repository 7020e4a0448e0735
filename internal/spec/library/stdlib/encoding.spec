// Encodings of bytes, numbers and records.

// EncodedLen(1) tells whether an encoding pads.
package encoding/base64

var StdEncoding URLEncoding
	not nil
	has EncodedLen(1) 4

var RawStdEncoding RawURLEncoding
	not nil
	has EncodedLen(1) 2

func NewEncoding (alphabet) (enc)
	needs len(alphabet) == 64
	ensures enc != nil
	writes nothing; has EncodedLen(1) 4

func Encoding.EncodedLen (enc, n) (m)
	ensures 0 <= n && n <= 1<<27 => n <= m
	ensures enc.EncodedLen(1) == 4 && 0 <= n && n <= int(^uint(0)>>4) => m == (n+2)/3*4
	ensures enc.EncodedLen(1) == 2 && 0 <= n && n <= int(^uint(0)>>4) => m == (n*4+2)/3
	writes nothing

func Encoding.DecodedLen (enc, n) (m)
	ensures n >= 0 => 0 <= m && m <= n
	ensures enc.EncodedLen(1) == 4 && n >= 0 => m == n/4*3
	ensures enc.EncodedLen(1) == 2 && 0 <= n && n <= int(^uint(0)>>4) => m == n*3/4
	writes nothing

func Encoding.Encode (enc, dst, src)
	needs enc.EncodedLen(1) == 4 && int64(len(dst)) >= (int64(len(src))+2)/3*4 || enc.EncodedLen(1) == 2 && 3*int64(len(dst)) >= 4*int64(len(src))
	writes dst

func Encoding.EncodeToString (enc, src) (s)
	ensures len(s) >= len(src)
	ensures 3*int64(len(s)) >= 4*int64(len(src))
	ensures enc.EncodedLen(1) == 4 => len(s) == (len(src)+2)/3*4
	writes nothing

// It needs less room for text that is padded, broken into lines or malformed.
func Encoding.Decode (enc, dst, src) (n, err)
	needs len(dst) >= len(src) || enc.EncodedLen(1) == 4 && len(dst) >= len(src)/4*3 || int64(len(dst)) >= int64(len(src))*3/4 || unknown
	ensures 0 <= n && n <= len(dst) && n <= len(src)
	writes dst

func Encoding.DecodeString (enc, s) (b, err)
	ensures len(b) <= len(s)
	writes nothing
	short "returns only as many bytes as it is given"

package encoding/base32

var StdEncoding HexEncoding
	not nil
	has EncodedLen(1) 8

func NewEncoding (alphabet) (enc)
	needs len(alphabet) == 32
	ensures enc != nil
	writes nothing; has EncodedLen(1) 8

func Encoding.EncodedLen (enc, n) (m)
	ensures 0 <= n && n <= 1<<27 => n <= m
	ensures enc.EncodedLen(1) == 8 && 0 <= n && n <= int(^uint(0)>>4) => m == (n+4)/5*8
	ensures enc.EncodedLen(1) == 2 && 0 <= n && n <= int(^uint(0)>>4) => m == (n*8+4)/5
	writes nothing

func Encoding.DecodedLen (enc, n) (m)
	ensures n >= 0 => 0 <= m && m <= n
	ensures enc.EncodedLen(1) == 8 && n >= 0 => m == n/8*5
	ensures enc.EncodedLen(1) == 2 && 0 <= n && n <= int(^uint(0)>>4) => m == n*5/8
	writes nothing

func Encoding.Encode (enc, dst, src)
	needs enc.EncodedLen(1) == 8 && int64(len(dst)) >= (int64(len(src))+4)/5*8 || enc.EncodedLen(1) == 2 && 5*int64(len(dst)) >= 8*int64(len(src))
	writes dst

func Encoding.EncodeToString (enc, src) (s)
	ensures len(s) >= len(src)
	ensures 5*int64(len(s)) >= 8*int64(len(src))
	ensures enc.EncodedLen(1) == 8 => len(s) == (len(src)+4)/5*8
	writes nothing

// It needs less room for text that is padded, broken into lines or malformed.
func Encoding.Decode (enc, dst, src) (n, err)
	needs len(dst) >= len(src) || enc.EncodedLen(1) == 8 && len(dst) >= len(src)/8*5 || int64(len(dst)) >= int64(len(src))*5/8 || unknown
	ensures 0 <= n && n <= len(dst) && n <= len(src)
	writes dst

func Encoding.DecodeString (enc, s) (b, err)
	ensures len(b) <= len(s)
	writes nothing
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

// It needs less room for text that is malformed.
func Decode (dst, src) (n, err)
	needs len(dst) >= len(src)/2 || unknown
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

func ByteOrder.Uint16 (order, b) (v)
func ByteOrder.PutUint16 (order, b, v)
	needs len(b) >= 2

func bigEndian.AppendUint16 littleEndian.AppendUint16 AppendByteOrder.AppendUint16 (order, b, v) (out)
	ensures len(out)-2 == len(b)

func bigEndian.Uint32 littleEndian.Uint32 (order, b) (v)
func bigEndian.PutUint32 littleEndian.PutUint32 (order, b, v)
	requires len(b) >= 4

func ByteOrder.Uint32 (order, b) (v)
func ByteOrder.PutUint32 (order, b, v)
	needs len(b) >= 4

func bigEndian.AppendUint32 littleEndian.AppendUint32 AppendByteOrder.AppendUint32 (order, b, v) (out)
	ensures len(out)-4 == len(b)

func bigEndian.Uint64 littleEndian.Uint64 (order, b) (v)
func bigEndian.PutUint64 littleEndian.PutUint64 (order, b, v)
	requires len(b) >= 8

func ByteOrder.Uint64 (order, b) (v)
func ByteOrder.PutUint64 (order, b, v)
	needs len(b) >= 8

func bigEndian.AppendUint64 littleEndian.AppendUint64 AppendByteOrder.AppendUint64 (order, b, v) (out)
	ensures len(out)-8 == len(b)

func Uvarint Varint (buf) (v, n)
	ensures -11 <= n && n <= 10 && n <= len(buf) && -n <= len(buf)
	low n "returns a count of 0 or less for bad input"

func PutUvarint (buf, v) (n)
	needs len(buf) >= 10 || len(buf) >= 1 && v>>(7*len(buf)) == 0
	ensures 1 <= n && n <= 10 && n <= len(buf)
	ensures v < 1<<35 => n <= 5

func PutVarint (buf, v) (n)
	needs len(buf) >= 10 || len(buf) >= 1 && -1 <= v>>(7*len(buf)-1) && v>>(7*len(buf)-1) <= 0
	ensures 1 <= n && n <= 10 && n <= len(buf)
	ensures -1<<34 <= v && v < 1<<34 => n <= 5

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

package encoding/csv

// A record is never empty: blank lines are skipped. The first sets FieldsPerRecord, if that is 0.
func Reader.Read (r) (record, err)
	ensures err == nil => len(record) >= 1
	ensures err == nil && r.FieldsPerRecord >= 0 => len(record) == r.FieldsPerRecord
	ensures old(r.FieldsPerRecord) != 0 => r.FieldsPerRecord == old(r.FieldsPerRecord)
	input
	short record "returns only the fields that there are"

func Reader.ReadAll (r) (records, err)
	ensures for _, record := range records { len(record) >= 1 }
	ensures r.FieldsPerRecord >= 0 => for _, record := range records { len(record) == r.FieldsPerRecord }
	ensures old(r.FieldsPerRecord) != 0 => r.FieldsPerRecord == old(r.FieldsPerRecord)
	input
	short "returns only the records that there are"
	pieces "returns only the fields that there are"

package encoding/json

func Marshal (v) (text, err)
func MarshalIndent (v, prefix, indent) (text, err)
	ensures err == nil => len(text) >= 1

func Valid
	writes nothing; native

func Unmarshal Decoder.Decode Decoder.Token
	input

package encoding/pem

func Decode (data) (block, rest)
	ensures len(rest) <= len(data)
	writes nothing
	nil block "returns nil when there is no block"
