package syscall

//ai:spec syscall.Exit(code)
//ai:trust ensures false

//ai:spec syscall.Read(fd, p) (n, err)
//ai:trust ensures err == nil => 0 <= n && n <= len(p)

//ai:spec syscall.Write(fd, p) (n, err)
//ai:trust ensures err == nil => 0 <= n && n <= len(p)

//ai:spec syscall.Pread(fd, p, off) (n, err)
//ai:trust ensures err == nil => 0 <= n && n <= len(p)

//ai:spec syscall.Pwrite(fd, p, off) (n, err)
//ai:trust ensures err == nil => 0 <= n && n <= len(p)
