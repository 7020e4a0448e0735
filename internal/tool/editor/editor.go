// Package editor stands between an editor and gopls, and adds what an analyzer cannot:
//
//   - hover text with the facts about a variable, or the contract of a function or type;
//   - a code action that writes a failing input into a new test file;
//   - a baseline that takes effect when it is saved, since it is applied after gopls's cache.
//
// It speaks only the Language Server Protocol, so it depends on no internals of gopls.
package editor

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/go-aivet/aivet/internal/prove/options"
)

// A Proxy relays the messages of one session.
type Proxy struct {
	client, server sender
	diagnostics    *diagnostics
	facts          *factFinder

	mu      sync.Mutex
	buffers map[string][]byte        // the text of the open Go files, by name
	edits   int                      // how often any file has changed
	pending map[string]func(message) // by the ID of a request, what to do with its response
	asked   int                      // how many requests of its own the proxy has made
}

// NewProxy returns a proxy that writes to the editor and to gopls, which must run the analyzers of [Annotate].
func NewProxy(toClient, toServer io.Writer, opts options.Options) *Proxy {
	p := &Proxy{
		client: sender{w: toClient}, server: sender{w: toServer}, facts: &factFinder{options: opts},
		buffers: make(map[string][]byte), pending: make(map[string]func(message)),
	}
	p.diagnostics = &diagnostics{client: &p.client, useBaseline: opts.Baseline, files: make(map[string]*published)}
	return p
}

// FromClient relays what the editor sends, until that ends.
func (p *Proxy) FromClient(r io.Reader) error {
	return relay(r, func(data []byte, m message) {
		if strings.HasPrefix(m.Method, "textDocument/") || m.Method == "workspace/didChangeWatchedFiles" {
			p.observe(m)
		}
		p.server.frame(data)
	})
}

// FromServer relays what gopls sends, until that ends.
func (p *Proxy) FromServer(r io.Reader) error {
	defer p.diagnostics.watchBaselines()()
	return relay(r, func(data []byte, m message) {
		switch respond := p.takePending(m); {
		case respond != nil:
			respond(m)
		case m.Method == publishMethod:
			p.diagnostics.publish(m.Params)
		default:
			p.client.frame(data)
		}
	})
}

func relay(r io.Reader, handle func(data []byte, m message)) error {
	for in := bufio.NewReader(r); ; {
		data, err := readFrame(in)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		handle(data, decode[message](data))
	}
}

// observe follows the editor's buffers, and arranges to amend the responses to some of its requests.
func (p *Proxy) observe(m message) {
	params := decode[documentParams](m.Params)
	file := params.TextDocument.URI.file()
	switch strings.TrimPrefix(m.Method, "textDocument/") {
	case "didOpen":
		p.setBuffer(file, []byte(params.TextDocument.Text))
	case "didChange":
		buffers, _ := p.snapshot()
		text := buffers[file]
		for _, change := range params.ContentChanges {
			from, to := 0, len(text)
			if change.Range != nil {
				from, to = change.Range.Start.offset(text), change.Range.End.offset(text)
			}
			text = slices.Concat(text[:from], []byte(change.Text), text[to:])
		}
		p.setBuffer(file, text)
	case "didClose", "workspace/didChangeWatchedFiles":
		p.setBuffer(file, nil)
	case "diagnostic":
		p.amend(m.ID, func(result json.RawMessage) json.RawMessage { return p.diagnostics.pulled(file, result) })
	case "codeAction":
		p.amend(m.ID, func(result json.RawMessage) json.RawMessage { return p.diagnostics.addTestActions(params, result) })
	case "hover":
		h := &hover{proxy: p, file: file, at: params.Position}
		h.buffers, h.edits = p.snapshot()
		h.definition = p.ask("textDocument/definition", encode(object{
			"textDocument": encode(object{"uri": encode(params.TextDocument.URI)}), "position": encode(params.Position),
		}))
		p.amend(m.ID, h.extend)
	}
}

// setBuffer records a change. With no text, the file is as on disk.
func (p *Proxy) setBuffer(file string, text []byte) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.edits++
	if delete(p.buffers, file); text != nil && strings.HasSuffix(file, ".go") {
		p.buffers[file] = text
	}
}

func (p *Proxy) snapshot() (buffers map[string][]byte, edits int) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return maps.Clone(p.buffers), p.edits
}

// amend has the result of a request, if it succeeds, go through a function that may take its time.
func (p *Proxy) amend(id json.RawMessage, change func(result json.RawMessage) json.RawMessage) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.pending[string(id)] = func(response message) {
		go func() {
			defer func() { // a fault in what aivet adds must not cost the editor its server
				if fault := recover(); fault != nil {
					log.Print("aivet: internal error: ", fault)
				}
				p.client.send(response)
			}()
			if response.Error == nil {
				response.Result = change(response.Result)
			}
		}()
	}
}

// ask makes a request of gopls, of which the editor sees nothing. The result is empty if it fails.
func (p *Proxy) ask(method string, params json.RawMessage) <-chan json.RawMessage {
	result := make(chan json.RawMessage, 1)
	p.mu.Lock()
	p.asked++
	id := encode(fmt.Sprint("aivet-", p.asked))
	p.pending[string(id)] = func(response message) { result <- response.Result }
	p.mu.Unlock()
	p.server.send(message{ID: id, Method: method, Params: params})
	return result
}

func (p *Proxy) takePending(m message) func(message) {
	if m.Method != "" { // the server's own requests have IDs of their own
		return nil
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	respond := p.pending[string(m.ID)]
	delete(p.pending, string(m.ID))
	return respond
}
