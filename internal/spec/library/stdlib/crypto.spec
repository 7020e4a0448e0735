// Hashes and ciphers.

package hash

func Hash.Size (h) (n)
	ensures n >= 0
	ensures n == h.Size()

func Hash.BlockSize (h) (n)
	ensures n == h.BlockSize()

func Hash.Sum (h, b) (out)
	ensures len(out) >= len(b)
	ensures len(out)-h.Size() == len(b)

package crypto/md5

func New () (h)
	ensures h != nil
	writes nothing; has Size() 16; has BlockSize() 64

package crypto/sha1

func New () (h)
	ensures h != nil
	writes nothing; has Size() 20; has BlockSize() 64

package crypto/sha256

func Sum256
	writes nothing; native

func New () (h)
	ensures h != nil
	writes nothing; has Size() 32; has BlockSize() 64

func New224 () (h)
	ensures h != nil
	writes nothing; has Size() 28; has BlockSize() 64

package crypto/sha512

func New () (h)
	ensures h != nil
	writes nothing; has Size() 64; has BlockSize() 128

func New384 () (h)
	ensures h != nil
	writes nothing; has Size() 48; has BlockSize() 128

func New512_224 () (h)
	ensures h != nil
	writes nothing; has Size() 28; has BlockSize() 128

func New512_256 () (h)
	ensures h != nil
	writes nothing; has Size() 32; has BlockSize() 128

package hash/adler32

func New () (h)
	ensures h != nil
	writes nothing; has Size() 4; has BlockSize() 4

package hash/crc32

func ChecksumIEEE
	writes nothing; native

func NewIEEE () (h)
	ensures h != nil
	writes nothing; has Size() 4; has BlockSize() 1

package hash/fnv

func New32 New32a () (h)
	ensures h != nil
	writes nothing; has Size() 4; has BlockSize() 1

func New64 New64a () (h)
	ensures h != nil
	writes nothing; has Size() 8; has BlockSize() 1

func New128 New128a () (h)
	ensures h != nil
	writes nothing; has Size() 16; has BlockSize() 1

package crypto/md5 crypto/sha1

func Sum
	writes nothing; native

package crypto/sha256 crypto/sha512

func Sum*
	writes nothing

package hash/adler32 hash/crc32 hash/crc64

func Checksum*
	writes nothing

package crypto/hmac

func New (newHash, key) (mac)
	ensures mac != nil
	has Size() like newHash; has BlockSize() like newHash

func Equal (a, b) (ok)
	ensures ok => len(a) == len(b)
	writes nothing

package crypto/aes

func NewCipher (key) (b, err)
	ensures err == nil => b != nil && len(key) >= 16
	writes nothing; has BlockSize() 16

package crypto/des

func NewCipher NewTripleDESCipher (key) (b, err)
	ensures err == nil => b != nil && len(key) >= 8
	writes nothing; has BlockSize() 8

package crypto/cipher

func Block.BlockSize BlockMode.BlockSize (b) (n)
	ensures n >= 1
	ensures n == b.BlockSize()

func Block.Encrypt Block.Decrypt (b, dst, src)
	needs len(dst) >= b.BlockSize() && len(src) >= b.BlockSize()

func NewCBCEncrypter NewCBCDecrypter (b, iv) (mode)
	needs len(iv) == b.BlockSize()
	ensures mode != nil
	has BlockSize() like b

func NewCTR NewOFB NewCFBEncrypter NewCFBDecrypter (b, iv) (stream)
	needs len(iv) == b.BlockSize()
	ensures stream != nil

func BlockMode.CryptBlocks (mode, dst, src)
	needs len(src)%mode.BlockSize() == 0 && len(dst) >= len(src)

func Stream.XORKeyStream (stream, dst, src)
	needs len(dst) >= len(src)

func NewGCM (b) (aead, err)
	ensures err == nil => aead != nil
	has NonceSize() 12; has Overhead() 16

func AEAD.NonceSize (aead) (n)
	ensures n >= 0
	ensures n == aead.NonceSize()

func AEAD.Overhead (aead) (n)
	ensures n >= 0
	ensures n == aead.Overhead()

func AEAD.Seal (aead, dst, nonce, plain, extra) (out)
	needs len(nonce) == aead.NonceSize()
	ensures len(out) >= len(dst)
	ensures len(out)-len(dst)-aead.Overhead() == len(plain)

func AEAD.Open (aead, dst, nonce, sealed, extra) (out, err)
	needs len(nonce) == aead.NonceSize()
	ensures err == nil => len(out) >= len(dst)
	ensures err == nil => len(out)-len(dst) == len(sealed)-aead.Overhead()

package crypto/rc4

func Cipher.XORKeyStream (c, dst, src)
	needs len(dst) >= len(src)

package crypto/ed25519

func NewKeyFromSeed (seed) (key)
	needs len(seed) == 32
	ensures len(key) == 64

func Sign (key, message) (signature)
	needs len(key) == 64
	ensures len(signature) == 64

func Verify (key, message, signature) (ok)
	needs len(key) == 32

package crypto/rand

var Reader
	not nil

func Read (p) (n, err)
	ensures 0 <= n && n <= len(p)
	ensures err == nil => n == len(p)

package crypto/subtle

func ConstantTimeCompare (x, y) (eq)
	ensures 0 <= eq && eq <= 1
	ensures eq == 1 => len(x) == len(y)

func ConstantTimeByteEq ConstantTimeEq (x, y) (eq)
	ensures 0 <= eq && eq <= 1

func ConstantTimeCopy (v, x, y)
	needs len(x) == len(y)

func XORBytes (dst, x, y) (n)
	needs len(dst) >= len(x) || len(dst) >= len(y)
	ensures n == min(len(x), len(y)) && n <= len(dst)
	writes dst
