// Package assigns changes one of the library's variables, so what is known of that does not hold.
package assigns

import "os"

func Clear() { os.Args = nil }

func Name() string { return os.Args[0] } // open
