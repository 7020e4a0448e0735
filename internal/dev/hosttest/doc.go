// Package hosttest tests aivet from outside, in the real programs that host it.
//
// Building gopls and golangci-lint takes minutes, so this is a module of its
// own, which "go test ./..." at the root leaves out:
//
//	go test -C internal/dev/hosttest
package hosttest
