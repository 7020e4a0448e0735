// Package timely has tables that no method can read too soon.
package timely

import (
	"errors"

	"verdicts/initialisers/registry"
)

type plugin struct{}

func (plugin) Size() int { return before[3] } // proved

type idle struct{}

func (idle) Size() int { return after[3] } // proved: nothing that follows its conversion can call it

func Last() int { return after[3] } // proved

var (
	before                = make([]int, 4)
	_                     = registry.Set(plugin{})
	_                     = registry.Total()
	_      registry.Sizer = idle{}
	_                     = errors.New("")
	after                 = make([]int, 4)
)
