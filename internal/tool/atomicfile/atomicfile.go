// Package atomicfile replaces a file so that a reader, or a crash, sees all of the old content or all of the new.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives the named file new content. It keeps the file's mode, and follows a symbolic link.
func Write(name string, data []byte) error {
	info, err := os.Stat(name)
	if err != nil || !info.Mode().IsRegular() {
		return os.WriteFile(name, data, 0o666) // there is no content to lose
	}
	if name, err = filepath.EvalSymlinks(name); err != nil {
		return err
	}
	if err := replace(name, data, info.Mode().Perm()); err != nil {
		return fmt.Errorf("cannot replace %s: %w", name, err)
	}
	return nil
}

func replace(name string, data []byte, mode fs.FileMode) error {
	if mode&0o200 == 0 {
		return fs.ErrPermission // a rename would not notice
	}
	temp, err := os.CreateTemp(filepath.Dir(name), ".aivet-*") // the go command skips dot files
	if err != nil {
		return err
	}
	defer os.Remove(temp.Name())
	_, err = temp.Write(data)
	if err := errors.Join(err, temp.Chmod(mode), temp.Sync(), temp.Close()); err != nil {
		return err
	}
	return os.Rename(temp.Name(), name)
}
