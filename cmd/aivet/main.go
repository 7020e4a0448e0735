// Aivet finds index, slice, nil, division and similar panics in Go code, and proves
// the contracts in its //ai: comments.
//
// It runs on its own, or as the tool of go vet:
//
//	aivet ./...
//	go vet -vettool=$(which aivet) ./...
//
// Run "aivet help" for its subcommands and flags.
package main

import (
	"os"

	"github.com/go-aivet/aivet/internal/tool/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
