package stdlib

// This file models the rest of net/http: replies, routing, and the default client.

import (
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

const (
	handlerFuncType = "net/http.HandlerFunc"
	defaultMux      = "net/http.DefaultServeMux"
)

func init() {
	defineReplies()
	defineMux()
	defineClient()
}

func defineReplies() {
	// A recorder points to its header. What is written to it is never read.
	recorder := receiver(world.ResponseWriter)
	define(recorder, "Header", func(m *Machine, args []Value) Value { return m.Parts(args[0], 1)[0] })
	defineLenient(recorder, "Write WriteString", accept)
	define(recorder, "Flush", doNothing)
	define(recorder, "WriteHeader", func(m *Machine, args []Value) Value {
		m.need(200 <= args[1].Int() && args[1].Int() <= 999, "a status that may panic")
		return null
	})

	reply := func(m *Machine, w, message, status Value) Value {
		header := m.Invoke(w, "Header")
		m.Delete(header, text("Content-Length"))
		m.Update(header, text("Content-Type"), m.list(text("text/plain; charset=utf-8")))
		m.Update(header, text("X-Content-Type-Options"), m.list(text("nosniff")))
		m.Invoke(w, "WriteHeader", status)
		m.writeText(w, m.join(message, text("\n")))
		return null
	}
	defineLenient("net/http", "Error", func(m *Machine, args []Value) Value { return reply(m, args[0], args[1], args[2]) })
	define("net/http", "NotFound", func(m *Machine, args []Value) Value {
		return reply(m, args[0], text("404 page not found"), integer(404))
	})
	define("net/http", "StatusText", giveUnknown)
	defineLenient("("+handlerFuncType+")", "ServeHTTP", func(m *Machine, args []Value) Value { return m.Apply(args[0], args[1:]...) })
}

// A ServeMux holds, in the variable itself, a slice of its patterns and handlers in turn.
func defineMux() {
	const mux = "(*net/http.ServeMux)"
	variables[defaultMux] = func(*Machine) Value { return interp.Pointer(null) }
	define("net/http", "NewServeMux", func(*Machine, []Value) Value { return interp.Pointer(null) })
	for _, name := range []string{"Handle", "HandleFunc"} {
		handle := func(m *Machine, args []Value) Value {
			routes, handler := m.state(args[0]), args[2]
			_, ok := parsePattern(args[1].Text())
			m.need(ok && !handler.IsZero(), "a pattern that is not modelled")
			for pair := range slices.Chunk(routes.Cells(), 2) {
				m.need(pair[0].Text() != args[1].Text(), "a panic in a library's function")
			}
			if name == "HandleFunc" {
				handler = m.box(handlerFuncType, handler)
			}
			m.Write(routes, m.Append(*routes, interp.Slice([]Value{args[1], handler}, 0)))
			return null
		}
		define(mux, name, handle)
		define("net/http", name, func(m *Machine, args []Value) Value {
			return handle(m, []Value{m.Variable(defaultMux), args[0], args[1]})
		})
	}
	define(mux, "ServeHTTP", (*Machine).route)
}

// A pattern is one of a ServeMux, with no host.
type pattern struct {
	method   string
	segments []string // "{name}" is any one; "{name...}" is the rest, as is the "{...}" of a final slash
}

func parsePattern(s string) (p pattern, ok bool) {
	if method, rest, found := strings.Cut(s, " "); found {
		p.method, s = method, rest
	}
	rest, ok := strings.CutPrefix(s, "/")
	p.segments = strings.Split(rest, "/")
	switch last := &p.segments[len(p.segments)-1]; *last {
	case "":
		*last = "{...}"
	case "{$}":
		*last = ""
	}
	return p, ok && !strings.ContainsAny(s, "% \t")
}

// match returns the rank of the way in which p matches a path, or nil: literals go before wildcards.
// It calls bind with each wildcard, and the bytes of the path that it stands for.
func (p pattern) match(path string, bind func(name string, from, to int)) (rank []int) {
	from := 1
	for _, segment := range p.segments {
		if from > len(path) {
			return nil
		}
		to := from + strings.IndexByte(path[from:]+"/", '/')
		switch name := strings.Trim(segment, "{.}"); {
		case strings.HasSuffix(segment, "...}"):
			bind(name, from, len(path))
			return append(rank, 2)
		case strings.HasPrefix(segment, "{") && to > from:
			bind(name, from, to)
			rank = append(rank, 1)
		case segment == path[from:to]:
			rank = append(rank, 0)
		default:
			return nil
		}
		from = to + 1
	}
	if from <= len(path) {
		return nil
	}
	return rank
}

// example returns a path that p matches.
func (p pattern) example() (path string) {
	for _, segment := range p.segments {
		if segment == "{...}" {
			segment = ""
		} else if strings.HasPrefix(segment, "{") {
			segment = "1"
		}
		path += "/" + segment
	}
	return path
}

// route is (*http.ServeMux).ServeHTTP. It stops where that would redirect or refuse.
func (m *Machine) route(args []Value) Value {
	r := m.structAt(requestType, args[2])
	u := m.structAt(urlType, r.get("URL"))
	method, target := r.get("Method"), u.get("Path")
	s, ignore := target.Text(), func(string, int, int) {}
	var best []int
	var chosen []Value
	var redirects bool
	for pair := range slices.Chunk(m.state(args[0]).Cells(), 2) {
		m.Charge(20)
		m.known(pair...)
		p, _ := parsePattern(pair[0].Text())
		rank := p.match(s, ignore)
		redirects = redirects || rank == nil && p.match(s+"/", ignore) != nil
		methodRank := slices.Index([]string{method.Text(), strings.Replace(method.Text(), "HEAD", "GET", 1), ""}, p.method)
		if rank == nil {
			m.offer(target.Tag(), len(s), p.example())
		} else if methodRank < 0 {
			m.offer(method.Tag(), method.Len(), p.method)
		} else if rank = append([]int{methodRank}, rank...); best == nil || slices.Compare(rank, best) < 0 {
			best, chosen = rank, pair
		}
	}
	isClean := s == "/" || strings.TrimSuffix(s, "/") == path.Clean(s) && !strings.HasSuffix(s, "//")
	m.need(chosen != nil && isClean && !redirects && u.get("RawPath").Len() == 0, "a request that no handler gets")
	p, _ := parsePattern(chosen[0].Text())
	p.match(s, func(name string, from, to int) {
		if name != "" {
			m.Update(r.get("otherValues"), text(name), m.Piece(target, from, to, to))
		}
	})
	r.set("Pattern", chosen[0])
	return m.Invoke(chosen[1], "ServeHTTP", args[1], args[2])
}

// defineClient models requests that go through the default transport, which a test replaces.
func defineClient() {
	const client, clientType = "(*net/http.Client)", "net/http.Client"
	variables["net/http.DefaultClient"] = func(*Machine) Value { return interp.Pointer(null) }
	send := func(m *Machine, c, address Value) Value {
		for _, field := range []string{"Transport", "Jar"} {
			m.need(m.structAt(clientType, c).get(field).IsZero(), "a client of the user's")
		}
		m.need(m.Variable("net/http.DefaultTransport").IsUnknown(), "a transport of the user's")
		if _, err := url.Parse(address.Text()); err != nil {
			return tuple(null, m.someError(null))
		}
		reply := m.ask(world.Response, "")
		if reply.state == world.Failing {
			return tuple(null, m.someError(null))
		}
		return tuple(m.newStruct("net/http.Response", map[string]Value{
			"StatusCode": m.Derived(integer(reply.state.Status())), "Header": m.Derived(m.Map(stringType, 0)),
			"Body": m.readCloser(reply.text), "ContentLength": m.Derived(integer(-1)),
			"Status": interp.Unknown(), "Request": interp.Unknown(),
		}), null)
	}
	define(client, "Get Post", func(m *Machine, args []Value) Value { return send(m, args[0], args[1]) })
	define("net/http", "Get Post", func(m *Machine, args []Value) Value { return send(m, m.Variable("net/http.DefaultClient"), args[0]) })
	define(client, "Do", func(m *Machine, args []Value) Value {
		r := m.structAt(requestType, args[1])
		m.need(!r.get("URL").IsZero() && r.get("RequestURI").Len() == 0, "a request that a client refuses")
		return send(m, args[0], null)
	})

	newRequest := func(m *Machine, ctx, method, address, body Value) Value {
		m.need(slices.Contains(httpMethods, method.Text()) && !ctx.IsZero(), "a request that is not modelled")
		if _, err := url.Parse(address.Text()); err != nil {
			return tuple(null, m.someError(null))
		}
		fields := map[string]Value{"Method": method, "URL": interp.Pointer(interp.Unknown()), "Header": m.Map(stringType, 0), "ctx": ctx}
		for name := range strings.FieldsSeq("Proto ProtoMajor ProtoMinor Host") {
			fields[name] = interp.Unknown()
		}
		if !body.IsZero() {
			fields["Body"], fields["GetBody"], fields["ContentLength"] = interp.Unknown(), interp.Unknown(), interp.Unknown()
		}
		return tuple(m.newStruct(requestType, fields), null)
	}
	define("net/http", "NewRequest", func(m *Machine, args []Value) Value {
		return newRequest(m, m.box(world.Context.Dynamic, null), args[0], args[1], args[2])
	})
	define("net/http", "NewRequestWithContext", func(m *Machine, args []Value) Value { return newRequest(m, args[0], args[1], args[2], args[3]) })
}
