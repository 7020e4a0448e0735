package library

// What follows from the way in which a pattern, a hash, a cipher or an encoding was made.

import (
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"crypto/hmac"
	"crypto/md5"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/csv"
	"encoding/hex"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"
)

var (
	setting  = regexp.MustCompile(`(?s)(.+)(=)?(\d*)`)
	replaced = regexp.MustCompile(`()()`)
)

func Groups(s string) string {
	if m := setting.FindStringSubmatch(s); len(m) > 0 {
		_, _, _ = m[3], m[1][0], s[0] // proved
		return m[2][:1]               // proved, fails: it is optional
	}
	return ""
}

func TooManyGroups(s string, i uint8) string {
	if m := setting.FindStringSubmatch(s); m != nil && i <= 4 {
		return m[i] // fails
	}
	return ""
}

func Offsets(s string) string {
	at := setting.FindStringSubmatchIndex(s)
	if at == nil {
		return ""
	}
	_ = s[at[2]:at[3]] // proved
	_ = s[at[3]-1]     // proved
	_ = s[at[6]:at[1]] // proved
	if at[4] >= 0 {    // proved
		_ = s[at[4]:at[5]] // proved
	}
	return s[at[4]:] // fails, proved
}

func AllGroups(s string, i uint8) (all string) {
	for _, m := range setting.FindAllStringSubmatch(s, -1) {
		if all += m[3]; i <= 4 { // proved
			all += m[i] // fails
		}
	}
	return all
}

func Replaced(s string) string {
	replaced.UnmarshalText([]byte(s))
	if m := replaced.FindStringSubmatch(s); m != nil {
		return m[2] // fails
	}
	return ""
}

func Widths(n int, s string) string {
	_ = fmt.Sprintf("%02x:%3s", n, s)[:6] // proved
	return fmt.Sprintf("%d%s", n, s)[:2]  // fails
}

func Digests(key []byte, old bool) byte {
	_ = hmac.New(sha256.New, key).Sum(nil)[31] // proved
	h := sha256.New()
	_ = h.Sum(key)[len(key)+h.Size()-1] // proved
	if old {
		h = md5.New()
	}
	return h.Sum(nil)[31] // fails
}

func Blocks(data []byte) {
	block, err := aes.NewCipher(make([]byte, 16))
	if err != nil {
		return
	}
	if n := block.BlockSize(); len(data) >= n && len(data)%16 == 0 {
		mode := cipher.NewCBCDecrypter(block, data[:n]) // proved
		mode.CryptBlocks(data, data)                    // proved
	}
	if len(data) >= 8 {
		block.Encrypt(data, data) // fails
	}
}

func Encode(src []byte) {
	dst := make([]byte, base64.StdEncoding.EncodedLen(len(src)))   // proved
	base64.StdEncoding.Encode(dst, src)                            // proved
	dst = make([]byte, base64.RawStdEncoding.EncodedLen(len(src))) // proved
	base64.RawStdEncoding.Encode(dst, src)                         // proved
	base64.StdEncoding.Encode(dst, src)                            // fails
}

func DecodeText(src []byte) byte {
	dst := make([]byte, base64.StdEncoding.DecodedLen(len(src))) // proved
	n, _ := base64.StdEncoding.Decode(dst, src)                  // proved
	_ = dst[:n]                                                  // proved
	dst = make([]byte, hex.DecodedLen(len(src)))                 // proved
	hex.Decode(dst, src)                                         // proved
	if len(src) > 3 {
		hex.Decode(nil, src) // open: it returns for malformed text
		return src[4]        // fails
	}
	return 0
}

func Varints(order binary.ByteOrder, n uint32, buf []byte) {
	var small [binary.MaxVarintLen32]byte
	binary.PutUvarint(small[:], uint64(n)) // proved
	if len(buf) >= 4 {
		order.PutUint32(buf, n) // proved
	}
	binary.PutUvarint(small[:4], uint64(n)) // fails
}

func Truncate(b *bytes.Buffer, n int) {
	if b.Len() > 0 {
		b.Truncate(b.Len() - 1) // todo
	}
	b.Truncate(n) // open
}

func Records(text string) string {
	r := csv.NewReader(strings.NewReader(text))
	r.FieldsPerRecord = 1
	if record, err := r.Read(); err == nil {
		return record[r.FieldsPerRecord-1] // proved
	}
	r.FieldsPerRecord = -1
	if record, err := r.Read(); err == nil {
		return record[0] + record[2] // proved, open
	}
	return ""
}

func AllRecords(r *csv.Reader) (all string) {
	r.FieldsPerRecord = 2
	records, _ := r.ReadAll()
	for _, record := range records {
		all += record[1] // proved
	}
	return all + records[0][0] // open, proved
}

func Arguments() string {
	_ = os.Args[1:]    // proved
	return os.Args[99] // fails
}

type Job struct{ Args []int }

func (j *Job) Harmless() int {
	if len(j.Args) == 0 {
		return 0
	}
	_, _ = os.Getpid(), time.Now()
	slices.SortFunc(j.Args, func(a, b int) int { return a - b })
	first := j.Args[0] // proved
	slices.IndexFunc(j.Args, func(int) bool { j.Args = nil; return true })
	return first + j.Args[0] // fails
}

func VarintsInARow(buf []byte, x uint64, y int32) []byte {
	var small [binary.MaxVarintLen32]byte
	binary.PutVarint(small[:], int64(y)) // proved
	n := binary.PutUvarint(buf, x)       // fails
	n += binary.PutVarint(buf[n:], -99)  // fails, proved
	n += binary.PutUvarint(buf[n:], x)   // fails, proved
	return buf[:n]                       // proved
}
