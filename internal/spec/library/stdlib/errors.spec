// The variables that hold errors.

package archive/tar archive/zip bufio bytes compress/gzip compress/zlib crypto/dsa crypto/rsa crypto/x509 database/sql database/sql/driver

var Err*
	not nil

package debug/dwarf debug/elf encoding/csv encoding/hex errors flag image io io/fs mime mime/multipart

var Err*
	not nil

package net net/http net/mail net/rpc os os/exec path path/filepath strconv

var Err*
	not nil

package io

var EOF Discard
	not nil

package io/fs path/filepath

var SkipDir SkipAll
	not nil

package context

var Canceled DeadlineExceeded
	not nil
