package library

// What one search in a string finds, given what a test has found.

import "strings"

func Present(s string) string {
	if !strings.Contains(s, ",") {
		return ""
	}
	_ = strings.SplitN(s, ",", 2)[1]  // proved
	_ = s[strings.LastIndex(s, ","):] // proved
	return strings.Split(s, ",")[2]   // fails
}

func Absent(s string) string {
	if strings.IndexByte(s, ',') != -1 {
		return strings.Split(s, ",")[1] // proved
	}
	return strings.Split(s, ",")[1] // fails
}

func Other(s, t string) string {
	if strings.HasPrefix(s, "a") {
		return strings.Split(t, "a")[1] // fails
	}
	return ""
}

func Brackets(s string) string {
	if s == "" || s[0] != 'a' { // proved
		return ""
	}
	if end := strings.IndexByte(s, ']'); end >= 0 {
		return s[1:end] // proved
	}
	if strings.HasSuffix(s, ")") {
		return s[1 : len(s)-1] // proved
	}
	return s[1:strings.Index(s, "a")] // fails
}

func Fields(s string) (c byte) {
	for _, field := range strings.Fields(s) {
		c += field[0] // proved
	}
	for _, piece := range strings.Split(s, ",") {
		c += piece[0] // fails
	}
	return c
}
