package exact

// This file encodes symbols. It does not use gob, so that each can be copied
// from one library to the next, and decoded only if a run needs it.

import (
	"bytes"
	"compress/flate"
	"encoding/binary"
	"io"
)

// A coder writes or reads numbers and strings, so that one function describes both directions of a format.
type coder struct {
	reading bool
	in      string
	out     []byte
}

func codeInt[T ~uint8 | ~int32 | ~int | ~int64](c *coder, n *T) {
	if !c.reading {
		c.out = binary.AppendVarint(c.out, int64(*n))
		return
	}
	value, size := binary.Varint([]byte(c.in[:min(len(c.in), binary.MaxVarintLen64)]))
	*n, c.in = T(value), c.in[size:]
}

func codeBool(c *coder, b *bool) {
	n := bit(*b)
	if codeInt(c, &n); c.reading {
		*b = n != 0
	}
}

func codeString(c *coder, s *string) {
	n := len(*s)
	if codeInt(c, &n); c.reading {
		*s, c.in = c.in[:n], c.in[n:]
	} else {
		c.out = append(c.out, *s...)
	}
}

func codeList[T any](c *coder, list *[]T, element func(*coder, *T)) {
	n := len(*list)
	if codeInt(c, &n); c.reading && n > 0 {
		*list = make([]T, n)
	}
	for i := range *list {
		element(c, &(*list)[i])
	}
}

func codeInstr(c *coder, in *Instr) {
	codeInt(c, &in.Op)
	codeInt(c, &in.Num)
	codeInt(c, &in.Dst)
	codeInt(c, &in.X)
	codeInt(c, &in.Y)
	codeInt(c, &in.A)
	// Most instructions have none of the rest.
	more := in.B != 0 || in.Settle != 0 || len(in.Args) > 0
	if codeBool(c, &more); more {
		codeInt(c, &in.B)
		codeInt(c, &in.Settle)
		codeList(c, &in.Args, codeInt)
	}
}

// codeFunc has the keys of f.Types apart.
func codeFunc(c *coder, f *Func, keys *[]string) {
	codeInt(c, &f.Params)
	codeInt(c, &f.Registers)
	codeBool(c, &f.Recovers)
	codeList(c, keys, codeString)
	codeList(c, &f.Code, codeInstr)
	codeList(c, &f.Consts, func(c *coder, k *Const) {
		codeInt(c, &k.Kind)
		codeInt(c, &k.Bits)
		codeString(c, &k.Text)
	})
	codeList(c, &f.unbound, func(c *coder, u *unbound) {
		codeInt(c, &u.pc)
		codeInt(c, &u.x)
		codeInt(c, &u.y)
	})
}

func encodeFunc(f *Func) string {
	var keys []string
	for _, t := range f.Types {
		keys = append(keys, t.Key)
	}
	c := coder{out: make([]byte, 0, 12*len(f.Code))}
	codeFunc(&c, f, &keys)
	return string(c.out)
}

func (p *Program) decodeFunc(name, data string) *Func {
	f := &Func{Name: name}
	var keys []string
	codeFunc(&coder{reading: true, in: data}, f, &keys)
	for _, key := range keys {
		f.Types = append(f.Types, p.TypeFor(key))
	}
	return f
}

func codeDeclaration(c *coder, d *declaration) {
	codeString(c, &d.underlying)
	codeList(c, &d.methods, func(c *coder, m *methodDeclaration) {
		codeString(c, &m.name)
		codeString(c, &m.signature)
		codeBool(c, &m.onPointer)
	})
}

func encodeDeclaration(d *declaration) string {
	var c coder
	codeDeclaration(&c, d)
	return string(c.out)
}

func decodeDeclaration(data string) *declaration {
	d := new(declaration)
	codeDeclaration(&coder{reading: true, in: data}, d)
	return d
}

func codeSymbol(c *coder, s **symbol) {
	if c.reading {
		*s = new(symbol)
	}
	codeString(c, &(*s).name)
	codeList(c, &(*s).refs, codeString)
	codeString(c, &(*s).data)
}

func encodeSymbols(symbols []*symbol) ([]byte, error) {
	var c coder
	codeList(&c, &symbols, codeSymbol)
	var packed bytes.Buffer
	w, err := flate.NewWriter(&packed, flate.BestSpeed)
	if err != nil {
		return nil, err
	}
	if _, err := w.Write(c.out); err != nil {
		return nil, err
	}
	err = w.Close()
	return packed.Bytes(), err
}

// decodeSymbols returns nil if the data is damaged. Runs then stop at the library's functions.
func decodeSymbols(packed []byte) (symbols []*symbol) {
	if data, err := io.ReadAll(flate.NewReader(bytes.NewReader(packed))); err == nil {
		codeList(&coder{reading: true, in: string(data)}, &symbols, codeSymbol)
	}
	return symbols
}
