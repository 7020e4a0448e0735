// Package cache keeps results on disk between runs.
//
// The store is the go command's: processes may share it, and it tests each entry
// against a checksum. Whatever goes wrong with it is a miss, and never an error,
// so a damaged, full or read-only cache changes no result.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"path/filepath"

	store "github.com/rogpeppe/go-internal/cache"
)

// Variable names the cache's directory, or is "off".
const Variable = "AIVET_CACHE"

// A Hash identifies some content.
type Hash [sha256.Size]byte

// Sum returns the hash of a list of parts. No two lists run together: ("a", "b") differs from ("ab").
func Sum(parts ...string) Hash {
	h := sha256.New()
	for _, part := range parts {
		fmt.Fprintf(h, "%d:%s", len(part), part)
	}
	return Hash(h.Sum(nil))
}

func (h Hash) String() string { return fmt.Sprintf("%x", h[:]) }

// A Cache holds what this build of aivet has stored. A nil *Cache holds nothing.
type Cache struct {
	store *store.Cache
	build Hash
}

// FromEnv opens the user's cache. It returns nil if that is off, or cannot be used.
func FromEnv() *Cache {
	dir := os.Getenv(Variable)
	switch dir {
	case "off":
		return nil
	case "":
		base, err := os.UserCacheDir()
		if err != nil {
			return nil
		}
		dir = filepath.Join(base, "aivet")
	}
	return Open(dir)
}

// Open opens the cache in dir, which it makes if need be. It returns nil if it cannot.
func Open(dir string) *Cache {
	if os.MkdirAll(dir, 0o777) != nil {
		return nil
	}
	s, err := store.Open(dir)
	if err != nil {
		return nil
	}
	c := &Cache{store: s}
	if c.build, err = c.identifyBuild(); err != nil {
		return nil
	}
	return c
}

// running describes the executable as the process found it. An upgrade may replace the file under a long-lived editor.
var running, runningErr = describeExecutable()

type executable struct {
	name           string
	size, modified int64
}

func describeExecutable() (executable, error) {
	name, err := os.Executable()
	if err != nil {
		return executable{}, err
	}
	info, err := os.Stat(name)
	if err != nil {
		return executable{}, err
	}
	return executable{name, info.Size(), info.ModTime().UnixNano()}, nil
}

// identifyBuild is [Build], remembered for as long as the file keeps its size and time.
// Go vet starts aivet for each package, and hashing would cost more than many of those runs.
func (c *Cache) identifyBuild() (build Hash, err error) {
	const year2000 = 946684800e9
	if running.modified < year2000 { // Nix and some container images give all files one time
		return Build()
	}
	key := Sum("build", fmt.Sprint(running))
	if data, ok := c.Bytes(key); ok && len(data) == len(build) {
		return Hash(data), nil
	}
	if build, err = Build(); err == nil {
		c.PutBytes(key, build[:])
	}
	return build, err
}

// Build returns the hash of the running executable.
func Build() (Hash, error) {
	if runningErr != nil {
		return Hash{}, runningErr
	}
	f, err := os.Open(running.name)
	if err != nil {
		return Hash{}, err
	}
	defer f.Close()
	h := sha256.New()
	if _, err := io.Copy(h, f); err != nil {
		return Hash{}, err
	}
	if now, _ := describeExecutable(); now != running {
		return Hash{}, fmt.Errorf("%s was replaced while it ran", running.name)
	}
	return Hash(h.Sum(nil)), nil
}

func (c *Cache) id(key Hash) store.ActionID {
	return sha256.Sum256(append(c.build[:], key[:]...))
}

// Bytes returns what is stored under key.
func (c *Cache) Bytes(key Hash) (data []byte, ok bool) {
	if c == nil {
		return nil, false
	}
	data, _, err := c.store.GetBytes(c.id(key))
	return data, err == nil
}

// PutBytes stores data under key, if it can.
func (c *Cache) PutBytes(key Hash, data []byte) {
	if c != nil {
		c.store.PutBytes(c.id(key), data) // a failure costs the next run some time
	}
}

// Get returns the value that [Put] stored under key.
func Get[T any](c *Cache, key Hash) (value T, ok bool) {
	data, ok := c.Bytes(key)
	if !ok || gob.NewDecoder(bytes.NewReader(data)).Decode(&value) != nil {
		return *new(T), false
	}
	return value, true
}

// Put stores the exported fields of value under key, if it can.
func Put[T any](c *Cache, key Hash, value T) {
	if c == nil {
		return
	}
	var data bytes.Buffer
	if gob.NewEncoder(&data).Encode(value) == nil {
		c.PutBytes(key, data.Bytes())
	}
}

// Trim removes the entries that have not been used for five days. It looks at most once a day.
func (c *Cache) Trim() {
	if c != nil {
		c.store.Trim() // what it cannot remove stays until the next time
	}
}
