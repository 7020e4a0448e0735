// Package wire believes a length or an offset that it has read from its input.
package wire

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
)

var errShort = errors.New("short")

func Label(b []byte) ([]byte, error) {
	if len(b) < 1 {
		return nil, errShort
	}
	n := int(b[0])         // expect: safe index
	return b[1 : 1+n], nil // expect: bug slice
}

func HeaderForgotten(b []byte) ([]byte, error) {
	if len(b) < 2 {
		return nil, errShort
	}
	n := int(binary.BigEndian.Uint16(b)) // expect: safe call
	if n > len(b) {
		return nil, errShort
	}
	return b[2 : 2+n], nil // expect: bug slice
}

func TotalBelowHeader(b []byte) ([]byte, error) {
	if len(b) < 4 {
		return nil, errShort
	}
	total := int(binary.BigEndian.Uint16(b[2:]))
	if total > len(b) {
		return nil, errShort
	}
	return b[4:total], nil // expect: bug slice
}

func SignedLength(b []byte) ([]byte, error) {
	if len(b) < 4 {
		return nil, errShort
	}
	n := int(int32(binary.BigEndian.Uint32(b)))
	b = b[4:]
	if n > len(b) {
		return nil, errShort
	}
	return b[:n], nil // expect: bug slice
}

func SignedCount(b []byte) []int {
	if len(b) < 2 {
		return nil
	}
	return make([]int, int16(binary.LittleEndian.Uint16(b))) // expect: bug make
}

func Varint(b []byte) []byte {
	_, n := binary.Uvarint(b)
	return b[n:] // expect: bug slice
}

func VarintLength(b []byte) []byte {
	size, n := binary.Uvarint(b)
	if n <= 0 || int(size) > len(b)-n {
		return nil
	}
	return b[n:][:int(size)] // expect: bug slice
}

func Options(b []byte) (kinds []byte) {
	for len(b) > 0 {
		kinds = append(kinds, b[0]) // expect: safe index
		size := int(b[1])           // expect: bug index
		if size+2 > len(b) {
			break
		}
		b = b[size+2:] // expect: safe slice
	}
	return kinds
}

func ByteSum(b []byte) []byte {
	if len(b) < 2 || len(b) < int(b[1]+2) {
		return nil
	}
	return b[2 : b[1]+2] // expect: bug slice
}

func Unpad(b []byte) []byte {
	if len(b) == 0 {
		return nil
	}
	pad := int(b[len(b)-1]) // expect: safe index
	return b[:len(b)-pad]   // expect: bug slice
}

func UnpadUnguarded(b []byte) []byte {
	pad := int(b[len(b)-1])
	return b[:len(b)-pad] // expect: bug slice
}

func Extension(b []byte) (uint32, error) {
	if len(b) < 4 {
		return 0, errShort
	}
	if b[0]&0x80 == 0 {
		return 0, nil
	}
	return binary.BigEndian.Uint32(b[4:]), nil // expect: bug call
}

func Entries(b []byte) (sum uint16) {
	if len(b) < 1 {
		return 0
	}
	for i := range int(b[0]) {
		sum += uint16(b[1+i]) // expect: bug index
	}
	return sum
}

func Words(b []byte) (sum uint32) {
	for i := 0; i < len(b); i += 4 {
		sum += binary.LittleEndian.Uint32(b[i:]) // expect: bug call
	}
	return sum
}

var kindNames = [...]string{"data", "ack", "reset"}

func Kind(b []byte) string {
	if len(b) == 0 {
		return ""
	}
	return kindNames[b[0]&3] // expect: bug index
}

func Frames(b []byte) int {
	if len(b) < 4 {
		return 0
	}
	return len(b) / int(binary.LittleEndian.Uint16(b[2:])) // expect: bug divide
}

func Magic(b []byte) bool {
	if len(b) < 8 || string(b[:4]) != "RIFF" {
		return false
	}
	return string(b[8:12]) == "WAVE" // expect: bug slice
}

func Body(r io.Reader) ([]byte, error) {
	var head [2]byte
	if _, err := io.ReadFull(r, head[:]); err != nil {
		return nil, err
	}
	body := make([]byte, int(head[1])-len(head)) // expect: bug make
	_, err := io.ReadFull(r, body)
	return body, err
}

func Scratch(r io.Reader) error {
	var buf [16]byte
	if _, err := io.ReadFull(r, buf[:1]); err != nil {
		return err
	}
	_, err := io.ReadFull(r, buf[:buf[0]]) // expect: bug slice
	return err
}

func LastByte(r io.Reader) byte {
	buf := make([]byte, 8)
	n, _ := r.Read(buf)
	return buf[n-1] // expect: bug index
}

func Whole(r io.Reader) byte {
	data, err := io.ReadAll(r)
	if err != nil {
		return 0
	}
	return data[0] // expect: bug index
}

func Encode(id uint64) []byte {
	b := make([]byte, 4)
	binary.BigEndian.PutUint64(b, id) // expect: bug call
	return b
}

func Line(r *bufio.Reader) ([]byte, error) {
	line, err := r.ReadSlice('\n')
	if err != nil || len(line) == 0 {
		return nil, err
	}
	return line[:len(line)-2], nil // expect: bug slice
}
