package deeper

type Counter struct{ n int }

func (c *Counter) Value() int { return c.n }

func (c *Counter) Next() int {
	c.n++
	return c.n
}
