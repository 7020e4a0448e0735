package main

// This file draws receivers, and implementations of interfaces.

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/base32"
	"encoding/base64"
	"encoding/binary"
	"encoding/csv"
	"go/token"
	"hash"
	"hash/crc32"
	"image/color"
	"io"
	"io/fs"
	"log"
	"math/big"
	"math/rand"
	rand2 "math/rand/v2"
	"net"
	"os"
	"reflect"
	"regexp"
	"sort"
	"strings"
	"sync"
	"testing/fstest"
	"testing/iotest"
	"text/tabwriter"
	"time"
)

// drawObject sets *p and reports true if it knows the type.
func drawObject(t *trial, p any) bool {
	switch p := p.(type) {
	case **strings.Builder:
		*p = new(strings.Builder)
	case **strings.Reader:
		*p = strings.NewReader(t.text())
		(*p).Seek(t.Int64N(5), io.SeekStart)
	case **bytes.Reader:
		*p = bytes.NewReader(t.bytes())
		(*p).Seek(t.Int64N(5), io.SeekStart)
	case **bytes.Buffer:
		*p = bytes.NewBuffer(t.bytes())
		(*p).Next(t.IntN(3))
	case **bufio.Reader:
		*p = bufio.NewReaderSize(t.reader(), 16)
		(*p).Peek(t.IntN(3))
	case **bufio.Writer:
		*p = bufio.NewWriterSize(t.writer(), 16)
		(*p).Write(t.bytes())
	case *io.Reader:
		*p = t.reader()
	case *io.RuneReader:
		*p = strings.NewReader(t.text())
	case *io.Writer:
		*p = t.writer()
	case *io.StringWriter:
		*p = pick[io.StringWriter](t, new(strings.Builder), bufio.NewWriterSize(t.writer(), 4), t.file())
	case *io.ReaderAt:
		*p = pick[io.ReaderAt](t, strings.NewReader(t.text()), io.NewSectionReader(t.file(), 1, 5), t.file())
	case *io.WriterAt:
		*p = pick[io.WriterAt](t, io.NewOffsetWriter(t.file(), 1), t.file())
	case **os.File:
		*p = t.file()
	case *net.Conn:
		*p = t.conn()
	case *net.IP:
		*p = pick(t, net.IP(t.bytes()), net.IPv4(1, 2, 3, 4), net.IP{1, 2, 3, 4}, net.IPv6loopback)
	case *hash.Hash:
		*p = pick[hash.Hash](t, sha256.New(), sha512.New384(), crc32.NewIEEE())
	case *color.Color:
		x, y, z, a := draw[uint8](t), draw[uint8](t), draw[uint8](t), draw[uint8](t)
		*p = pick[color.Color](t, color.RGBA{x, y, z, a}, color.NRGBA{x, y, z, a}, color.CMYK{x, y, z, a}, color.Gray16{draw[uint16](t)},
			color.NRGBA64{draw[uint16](t), 0, 0xFFFF, draw[uint16](t)}, color.NYCbCrA{color.YCbCr{x, y, z}, a}, color.YCbCr{x, y, z})
	case *sort.Interface:
		*p = sort.Reverse(make(sort.IntSlice, t.IntN(3)))
	case *rand.Source:
		*p = source()
	case **rand.Rand:
		*p = rand.New(source())
	case **rand2.Rand:
		*p = t.Rand
	case **big.Int:
		*p = new(big.Int).Lsh(big.NewInt(int64(t.bits())), t.UintN(3)*40)
	case **base64.Encoding:
		*p = pick(t, base64.StdEncoding, base64.RawURLEncoding, base64.StdEncoding.Strict())
	case **base32.Encoding:
		*p = pick(t, base32.StdEncoding, base32.HexEncoding.WithPadding(base32.NoPadding))
	case **regexp.Regexp:
		*p = pick(t, patterns...)
	case **log.Logger:
		*p = log.New(io.Discard, "", 0)
	case *time.Time:
		*p = time.Unix(int64(t.bits()), int64(t.bits())).In(time.FixedZone("", t.count()))
	case *reflect.Value:
		*p = t.value()
	case *reflect.Type:
		*p = t.value().Type()
	case *binary.ByteOrder:
		*p = pick[binary.ByteOrder](t, binary.BigEndian, binary.LittleEndian, binary.NativeEndian)
	case *binary.AppendByteOrder:
		*p = pick[binary.AppendByteOrder](t, binary.BigEndian, binary.LittleEndian, binary.NativeEndian)
	case **csv.Reader:
		*p = csv.NewReader(strings.NewReader(t.text() + "\n" + t.text()))
		(*p).FieldsPerRecord, (*p).LazyQuotes, (*p).ReuseRecord = t.IntN(4)-1, draw[bool](t), draw[bool](t)
	case **tabwriter.Writer:
		*p = new(tabwriter.Writer)
	case **big.Rat:
		*p = new(big.Rat)
	case **big.Float:
		*p = new(big.Float)
	case **token.FileSet:
		*p = token.NewFileSet()
	case *fs.FS:
		*p = files
	case *fs.StatFS:
		*p = files
	case *fs.DirEntry:
		*p = must(fs.ReadDir(files, "."))[0]
	case **time.Ticker:
		*p = time.NewTicker(time.Hour)
	case *fs.File:
		*p = t.file()
	case **io.SectionReader:
		*p = io.NewSectionReader(t.file(), t.Int64N(5), t.Int64N(9))
	case **io.LimitedReader:
		*p = &io.LimitedReader{R: t.reader(), N: t.Int64N(9) - 1}
	case **io.PipeReader:
		var w *io.PipeWriter
		*p, w = io.Pipe()
		go w.Write(t.bytes())
	default:
		return drawCipher(t, p) || drawSocket(t, p) || drawService(t, p)
	}
	return true
}

