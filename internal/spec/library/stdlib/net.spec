// The network.

package net

func Conn.Read (c, p) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func Conn.Write (c, p) (n, err)
	ensures 0 <= n && n <= len(p)

func IP.To4 (ip) (ip4)
	ensures ip4 == nil || len(ip4) == 4
	short "returns nil for an address that is not IPv4"

func IP.To16 (ip) (ip16)
	ensures ip16 == nil || len(ip16) == 16
	short "returns nil for an invalid address"

func ParseIP (s) (ip)
	ensures ip == nil || len(ip) == 16
	writes nothing
	short "returns nil for an invalid address"

func Dial* Listen* Lookup* Resolve* File* Interface* Interface.* Dialer.Dial* ListenConfig.Listen* Resolver.*
	opens a socket

package net/http

func Get Head Post PostForm ListenAndServe* Serve ServeTLS Server.ListenAndServe* Server.Serve*
func Client.Do Client.Get Client.Head Client.Post Client.PostForm RoundTripper.RoundTrip Transport.RoundTrip Transport.NewClientConn
	opens a socket

// A large upload is kept in a temporary file.
func Request.ParseMultipartForm Request.FormFile Request.FormValue Request.PostFormValue
	input; changes files

package mime/multipart

func Reader.ReadForm
	input; changes files

func Form.RemoveAll
	changes files

package net/http/httptest

func New*Server Server.Start*
	opens a socket

package net/http/httputil

func NewSingleHostReverseProxy ReverseProxy.ServeHTTP
	opens a socket

package net/http/cgi

func Handler.ServeHTTP
	starts a process

package net/http/fcgi

func Serve
	opens a socket

package net/rpc net/rpc/jsonrpc net/smtp net/textproto log/syslog crypto/tls

func Dial*
	opens a socket

package net/smtp

func SendMail
	opens a socket

package log/syslog

func New NewLogger
	opens a socket

package crypto/tls

func Listen Dialer.Dial*
	opens a socket

// The driver, which registers itself out of the caller's sight, may do anything.
package database/sql

func Open OpenDB
	calls the system
