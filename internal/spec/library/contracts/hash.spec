package hash

//ai:spec (hash.Hash).Size(h) (n)
//ai:trust ensures n >= 0

//ai:spec (hash.Hash).Sum(h, b) (out)
//ai:trust ensures len(out) >= len(b)
