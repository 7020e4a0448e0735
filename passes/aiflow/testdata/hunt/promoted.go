package hunt

// A promoted method is given the address of an embedded field in code that the source does not show.

//ai:invariant count >= 0 // fails
type Counted struct{ counter }

type counter struct{ count int }

func (c *counter) Set(n int) { c.count = n }

//ai:invariant offset >= 0 // fails
type Placed struct{ offset }

type offset int

func (o *offset) Back() { *o-- }
