// Results that may be nil with no error to say so.

package container/list

func New () (l)
	also l != nil

func List.Front List.Back
	nil "returns nil for an empty list"

func Element.Next Element.Prev
	nil "returns nil at the end of the list"

package flag

func Lookup FlagSet.Lookup
	nil "returns nil when no flag has that name"

package expvar

func Get Map.Get
	nil "returns nil when no variable has that name"

package text/template html/template

func Template.Lookup
	nil "returns nil when no template has that name"

package go/token

func FileSet.File
	nil "returns nil for a position that is in no file"

package context

func Context.Value
	nil "returns nil when nothing has that key"

package net/http

func Header.Clone
	nil "returns nil for a nil header"
