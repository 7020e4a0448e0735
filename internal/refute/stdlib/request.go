package stdlib

// This file models an *http.Request as httptest.NewRequest makes it, with its query, header and form.

import (
	"net/url"
	"slices"
	"strings"

	"github.com/go-aivet/aivet/internal/refute/interp"
	"github.com/go-aivet/aivet/internal/refute/world"
)

const (
	requestType = "net/http.Request"
	urlType     = "net/url.URL"
	formType    = "application/x-www-form-urlencoded"
)

var httpMethods = []string{"GET", "POST", "PUT", "DELETE", "PATCH", "HEAD", "OPTIONS"}

func isVisible(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r == 0x7f })
}

func (m *Machine) newRequest(texts []Value) Value {
	method, target, content := texts[world.RequestMethod], texts[world.RequestTarget], texts[world.RequestBody]
	if !slices.Contains(httpMethods, method.Text()) || !strings.HasPrefix(target.Text(), "/") || !isVisible(target.Text()) {
		m.Reject()
	}
	m.Charge(60)
	return m.newStruct(requestType, map[string]Value{
		"Method": method, "URL": m.newURL(target), "RequestURI": target,
		"Proto": text("HTTP/1.1"), "ProtoMajor": integer(1), "ProtoMinor": integer(1),
		"Host": text("example.com"), "RemoteAddr": text("192.0.2.1:1234"),
		"Header": m.header(texts[world.RequestHeader]), "Body": m.requestBody(content), "ContentLength": m.Length(content),
		"otherValues": m.pathValues(texts[world.RequestPathValues]),
		"ctx":         m.box(world.Context.Dynamic, null),
	})
}

// noBodyType is that of http.NoBody. Here its value is the empty text of the input, which equals the real one.
const noBodyType = "net/http.noBody"

func (m *Machine) requestBody(content Value) Value {
	if content.Len() == 0 {
		return m.box(noBodyType, content)
	}
	return m.readCloser(content)
}

func (m *Machine) newURL(target Value) Value {
	u, err := url.ParseRequestURI(target.Text())
	if err != nil {
		m.Reject()
	}
	end := target.Len()
	return m.newStruct(urlType, map[string]Value{
		"Path":       m.decoded(m.Piece(target, 0, strings.IndexByte(target.Text()+"?", '?'), 0), u.Path),
		"RawPath":    text(u.RawPath),
		"RawQuery":   m.Piece(target, end-len(u.RawQuery), end, end),
		"ForceQuery": interp.Bool(u.ForceQuery),
	})
}

// decoded returns the string s, which is what a part of the input spells.
func (m *Machine) decoded(raw Value, s string) Value {
	if s == raw.Text() {
		return raw
	}
	m.Consult(raw)
	return m.Derived(interp.Text(s, raw.Tag()))
}

// eachPair calls f with each name=value in a list that has the given separator. Found says whether there was a "=".
func (m *Machine) eachPair(list Value, separator string, f func(name, value Value, found bool)) {
	start := 0
	for pair := range strings.SplitSeq(list.Text(), separator) {
		end := start + len(pair)
		if name, value, found := strings.Cut(pair, "="); pair != "" {
			f(m.Piece(list, start, start+len(name), 0), m.Piece(list, end-len(value), end, 0), found)
		}
		start = end + len(separator)
	}
}

// newPairs returns an empty map for the pairs in list. When the code looks for a key that it lacks, it suggests adding that.
func (m *Machine) newPairs(list Value, separator string, spell func(key string) string) Value {
	m.Consult(list)
	pairs := m.Derived(m.Map(stringType, 0))
	m.OnMiss(pairs, func(key Value) { m.offer(list.Tag().Advance(list.Len()), 0, separator+spell(key.Text())+"=1") })
	return pairs
}

func verbatim(s string) string { return s }

// addValue appends to an entry of a map[string][]string.
func (m *Machine) addValue(pairs, key, value Value) {
	var values Value
	for other, list := range m.Entries(pairs) { // a lookup would give hints
		if other.Text() == key.Text() {
			values = list
		}
	}
	m.Update(pairs, key, m.Derived(m.Append(values, interp.Slice([]Value{value}, 0))))
}

