// The network.

package net

func Conn.Read (c, p) (n, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func Conn.Write (c, p) (n, err)
	ensures 0 <= n && n <= len(p)

// TCPConn, UDPConn and the rest have these methods of an embedded type.
func conn.Read (c, p) (n, err)
func PacketConn.ReadFrom UDPConn.ReadFrom UDPConn.ReadFromUDP UDPConn.ReadFromUDPAddrPort (c, p) (n, from, err)
func UnixConn.ReadFrom UnixConn.ReadFromUnix (c, p) (n, from, err)
	ensures 0 <= n && n <= len(p)
	input
	low n "can return 0"

func UDPConn.ReadMsgUDP UDPConn.ReadMsgUDPAddrPort (c, p, control) (n, controlLen, flags, from, err)
	ensures err == nil => 0 <= n && n <= len(p) && 0 <= controlLen && controlLen <= len(control)
	input
	low n "can return 0"

func conn.Write (c, p) (n, err)
	ensures err == nil => n == len(p)

func IPv4 (a, b, c, d) (ip)
	ensures len(ip) == 16
	writes nothing

func IPv4Mask (a, b, c, d) (mask)
	ensures len(mask) == 4
	writes nothing

func CIDRMask (ones, bits) (mask)
	ensures mask != nil => len(mask) == bits/8
	ensures 0 <= ones && ones <= bits && (bits == 32 || bits == 128) => len(mask) == bits/8
	writes nothing

func IPMask.Size (mask) (ones, bits)
	ensures 0 <= ones && ones <= bits && bits <= 8*len(mask)
	writes nothing

func ParseMAC (s) (address, err)
	ensures err == nil => len(address) >= 6
	writes nothing

func SplitHostPort JoinHostPort ParseCIDR IP.String IP.Equal IP.Is* IP.Mask IPNet.Contains HardwareAddr.String
	writes nothing

func IP.To4 (ip) (ip4)
	ensures ip4 == nil => len(ip4) == 0 && len(ip) != 4
	ensures ip4 != nil => len(ip4) == 4 && len(ip) >= 4
	writes nothing
	short "returns nil for an address that is not IPv4"

func IP.To16 (ip) (ip16)
	ensures ip16 == nil => len(ip16) == 0 && len(ip) != 4 && len(ip) != 16
	ensures ip16 != nil => len(ip16) == 16 && len(ip) >= 4
	writes nothing
	short "returns nil for an invalid address"

func ParseIP (s) (ip)
	ensures ip == nil => len(ip) == 0
	ensures ip != nil => len(ip) == 16
	writes nothing
	short "returns nil for an invalid address"

func Dial (network, address) (c, err)
func DialTimeout (network, address, timeout) (c, err)
func Dialer.Dial (d, network, address) (c, err)
func Dialer.DialContext (d, ctx, network, address) (c, err)
func ResolveTCPAddr ResolveUDPAddr (network, address) (c, err)
	ensures err == nil => c != nil
	opens a socket

func Listener.Accept (l) (c, err)
	ensures err == nil => c != nil

func Listener.Addr (l) (address)
	ensures address != nil

func Dial* Listen* Lookup* Resolve* File* Interface* Interface.* Dialer.Dial* ListenConfig.Listen* Resolver.*
	opens a socket

package net/http

var DefaultClient DefaultServeMux DefaultTransport
	not nil

func ListenAndServe* Serve ServeTLS Server.ListenAndServe* Server.Serve* RoundTripper.RoundTrip Transport.RoundTrip Transport.NewClientConn
func ClientConn.RoundTrip
	opens a socket

func Get Head (url) (response, err)
func Post (url, contentType, body) (response, err)
func PostForm (url, form) (response, err)
func Client.Do (c, request) (response, err)
func Client.Get Client.Head (c, url) (response, err)
func Client.Post (c, url, contentType, body) (response, err)
func Client.PostForm (c, url, form) (response, err)
	ensures err == nil => response != nil
	ensures err == nil => response.Body != nil
	input; opens a socket

func NewRequest (method, url, body) (request, err)
func NewRequestWithContext (ctx, method, url, body) (request, err)
	ensures err == nil => request != nil
	ensures err == nil => request.URL != nil && request.Header != nil

func Request.Cookie (request, name) (cookie, err)
	ensures err == nil => cookie != nil
	input

func ResponseWriter.Header (w) (header)
	ensures header != nil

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

package net/http/pprof

func Handler Index Profile Trace
	changes files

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

// A Writer connects again after an error.
func New NewLogger Writer.*
	opens a socket

package crypto/tls

func Listen Dialer.Dial*
	opens a socket

func Config.SetSessionTicketKeys (c, keys)
	needs len(keys) >= 1

// The driver, which registers itself out of the caller's sight, may do anything.
package database/sql

func Open OpenDB
	calls the system

func DB.Exec DB.Query Tx.Exec Tx.Query (on, query, args) (result, err)
func DB.ExecContext DB.QueryContext Tx.ExecContext Tx.QueryContext (on, ctx, query, args) (result, err)
func Stmt.Exec Stmt.Query (on, args) (result, err)
func Stmt.ExecContext Stmt.QueryContext (on, ctx, args) (result, err)
func DB.Prepare (on, query) (result, err)
func DB.PrepareContext (on, ctx, query) (result, err)
func DB.Begin (on) (result, err)
func DB.BeginTx (on, ctx, options) (result, err)
	ensures err == nil => result != nil
