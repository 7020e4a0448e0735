// Package variables has package-level variables that are never nil, and others that are nearly so.
//
// Flags: -nil
package variables

import (
	"container/list"
	"io"
	"net/http"
	"regexp"
)

type node struct{ N int }

func newNode() *node { return new(node) }

var Off bool

func maybeNode() *node {
	if !Off {
		return nil
	}
	return newNode()
}

var (
	word     = regexp.MustCompile(`\w+`)
	queue    = list.New()
	root     = newNode()
	alias    = root
	optional = maybeNode()
	cache    = map[int]int{}
	dropped  = map[int]int{}
)

func Constructed(s string) int {
	_ = word.MatchString(s) // proved
	_ = queue.Len()         // proved
	_ = alias.N             // proved
	return optional.N       // open
}

func Reset() { cache, dropped = make(map[int]int), nil }

func Put(k int) {
	cache[k] = 1   // proved
	dropped[k] = 1 // open
}

var (
	steps    = []func() int{func() int { return 0 }, one}
	gaps     = []func() int{1: one}
	nodes    = []*node{{}, newNode()}
	replaced = []*node{{}}
)

func one() int { return 1 }

func bump(n *node) *node { return n }

func unset(list []*node) { list[0] = nil } // proved

func Elements() {
	_ = steps[1]()     // proved
	_ = bump(nodes[0]) // proved
	_ = nodes[1].N     // proved
	_ = gaps[0]()      // proved, open
	unset(replaced)
	_ = replaced[0].N // proved, open
}

func Sentinel() string { return io.EOF.Error() } // proved

func Fetch(get bool, c http.Client, request *http.Request) {
	if !get {
		return
	}
	response, err := c.Do(request)
	if err == nil {
		response.Body.Close() // proved
	}
	_ = response.Status // open
}
