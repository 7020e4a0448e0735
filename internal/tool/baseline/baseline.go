// Package baseline reads, writes and applies aivet.baseline, the list of the
// diagnostics that a module has accepted.
package baseline

import (
	"bytes"
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"sync"
)

// FileName is the name of the file, which stands beside go.mod.
const FileName = "aivet.baseline"

// An Entry names a diagnostic by what it is about, and not by where it stands,
// so that moving code changes nothing. Only Expr may hold a space.
type Entry struct{ Package, Func, Kind, Expr string }

// Counts says how many diagnostics of each entry are accepted.
type Counts map[Entry]int

// Surplus yields the index of each diagnostic in found that c does not accept,
// and those of the accepted diagnostics that have the same entry.
//
// Where a function had one a[i] and now has two, nothing tells which is new.
// The first is accepted, and the caller should point at it too.
func (c Counts) Surplus(found []Entry) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		accepted := make(map[Entry][]int)
		for i, entry := range found {
			if len(accepted[entry]) < c[entry] {
				accepted[entry] = append(accepted[entry], i)
			} else if !yield(i, accepted[entry]) {
				return
			}
		}
	}
}

// TwinNote is the text for the accepted diagnostics that [Counts.Surplus] yields.
const TwinNote = FileName + " accepts one like it here; either may be the new one"

// Locate returns the name of the baseline of the module that holds dir,
// whether or not that file exists. Outside any module it returns "".
func Locate(dir string) string {
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return filepath.Join(dir, FileName)
		}
		if dir == filepath.Dir(dir) {
			return ""
		}
		dir = filepath.Dir(dir)
	}
}

// latest spares a host the parsing of one file for each package of its module.
var latest struct {
	sync.Mutex
	data   []byte
	counts Counts
}

// Read returns the entries of the named file, or none if there is no such file.
// The caller must not change them.
func Read(name string) (Counts, error) {
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	latest.Lock()
	defer latest.Unlock()
	if latest.counts == nil || !bytes.Equal(data, latest.data) {
		counts, err := Parse(name, data)
		if err != nil {
			return nil, err
		}
		latest.data, latest.counts = data, counts
	}
	return latest.counts, nil
}
