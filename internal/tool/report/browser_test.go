package report_test

import (
	"bufio"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"testing"
	"time"
)

// A browser is a headless Chromium with one tab. It speaks the DevTools
// protocol over a pair of pipes, which takes no driver library and no socket.
type browser struct {
	t       testing.TB
	send    *os.File
	receive *bufio.Reader
	session string
	calls   int
}

type params map[string]any

func startBrowser(t testing.TB) *browser {
	var path string
	for _, name := range []string{os.Getenv("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"} {
		if path, _ = exec.LookPath(name); path != "" {
			break
		}
	}
	if path == "" {
		t.Skip("skipping the test of the page: no chromium on the PATH, and $CHROMIUM names none")
	}

	theirInput, send, err1 := os.Pipe()
	receive, theirOutput, err2 := os.Pipe()
	profile, err3 := os.MkdirTemp("", "aivet-browser")
	cmd := exec.Command(path, "--headless", "--remote-debugging-pipe", "--user-data-dir="+profile,
		"--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
		"--disable-background-networking", "--disable-component-update", "--host-resolver-rules=MAP * ~NOTFOUND")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it will not start as root otherwise
	}
	cmd.ExtraFiles = []*os.File{theirInput, theirOutput}
	if err := errors.Join(err1, err2, err3, cmd.Start(), theirInput.Close(), theirOutput.Close(),
		receive.SetReadDeadline(time.Now().Add(5*time.Minute))); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		send.Close() // the browser quits at the end of its input
		cmd.Wait()
		os.RemoveAll(profile) // its children may still be writing, which t.TempDir would call a failure
	})

	b := &browser{t: t, send: send, receive: bufio.NewReader(receive)}
	var reply struct{ TargetID, SessionID string }
	b.call("Target.createTarget", params{"url": "about:blank"}, &reply)
	b.call("Target.attachToTarget", params{"targetId": reply.TargetID, "flatten": true}, &reply)
	b.session = reply.SessionID
	b.call("Runtime.enable", nil, nil)
	b.call("Page.enable", nil, nil)
	b.call("Emulation.setDeviceMetricsOverride", params{"width": 1280, "height": 640, "deviceScaleFactor": 1, "mobile": false}, nil)
	return b
}

type message struct {
	ID        int             `json:"id"`
	SessionID string          `json:"sessionId,omitempty"`
	Method    string          `json:"method"`
	Params    params          `json:"params,omitempty"`
	Result    json.RawMessage `json:"result,omitempty"`
	Error     json.RawMessage `json:"error,omitempty"`
}

func (b *browser) check(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

func (b *browser) start(method string, args params) {
	b.t.Helper()
	b.calls++
	data, err := json.Marshal(message{ID: b.calls, SessionID: b.session, Method: method, Params: args})
	b.check(err)
	_, err = b.send.Write(append(data, 0))
	b.check(err)
}

// await reads up to a message. An error, or an exception in the page, fails the test.
func (b *browser) await(wanted func(message) bool) message {
	b.t.Helper()
	for {
		data, err := b.receive.ReadBytes(0)
		b.check(err)
		var m message
		b.check(json.Unmarshal(data[:len(data)-1], &m))
		if m.Error != nil || m.Method == "Runtime.exceptionThrown" {
			b.t.Fatalf("from the browser: %s", data)
		}
		if wanted(m) {
			return m
		}
	}
}

func (b *browser) call(method string, args params, result any) {
	b.t.Helper()
	b.start(method, args)
	if reply := b.await(func(m message) bool { return m.ID == b.calls }); result != nil {
		b.check(json.Unmarshal(reply.Result, result))
	}
}

func (b *browser) open(url string) {
	b.t.Helper()
	b.start("Page.navigate", params{"url": url})
	b.await(func(m message) bool {
		return m.Method == "Page.loadEventFired" && b.eval("location.protocol") == "file:"
	})
}

// eval returns the value of a JavaScript expression, as text, once the page has handled what is pending.
func (b *browser) eval(expr string) string {
	b.t.Helper()
	var reply struct {
		Result struct{ Value, Description string }
	}
	b.call("Runtime.evaluate", params{
		"expression":   "new Promise(done => requestAnimationFrame(() => setTimeout(done))).then(() => String(" + expr + "))",
		"awaitPromise": true,
	}, &reply)
	return reply.Result.Value + reply.Result.Description
}

func (b *browser) press(keys ...string) {
	b.t.Helper()
	for _, key := range keys {
		event := params{"type": "keyDown", "key": key}
		switch key {
		case "Enter":
			event["text"] = "\r"
		case "Tab":
			event["windowsVirtualKeyCode"] = '\t'
		}
		b.call("Input.dispatchKeyEvent", event, nil)
		b.call("Input.dispatchKeyEvent", params{"type": "keyUp", "key": key}, nil)
		b.eval("0")
	}
}
