// Package guards tests something before an access, but not enough.
package guards

import (
	"bytes"
	"errors"
	"strings"
)

var errRange = errors.New("out of range")

func Unquote(s string) string {
	if s[0] == '"' && s[len(s)-1] == '"' {
		return s[1 : len(s)-1] // expect: bug slice
	}
	return s
}

func UnquoteNonEmpty(s string) string {
	if s != "" && s[0] == '"' && s[len(s)-1] == '"' { // expect: safe index
		return s[1 : len(s)-1] // expect: bug slice
	}
	return s
}

func IsHex(s string) bool {
	return len(s) > 0 && s[0] == '0' && s[1] == 'x' // expect: bug index
}

func OperandsSwapped(s string, i uint) bool {
	return s[i] == ' ' && i < uint(len(s)) // expect: bug index
}

func OrForAnd(args []string) bool {
	return len(args) > 0 || args[0] == "-h" // expect: bug index
}

func AndForOr(row []int, i int) (int, error) {
	if i < 0 && i >= len(row) {
		return 0, errRange
	}
	return row[i], nil // expect: bug index
}

func NoFloor(row []int, i int) (int, error) {
	if i >= len(row) {
		return 0, errRange
	}
	return row[i], nil // expect: misuse index
}

func NoCeiling(row []int, i int) (int, error) {
	if i < 0 {
		return 0, errRange
	}
	return row[i], nil // expect: bug index
}

func NotNil(row []int) int {
	if row == nil {
		return 0
	}
	return row[0] // expect: bug index
}

func WrongSlice(keys, values []string, i int) string {
	if i < 0 || i >= len(keys) {
		return ""
	}
	return values[i] // expect: bug index
}

func ForgotReturn(row []int) (first int, err error) {
	if len(row) == 0 {
		err = errRange
	}
	return row[0], err // expect: bug index
}

func Inverted(row []int) int {
	if len(row) == 0 {
		return row[0] // expect: bug index
	}
	return 0
}

func CapForLen(row []int, i int) int {
	if i >= 0 && i < cap(row) {
		return row[i] // expect: bug index
	}
	return 0
}

func OneBased(lines []string, n int) string {
	if n < 0 || n > len(lines) {
		return ""
	}
	return lines[n-1] // expect: bug index
}

type Level int

var levelNames = [...]string{"debug", "info", "warn"}

func (l Level) String() string {
	if int(l) > len(levelNames) || l < 0 {
		return "?"
	}
	return levelNames[l] // expect: bug index
}

type Colour uint8

var colourNames = []string{"red", "green"}

func (c Colour) String() string {
	if c > 2 {
		return "?"
	}
	return colourNames[c] // expect: bug index
}

func Ellipsis(s string, width int) string {
	if width < 0 || len(s) <= width {
		return s
	}
	return s[:width-3] + "..." // expect: bug slice
}

func FirstRunes(s string) string {
	if len(s) > 4 {
		return string([]rune(s)[4]) // expect: bug index
	}
	return s
}

func TrimmedAfterTest(s string) byte {
	if s == "" {
		return 0
	}
	s = strings.TrimSpace(s)
	return s[0] // expect: bug index
}

func SignThenDigit(s string) bool {
	if len(s) == 0 {
		return false
	}
	if s[0] == '-' { // expect: safe index
		s = s[1:] // expect: safe slice
	}
	return s[0] >= '0' // expect: bug index
}

func DropLineEnd(line []byte) []byte {
	if len(line) > 0 && line[len(line)-1] == '\n' {
		line = line[:len(line)-1]
		if line[len(line)-1] == '\r' { // expect: bug index
			line = line[:len(line)-1]
		}
	}
	return line
}

func Bearer(header string) string {
	if strings.HasPrefix(header, "Bearer") {
		return header[7:] // expect: bug slice
	}
	return ""
}

func Comment(line []byte) []byte {
	if bytes.HasPrefix(line, []byte("/*")) && bytes.HasSuffix(line, []byte("*/")) {
		return line[2 : len(line)-2] // expect: bug slice
	}
	return nil
}

func Page(items []string, from, to int) []string {
	if from < 0 || to < 0 {
		return nil
	}
	if to > len(items) {
		to = len(items)
	}
	return items[from:to] // expect: bug slice
}

func Window(b []byte, off, n int) []byte {
	if off < 0 || n < 0 || off+n > len(b) {
		return nil
	}
	return b[off : off+n] // expect: bug slice
}

func Class(c byte) int {
	var table [128]int
	if c > 128 {
		return 0
	}
	return table[c] // expect: bug index
}

func Key(b []byte) [4]byte {
	if len(b) < 3 {
		return [4]byte{}
	}
	return [4]byte(b) // expect: bug index
}

func Command(args []string) string {
	switch len(args) {
	case 0:
		return ""
	case 1:
		return args[0] // expect: safe index
	}
	return args[1] + args[2] // expect: bug index
}

func Clamped(row []int, i int) int {
	return row[max(0, min(i, len(row)))] // expect: bug index
}

func ClampedToLast(row []int, i uint8) int {
	at := int(i)
	if at >= len(row) {
		at = len(row) - 1
	}
	return row[at] // expect: bug index
}

func Cell(grid [][]int, x, y int) int {
	if y < 0 || y >= len(grid) || x < 0 || x >= len(grid) {
		return 0
	}
	return grid[y][x] // expect: bug index
}

func Percent(done, total int) int {
	if total < 0 {
		return 0
	}
	return 100 * done / total // expect: bug divide
}

func WrongDivisor(sum, count int) int {
	if sum == 0 {
		return 0
	}
	return sum / count
}

func Rate(bytes, millis int) int {
	if millis <= 0 {
		return 0
	}
	return bytes / (millis / 1000) // expect: bug divide
}

func Step(width, points int) int {
	if points == 0 {
		return 0
	}
	return width / (points - 1) // expect: bug divide
}

func Bit(n int) uint64 {
	if n > 63 {
		return 0
	}
	return 1 << n // expect: misuse shift
}
