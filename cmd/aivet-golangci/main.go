// Aivet-golangci is golangci-lint with aivet's plugin compiled in: what
// "golangci-lint custom" would make, but built by the go command alone.
package main

import (
	"fmt"
	"os"
	"runtime"

	"github.com/golangci/golangci-lint/v2/pkg/commands"
	"github.com/golangci/golangci-lint/v2/pkg/exitcodes"

	_ "github.com/go-aivet/aivet/golangci"
)

func main() {
	// With this version golangci-lint keys its cache on the binary, so a new aivet gives new results.
	build := commands.BuildInfo{Version: "(devel)", GoVersion: runtime.Version()}
	if err := commands.Execute(build); err != nil {
		fmt.Fprintln(os.Stderr, "aivet-golangci:", err)
		os.Exit(exitcodes.Failure)
	}
}