var files = fstest.MapFS{"a": {}}

var source = sync.OnceValue(func() rand.Source { return rand.NewSource(1) })

var patterns = []*regexp.Regexp{
	regexp.MustCompile(``), regexp.MustCompile(`a*`), regexp.MustCompile(`(a)|(?P<a>b)`),
	regexp.MustCompile(`^(.)(,)?`), regexp.MustCompile(`$`), regexp.MustCompile(`\pL+`),
}

func (t *trial) value() reflect.Value {
	return reflect.ValueOf(pick[any](t, t.text(), t.bytes(), [0]int{}, [3]int{}, map[int]int{}, struct{}{}, time.Time{}, strings.Cut, strings.Cut))
}

func (t *trial) reader() io.Reader {
	r := strings.NewReader(t.text())
	return pick(t, io.Reader(r), iotest.OneByteReader(r), iotest.HalfReader(r),
		iotest.ErrReader(io.ErrNoProgress), io.LimitReader(r, 2), base64.NewDecoder(base64.StdEncoding, r))
}

func (t *trial) writer() io.Writer {
	_, closed := io.Pipe()
	closed.Close()
	return pick[io.Writer](t, new(bytes.Buffer), io.Discard, closed, sha256.New(), iotest.TruncateWriter(io.Discard, 2))
}

func (t *trial) conn() net.Conn {
	near, far := net.Pipe()
	message := t.bytes()
	go func() {
		far.Write(message)
		far.Close()
	}()
	go io.Copy(io.Discard, io.LimitReader(far, 3))
	near.SetDeadline(time.Now().Add(100 * time.Microsecond))
	return near
}

// scratch returns an open file in the current directory, and a closed one.
var scratch = sync.OnceValue(func() (files [2]*os.File) {
	for i := range files {
		f, err := os.CreateTemp(".", "scratch")
		if err != nil {
			log.Fatal(err)
		}
		files[i] = f
	}
	files[1].Close()
	return files
})

func (t *trial) file() *os.File {
	open, closed := scratch()[0], scratch()[1]
	open.Truncate(t.Int64N(20))
	open.Seek(t.Int64N(5), io.SeekStart)
	return pick(t, open, open, open, closed)
}
