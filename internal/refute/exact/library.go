package exact

// This file chooses the exact forms that a package offers its importers.

import (
	"bytes"
	"cmp"
	"encoding/gob"
	"go/types"
	"slices"
	"sync"
)

// A Library holds the exact forms of a package's small exported functions, and of what they call.
type Library struct {
	funcs   []*Func // sorted by name
	encoded []byte  // from GobDecode; most libraries are never looked into
	decode  sync.Once
}

// Imports holds the libraries of a package's direct imports.
type Imports []*Library

func (imports Imports) find(name string) *Func {
	for _, lib := range imports {
		lib.decode.Do(func() {
			if lib.encoded != nil && gob.NewDecoder(bytes.NewReader(lib.encoded)).Decode(&lib.funcs) != nil {
				lib.funcs = nil // runs stop at its functions, as they do at large ones
			}
		})
		if i, ok := slices.BinarySearchFunc(lib.funcs, name, func(f *Func, name string) int { return cmp.Compare(f.Name, name) }); ok {
			return lib.funcs[i]
		}
	}
	return nil
}

// GobEncode implements gob.GobEncoder.
func (lib *Library) GobEncode() ([]byte, error) {
	if lib.encoded != nil {
		return lib.encoded, nil
	}
	var buf bytes.Buffer
	err := gob.NewEncoder(&buf).Encode(lib.funcs)
	return buf.Bytes(), err
}

// GobDecode implements gob.GobDecoder.
func (lib *Library) GobDecode(data []byte) error {
	lib.encoded = bytes.Clone(data)
	return nil
}

const (
	maxExportedSize = 300   // SSA instructions in one function
	maxLibrarySize  = 20000 // instructions in all
)

// Export returns the package's library, with the given functions and those that they call.
// It returns nil if there is nothing to offer.
func (p *Program) Export(roots []*types.Func) *Library {
	var queue []string
	seen := map[string]bool{}
	add := func(name string) {
		if !seen[name] {
			seen[name], queue = true, append(queue, name)
		}
	}
	for _, fn := range roots {
		add(p.Name(fn, nil))
	}
	lib := new(Library)
	for size := 0; len(queue) > 0 && size < maxLibrarySize; queue = queue[1:] {
		form := p.exportable(queue[0])
		if form == nil {
			continue
		}
		lib.funcs = append(lib.funcs, form)
		size += len(form.Code)
		for _, c := range form.Consts {
			if c.Kind == FuncConst {
				add(c.Text)
			}
		}
	}
	if len(lib.funcs) == 0 {
		return nil
	}
	slices.SortFunc(lib.funcs, func(a, b *Func) int { return cmp.Compare(a.Name, b.Name) })
	return lib
}

// exportable returns the named function as an importer may see it, or nil.
func (p *Program) exportable(name string) *Func {
	inst, local := p.instances[name]
	if !local {
		if Standard(packageOf(name)) {
			return nil // not worth a copy in every library
		}
		return p.imports.find(name)
	}
	var form *Func
	if Size(inst.fn) <= maxExportedSize {
		form = p.translate(name, inst)
	} else {
		t := p.newTranslator(name, inst)
		if len(t.out.Code) == 0 {
			return nil
		}
		t.stop() // the precondition alone can still be broken
		form = t.out
	}
	form.pos, form.Code = nil, slices.Clone(form.Code)
	for i := range form.Types {
		form.Types[i].typ = nil
	}
	return form
}

// packageOf returns the start of the package path in a function's name.
func packageOf(name string) string {
	start := 0
	for start < len(name) && (name[start] == '(' || name[start] == '*') {
		start++
	}
	end := start
	for end < len(name) && name[end] != '.' && name[end] != '/' {
		end++
	}
	return name[start:end]
}
