package unicode/utf16

//ai:spec utf16.Decode(s) (runes)
//ai:trust ensures len(runes) <= len(s)

//ai:spec utf16.Encode(runes) (s)
//ai:trust ensures len(s) >= len(runes)
