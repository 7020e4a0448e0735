// Package aiconv defines an Analyzer that reports integer conversions that may change the value.
//
// # Analyzer aiconv
//
// aiconv: report integer conversions that may change the value
//
// It is silent without -convert or //ai:option convert. The message names
// the bound that could not be shown:
//
//	if len(body) > 1<<16 {
//		return errTooLong
//	}
//	size := uint16(len(body)) // needs len(body) <= 65535
//
// Taking a number apart into bytes, as in byte(v>>8), byte(v), is meant to
// truncate, and is reported only if -strict is set too.
package aiconv
