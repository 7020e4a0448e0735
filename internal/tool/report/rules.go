package report

import (
	"slices"

	"github.com/go-aivet/aivet/internal/prove/verdict"
	"github.com/go-aivet/aivet/internal/tool/findings"
)

// A rule describes one category of diagnostic.
type rule struct {
	id      verdict.Kind
	name    string
	summary string // what can go wrong
	needs   string // what must hold
	remedy  string
}

// rules has one element for each kind of site, and then one for all other diagnostics.
var rules = []rule{
	{verdict.Index, "IndexOutOfRange", "An index may be out of range.",
		"An index must be at least 0 and below the length, and a slice must be as long as the array that it is converted to.",
		"Test the index before using it, or state the bound with //ai:requires."},
	{verdict.Slice, "SliceBoundsOutOfRange", "The bounds of a slice expression may be out of range.",
		"The bounds of a slice expression must be in order, from 0 up to the capacity (for a string, the length).",
		"Test the bounds first. Searches such as strings.Index return -1 when they find nothing."},
	{verdict.Divide, "DivisionByZero", "An integer may be divided by zero.",
		"The right operand of an integer / or % must not be 0.",
		"Test the divisor first. The length of an empty slice is a common cause."},
	{verdict.Shift, "NegativeShift", "A shift count may be negative.",
		"The right operand of << or >> must be at least 0.",
		"Test the count first, or give it an unsigned type."},
	{verdict.Make, "BadMakeSize", "The size given to make may be negative or above the capacity.",
		"The length given to make must be at least 0 and at most the capacity.",
		"Test the size first, or clamp it with max(n, 0)."},
	{verdict.Convert, "LossyConversion", "An integer conversion may change the value.",
		"The operand of an integer conversion must fit in the new type.",
		"Test the range first. If truncation is meant, mask the operand."},
	{verdict.Call, "BrokenPrecondition", "A call may break the precondition of its callee.",
		"The arguments of a call must meet the callee's precondition.",
		"Test the arguments first, or pass the duty on with //ai:requires."},
	{verdict.Assert, "FailedAssertion", "A postcondition, assertion or invariant may be false.",
		"The condition of an annotation must hold whenever control passes it.",
		"Correct the code or the condition. \"aivet explain\" shows what is known there."},
	{verdict.Nil, "NilDereference", "A nil pointer may be dereferenced, or a nil function or interface called.",
		"A pointer, function or interface must not be nil where it is used.",
		"Test the value first, or the error or the ok result that came with it."},
	{verdict.NilMap, "NilMapWrite", "An entry may be stored in a nil map.",
		"A map must have been made before an entry is stored in it.",
		"Make the map in the constructor, or test it for nil before the store."},
	{verdict.Type, "FailedTypeAssertion", "A type assertion may fail.",
		"The operand of a type assertion with one result must hold a value of that type.",
		"Use the form with two results, or a type switch."},
	{findings.Internal, "InternalError", "aivet itself went wrong.",
		"The analysis of a function must run to its end for its sites to be proved.",
		"Report the bug. Until it is mended, //ai:option off on the function hides it."},
	{"annotation", "BadAnnotation", "An //ai: comment is malformed, misplaced or unused.",
		"An //ai: comment must be well formed and stand where it has a meaning.",
		"Correct the comment as the message says. Until then it has no effect."},
}

func ruleIndex(category string) int {
	if i := slices.IndexFunc(rules, func(r rule) bool { return string(r.id) == category }); i >= 0 {
		return i
	}
	return len(rules) - 1
}
