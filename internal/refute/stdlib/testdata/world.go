// Package programs looks at the outside world, and says what it saw.
package programs

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"net"
	"net/http"
	"os"
	"syscall"
	"time"
)

func Environment() string {
	value, set := os.LookupEnv("PROGRAM_A")
	os.Setenv("PROGRAM_B", value+"!")
	home, err := os.UserHomeDir()
	return fmt.Sprint(value, set, os.Getenv("PROGRAM_B"), home, err)
}

var count = flag.Int("count", 1, "")

func Arguments() string {
	flag.Parse()
	return fmt.Sprintf("%q %d %q", os.Args, *count, flag.Args())
}

func Input() string {
	var n int
	_, err := fmt.Scan(&n)
	rest, _ := bufio.NewReader(os.Stdin).ReadString('\n')
	return fmt.Sprint(n, err == nil, rest)
}

func describe(err error) string {
	var pathErr *fs.PathError
	return fmt.Sprint(err, errors.Is(err, fs.ErrNotExist), os.IsNotExist(err), errors.Is(err, syscall.ENOENT), errors.Is(err, os.ErrClosed), errors.As(err, &pathErr))
}

func Files() string {
	data, readErr := os.ReadFile("dir/a")
	info, statErr := os.Stat("./dir/a")
	_, emptyErr := os.Open("")
	out := fmt.Sprint(data, data == nil, describe(readErr), describe(statErr), describe(emptyErr))
	if statErr == nil {
		out += fmt.Sprint(info.Name(), info.Size(), info.IsDir())
	}
	f, err := os.Open("dir/a")
	return out + describe(err) + Open(f)
}

func Open(f *os.File) string {
	buf := make([]byte, 2)
	_, emptyErr := f.Read(nil)
	n, err := f.Read(buf)
	k, atErr := f.ReadAt(buf[1:], 2)
	pos, _ := f.Seek(0, io.SeekCurrent)
	rest, restErr := io.ReadAll(f)
	closeErr := f.Close()
	_, lateErr := f.Read(buf)
	return fmt.Sprint(emptyErr, n, err, k, atErr, pos, buf, rest, restErr, closeErr, f.Close() == nil, errors.Is(lateErr, os.ErrClosed))
}

func Writes() string {
	f, err := os.Create("out")
	if err != nil {
		return describe(err)
	}
	fmt.Fprintf(f, "%d", 12)
	f.WriteString("x")
	f.Close()
	data, _ := os.ReadFile("out")
	return string(data)
}

var configPath = os.Getenv("HOME") + "/config"

func Configured() string {
	data, err := os.ReadFile(configPath)
	return fmt.Sprint(string(data), err == nil, configPath)
}

func FileSystem(fsys fs.FS) string {
	data, err := fs.ReadFile(fsys, "dir/a")
	f, openErr := fsys.Open("dir/a")
	return fmt.Sprint(data, describe(err), f == nil, describe(openErr))
}

func Stream(r io.Reader) string {
	buf := make([]byte, 2)
	_, emptyErr := r.Read(nil)
	n, err := r.Read(buf)
	_, seeks := r.(io.Seeker)
	_, writesTo := r.(io.WriterTo)
	var v []int
	jsonErr := json.NewDecoder(r).Decode(&v)
	return fmt.Sprint(emptyErr, n, err, buf, seeks, writesTo, v, jsonErr == nil, jsonErr == io.ErrClosedPipe)
}

func Closable(r io.ReadCloser) string { return Stream(r) + fmt.Sprint(r.Close()) }

func Buffered(r *bufio.Reader) string { return Stream(r) }

func Connection(c net.Conn) string {
	n, err := io.WriteString(c, "hello")
	return Stream(c) + fmt.Sprint(n, err, c.RemoteAddr().String(), c.SetDeadline(time.Time{}), c.Close())
}

func Others(w io.Writer, ctx context.Context, t time.Time, err error, logger *log.Logger) string {
	n, _ := fmt.Fprint(w, "abc")
	logger.Print(n)
	_, limited := ctx.Deadline()
	return fmt.Sprint(n, limited, ctx.Err(), ctx.Done() == nil, t, err, logger.Flags())
}

func Handle(w http.ResponseWriter, r *http.Request) string {
	formErr := r.ParseForm()
	body, _ := io.ReadAll(r.Body)
	w.Header().Add("x-a", "1")
	http.Error(w, "no", http.StatusTeapot)
	_, flushes := w.(http.Flusher)
	_, hijacks := w.(http.Hijacker)
	return fmt.Sprint(r.Method, r.URL.Path, r.URL.RawPath, r.URL.RawQuery, r.URL.Query(), r.RequestURI, r.Host, r.RemoteAddr, r.Proto, r.Close, r.ContentLength,
		r.Header, r.Header.Get("x-id"), r.UserAgent(), r.Form, r.PostForm, formErr == nil, r.FormValue("q"), r.PostFormValue("q"), r.PathValue("id"),
		body, r.Body == http.NoBody, r.Context().Err(), w.Header(), flushes, hijacks)
}

func Route(w http.ResponseWriter, r *http.Request) (out string) {
	mux := http.NewServeMux()
	for _, pattern := range []string{"/", "/{$}", "/a", "GET /b/{id}", "/b/{id}/c", "POST /b/x", "/files/{rest...}", "/tree/"} {
		mux.HandleFunc(pattern, func(_ http.ResponseWriter, r *http.Request) {
			out = fmt.Sprint(pattern, r.Pattern, r.PathValue("id"), ",", r.PathValue("rest"))
		})
	}
	mux.ServeHTTP(w, r)
	return out
}

func Fetch() string {
	const address = "canned://reply/" // which no real transport would dial
	request, _ := http.NewRequest("GET", address, nil)
	_, doErr := new(http.Client).Do(request)
	reply, err := http.Get(address)
	if err != nil {
		return fmt.Sprint(reply == nil, doErr == nil)
	}
	defer reply.Body.Close()
	body, _ := io.ReadAll(reply.Body)
	return fmt.Sprint(reply.StatusCode, string(body), reply.Header, reply.ContentLength, doErr == nil)
}
