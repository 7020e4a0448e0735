package io

//ai:spec (io.Reader).Read(r, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (io.Writer).Write(w, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (io.StringWriter).WriteString(w, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (io.ReaderAt).ReadAt(r, p, off) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (io.WriterAt).WriteAt(w, p, off) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec io.ReadFull(r, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)
//ai:trust ensures err == nil => n == len(p)

//ai:spec io.ReadAtLeast(r, p, least) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)
//ai:trust ensures err == nil => n >= least

//ai:spec io.WriteString(w, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)
