package os

//ai:spec os.Exit(code)
//ai:trust ensures false

//ai:spec (*os.File).Read(f, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*os.File).Write(f, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*os.File).WriteString(f, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*os.File).ReadAt(f, p, off) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (*os.File).WriteAt(f, p, off) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)
