package dep

import "example/effects/dep/deeper"

var Shared = new(deeper.Counter)

func Small(n int) bool { return n < Shared.Value() }

func Fresh(n int) bool { return n < Shared.Next() }
