package main

// This file draws ciphers and their modes.

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/des"
	"crypto/md5"
	"crypto/rc4"
	"crypto/sha512"
	"crypto/tls"
	"hash"
)

var (
	aesBlock = must(aes.NewCipher(make([]byte, 16)))
	desBlock = must(des.NewCipher(make([]byte, 8)))
)

func drawCipher(t *trial, p any) bool {
	b := pick(t, aesBlock, desBlock)
	iv := make([]byte, b.BlockSize())
	switch p := p.(type) {
	case *cipher.Block:
		*p = b
	case *cipher.BlockMode:
		*p = pick(t, cipher.NewCBCEncrypter, cipher.NewCBCDecrypter)(b, iv)
	case *cipher.Stream:
		*p = pick(t, cipher.NewCTR, cipher.NewOFB, cipher.NewCFBEncrypter)(b, iv)
	case *cipher.AEAD:
		*p = must(cipher.NewGCMWithNonceSize(aesBlock, pick(t, 8, 12)))
	case **rc4.Cipher:
		*p = must(rc4.NewCipher(iv))
	case *func() hash.Hash:
		*p = pick(t, md5.New, sha512.New384)
	case **tls.Config:
		*p = new(tls.Config)
	default:
		return false
	}
	return true
}

// sealed returns a message that is often genuine.
func (t *trial) sealed(aead cipher.AEAD, nonce []byte) []byte {
	if len(nonce) != aead.NonceSize() || t.IntN(4) == 0 {
		return t.block()
	}
	return aead.Seal(nil, nonce, t.bytes(), nil)
}
