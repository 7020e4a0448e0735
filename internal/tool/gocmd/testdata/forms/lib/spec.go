package lib

//ai:spec Sum(first, rest) (total)
//ai:requires len(rest) > 0
//ai:ensures total >= first

//ai:spec (*Counter).Add(c, n)
//ai:ensures c.N > old(c.N)
