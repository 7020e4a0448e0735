// Package atomicfile replaces a file so that a reader, or a crash, sees all of the old content or all of the new.
package atomicfile

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives the named file new content. It keeps the file's mode, and follows a symbolic link.
func Write(name string, data []byte) error {
	var old fs.FileInfo
	if _, err := os.Lstat(name); err == nil {
		if old, err = os.Stat(name); err != nil || !old.Mode().IsRegular() {
			return os.WriteFile(name, data, 0o666) // a device, or a link to nothing
		}
		if name, err = filepath.EvalSymlinks(name); err != nil {
			return err
		}
	}
	if err := replace(name, data, old); err != nil {
		return fmt.Errorf("cannot write %s: %w", name, err)
	}
	return nil
}

// replace renames a new file to name. Old describes what is there, if anything.
func replace(name string, data []byte, old fs.FileInfo) error {
	if old != nil && old.Mode()&0o200 == 0 {
		return fs.ErrPermission // a rename would not notice
	}
	tempName := filepath.Join(filepath.Dir(name), ".aivet-"+rand.Text()) // the go command skips dot files
	temp, err := os.OpenFile(tempName, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(tempName)
	if old != nil {
		err = temp.Chmod(old.Mode().Perm())
	}
	if err == nil {
		_, err = temp.Write(data)
	}
	if err := errors.Join(err, temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(tempName, name)
}
