package bufio

//ai:spec (*bufio.Reader).Peek(b, n) (p, err)
//ai:trust ensures n >= 0 => len(p) <= n
//ai:trust ensures err == nil => len(p) == n

//ai:spec (*bufio.Reader).Discard(b, n) (skipped, err)
//ai:trust ensures skipped >= 0
//ai:trust ensures n >= 0 => skipped <= n

//ai:spec (*bufio.Reader).Read(b, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*bufio.Writer).Write(b, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*bufio.Writer).WriteString(b, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*bufio.Reader).ReadSlice(b, delim) (line, err)
//ai:trust ensures err == nil => len(line) >= 1

//ai:spec (*bufio.Reader).ReadBytes(b, delim) (line, err)
//ai:trust ensures err == nil => len(line) >= 1

//ai:spec (*bufio.Reader).ReadString(b, delim) (line, err)
//ai:trust ensures err == nil => len(line) >= 1

//ai:spec (*bufio.Reader).ReadRune(b) (r, size, err)
//ai:trust ensures 0 <= r && r <= 0x10FFFF && 0 <= size && size <= 4

//ai:spec (*bufio.Reader).Buffered(b) (n)
//ai:trust ensures n >= 0

//ai:spec (*bufio.Writer).Buffered(b) (n)
//ai:trust ensures n >= 0

//ai:spec (*bufio.Writer).Available(b) (n)
//ai:trust ensures n >= 0