func (m *Machine) header(lines Value) Value {
	header := m.newPairs(lines, "\n", verbatim)
	m.eachPair(lines, "\n", func(name, value Value, found bool) {
		// A server gives a handler no other names, and no value with space around it.
		isValue := value.Text() == strings.Trim(value.Text(), " ") && isVisible(strings.ReplaceAll(value.Text(), " ", ""))
		if !found || !isToken(name.Text()) || !isValue {
			m.Reject()
		}
		m.addValue(header, m.decoded(name, canonicalKey(name.Text())), value)
	})
	return header
}

func (m *Machine) pathValues(lines Value) Value {
	values := m.newPairs(lines, "\n", verbatim)
	m.eachPair(lines, "\n", func(name, value Value, found bool) {
		if !found {
			m.Reject()
		}
		m.Update(values, name, value)
	})
	return values
}

func isToken(s string) bool {
	return s != "" && !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r >= 0x7f || strings.ContainsRune(`"(),/:;<=>?@[\]{}`, r) })
}

// canonicalKey is http.CanonicalHeaderKey.
func canonicalKey(s string) string {
	if !isToken(s) {
		return s
	}
	words := strings.Split(strings.ToLower(s), "-")
	for i, word := range words {
		if word != "" {
			words[i] = strings.ToUpper(word[:1]) + word[1:]
		}
	}
	return strings.Join(words, "-")
}

// parseQuery is url.ParseQuery, but adds to pairs. It reports whether all was well.
func (m *Machine) parseQuery(pairs, query Value) (ok bool) {
	ok = true
	m.eachPair(query, "&", func(name, value Value, _ bool) {
		key, keyErr := url.QueryUnescape(name.Text())
		s, err := url.QueryUnescape(value.Text())
		if keyErr != nil || err != nil || strings.Contains(name.Text()+value.Text(), ";") {
			ok = false
			return
		}
		m.addValue(pairs, m.decoded(name, key), m.decoded(value, s))
	})
	return ok
}

// newQuery returns an empty map for the query of a URL, and that query.
func (m *Machine) newQuery(u Value) (pairs, query Value) {
	fields := m.structAt(urlType, u)
	query, separator := fields.get("RawQuery"), "&"
	if query.Len() == 0 && fields.get("ForceQuery").IsZero() {
		separator = "?"
	}
	return m.newPairs(query, separator, url.QueryEscape), query
}

// first returns the first value for a key in a map[string][]string, or "".
func (m *Machine) first(pairs, key Value) Value {
	values, _ := m.Lookup(pairs, key)
	if m.known(values); values.Len() == 0 {
		m.Consult(pairs)
		return null
	}
	return values.Cells()[0]
}

