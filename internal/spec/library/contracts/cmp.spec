package cmp

//ai:spec cmp.Compare(x, y) (c)
//ai:trust ensures -1 <= c && c <= 1
