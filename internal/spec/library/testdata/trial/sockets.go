package main

// This file draws sockets that the trial makes for itself, each with a message waiting.

import (
	"io"
	"log"
	"net"
	"sync"
	"time"
)

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}

var (
	udpSocket = sync.OnceValue(func() *net.UDPConn {
		return must(net.ListenUDP("udp", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)}))
	})
	unixSocket = sync.OnceValue(func() *net.UnixConn {
		return must(net.ListenUnixgram("unixgram", &net.UnixAddr{Name: "socket", Net: "unixgram"}))
	})
	tcpEnds = sync.OnceValues(func() (near, far *net.TCPConn) {
		listener := must(net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1)}))
		defer listener.Close()
		near = must(net.DialTCP("tcp", nil, listener.Addr().(*net.TCPAddr)))
		far = must(listener.AcceptTCP())
		go io.Copy(io.Discard, far)
		return near, far
	})
)

func drawSocket(t *trial, p any) bool {
	switch p := p.(type) {
	case **net.UDPConn:
		*p = withMessage(t, udpSocket())
	case **net.UnixConn:
		*p = withMessage(t, unixSocket())
	case *net.PacketConn:
		*p = withMessage(t, pick[net.PacketConn](t, udpSocket(), unixSocket()))
	case **net.Dialer:
		*p = new(net.Dialer)
	case *net.Listener:
		t.costly = true
		l := must(net.Listen("tcp", "127.0.0.1:0"))
		must(net.Dial("tcp", l.Addr().String())).Close()
		time.AfterFunc(time.Second, func() { l.Close() })
		*p = l
	default:
		return false
	}
	return true
}

// withMessage makes a socket send to itself.
func withMessage[C net.PacketConn](t *trial, c C) C {
	c.SetDeadline(time.Now().Add(time.Second))
	must(c.WriteTo(t.bytes(), c.LocalAddr()))
	return c
}

var server = sync.OnceValue(func() net.Listener { return must(net.Listen("tcp", "127.0.0.1:0")) })

// ownAddress returns that of the trial's own listener, or a malformed one.
func (t *trial) ownAddress() string {
	t.costly = true
	return pick(t, server().Addr().String(), server().Addr().String(), "no port")
}

func (t *trial) stream() *net.TCPConn {
	near, far := tcpEnds()
	must(far.Write([]byte("ab")))
	return near
}