func init() {
	methodSets[noBodyType] = world.ReadCloser.Methods
	define("("+noBodyType+")", "Close", doNothing)
	define("("+noBodyType+")", "Read", func(m *Machine, args []Value) Value { return m.read(newStream(args[0]), args[1], unlimited, "io.EOF") })
	define("("+noBodyType+")", "WriteTo", func(m *Machine, args []Value) Value { return m.writeTo([]Value{newStream(args[0]), args[1]}) })

	defineMultimap("(net/url.Values)", verbatim)
	defineMultimap("(net/http.Header)", canonicalKey)
	define("net/http", "CanonicalHeaderKey", func(m *Machine, args []Value) Value { return m.decoded(args[0], canonicalKey(args[0].Text())) })
	define("(*net/url.URL)", "Query", func(m *Machine, args []Value) Value {
		pairs, query := m.newQuery(args[0])
		m.parseQuery(pairs, query)
		return pairs
	})

	method := func(names string, f func(m *Machine, r structure, args []Value) Value) {
		define("(*"+requestType+")", names, func(m *Machine, args []Value) Value { return f(m, m.structAt(requestType, args[0]), args[1:]) })
	}
	for name, key := range map[string]string{"UserAgent": "User-Agent", "Referer": "Referer"} {
		method(name, func(m *Machine, r structure, _ []Value) Value { return m.first(r.get("Header"), text(key)) })
	}
	method("Context", func(m *Machine, r structure, _ []Value) Value {
		if ctx := r.get("ctx"); !ctx.IsZero() {
			return ctx
		}
		return m.box(world.Context.Dynamic, null)
	})
	method("WithContext", func(m *Machine, r structure, args []Value) Value {
		m.need(!args[0].IsZero(), "a panic in a library's function")
		clone := interp.Pointer(interp.Record(r.cells...))
		m.structAt(requestType, clone).set("ctx", args[0])
		return clone
	})
	method("PathValue", func(m *Machine, r structure, args []Value) Value {
		value, _ := m.Lookup(r.get("otherValues"), args[0])
		return value
	})
	method("SetPathValue", func(m *Machine, r structure, args []Value) Value {
		m.Update(r.get("otherValues"), args[0], args[1])
		return null
	})
	method("ParseForm", func(m *Machine, r structure, _ []Value) Value { return m.parseForm(r) })
	for name, field := range map[string]string{"FormValue": "Form", "PostFormValue": "PostForm"} {
		method(name, func(m *Machine, r structure, args []Value) Value {
			m.parseForm(r)
			return m.first(r.get(field), args[0])
		})
	}
}

// defineMultimap models the methods of a map[string][]string that spells its keys in some way.
func defineMultimap(owner string, spell func(string) string) {
	method := func(name string, f func(m *Machine, pairs, key Value, rest []Value) Value) {
		defineLenient(owner, name, func(m *Machine, args []Value) Value {
			m.known(args[:2]...)
			return f(m, args[0], m.decoded(args[1], spell(args[1].Text())), args[2:])
		})
	}
	method("Get", func(m *Machine, pairs, key Value, _ []Value) Value { return m.first(pairs, key) })
	method("Values", func(m *Machine, pairs, key Value, _ []Value) Value {
		values, _ := m.Lookup(pairs, key)
		return values
	})
	method("Has", func(m *Machine, pairs, key Value, _ []Value) Value {
		_, found := m.Lookup(pairs, key)
		return interp.Bool(found)
	})
	method("Set", func(m *Machine, pairs, key Value, rest []Value) Value {
		m.Update(pairs, key, interp.Slice([]Value{rest[0]}, 0))
		return null
	})
	method("Add", func(m *Machine, pairs, key Value, rest []Value) Value {
		m.addValue(pairs, key, rest[0])
		return null
	})
	method("Del", func(m *Machine, pairs, key Value, _ []Value) Value {
		m.Delete(pairs, key)
		return null
	})
}

// parseForm is (*http.Request).ParseForm, for a request that has no multipart body.
func (m *Machine) parseForm(r structure) (err Value) {
	if !r.get("Form").IsZero() {
		return null
	}
	m.need(r.get("PostForm").IsZero(), "a form that the code has made")
	form, query := m.newQuery(r.get("URL"))
	posted, ok := m.Map(stringType, 0), true
	method := r.get("Method")
	m.Seek(interp.Equals, method, "POST")
	header := r.get("Header")
	contentType := m.first(header, text("Content-Type"))
	m.Seek(interp.Equals, contentType, formType)
	m.need(contentType.Len() == 0 || contentType.Text() == formType || contentType.Text() == "application/json", "a form's type")
	if slices.Contains([]string{"POST", "PUT", "PATCH"}, method.Text()) && contentType.Text() == formType {
		content := m.drain(r.get("Body"))
		posted = m.newPairs(content, "&", url.QueryEscape)
		ok = m.parseQuery(posted, content)
		m.parseQuery(form, content)
	}
	ok = m.parseQuery(form, query) && ok
	r.set("PostForm", posted)
	r.set("Form", form)
	if !ok {
		return m.someError(null)
	}
	return null
}
