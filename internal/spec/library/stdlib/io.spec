// Readers and writers.

package io

func Reader.Read (r, p) (n, err)
func ReaderAt.ReadAt (r, p, off) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func Writer.Write StringWriter.WriteString WriteString (w, p) (n, err)
func WriterAt.WriteAt (w, p, off) (n, err)
	ensures 0 <= n && n <= len(p)

func ReadFull (r, p) (n, err)
	ensures 0 <= n && n <= len(p)
	ensures err == nil => n == len(p)
	input

func ReadAtLeast (r, p, least) (n, err)
	ensures 0 <= n && n <= len(p)
	ensures err == nil => n >= least
	input

func CopyBuffer (dst, src, buf) (n, err)
	needs buf == nil || len(buf) >= 1

func PipeReader.Read SectionReader.Read LimitedReader.Read (r, p) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func ReadAll
	input
	short "returns only as many bytes as it is given"

func ByteReader.ReadByte RuneReader.ReadRune
	input

package bufio

func Reader.Peek (b, n) (p, err)
	ensures n >= 0 => len(p) <= n
	ensures err == nil => len(p) == n
	input

func Reader.Discard (b, n) (skipped, err)
	ensures skipped >= 0
	ensures n >= 0 => skipped <= n

func Reader.Read (b, p) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func Reader.ReadSlice Reader.ReadBytes Reader.ReadString (b, delim) (line, err)
	ensures err == nil => len(line) >= 1
	input

func Reader.ReadRune (b) (r, size, err)
	ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4
	input

func Reader.ReadByte Reader.ReadLine Scanner.Text Scanner.Bytes
	input

func Writer.Write Writer.WriteString (b, p) (n, err)
	ensures 0 <= n && n <= len(p)

func Reader.Buffered Writer.Buffered Writer.Available (b) (n)
	ensures n >= 0

package internal/saferio

func ReadData (r, n) (data, err)
func ReadDataAt (r, n, off) (data, err)
	also err == nil => uint64(len(data)) == n
	input

package io/fs io/ioutil

func ReadFile ReadDir
	input

package io/fs

func FS.Open (fsys, name) (file, err)
func Stat StatFS.Stat (fsys, name) (file, err)
func File.Stat DirEntry.Info (f) (file, err)
	ensures err == nil => file != nil

func File.Read (f, p) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

package io/ioutil

func ReadAll
	input

func WriteFile TempFile TempDir
	changes files

package log log/slog

func Default () (l)
	ensures l != nil

package log

func Fatal Fatalln Panic Panicln (v)
func Fatalf Panicf (format, v)
func Logger.Fatal Logger.Fatalln Logger.Panic Logger.Panicln (l, v)
func Logger.Fatalf Logger.Panicf (l, format, v)
	ensures false
