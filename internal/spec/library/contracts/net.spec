package net

//ai:spec (net.Conn).Read(c, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (net.Conn).Write(c, p) (n, err)
//ai:trust ensures 0 <= n && n <= len(p)

//ai:spec (net.IP).To4(ip) (ip4)
//ai:trust ensures ip4 == nil || len(ip4) == 4

//ai:spec (net.IP).To16(ip) (ip16)
//ai:trust ensures ip16 == nil || len(ip16) == 16

//ai:spec net.ParseIP(s) (ip)
//ai:trust ensures ip == nil || len(ip) == 16
