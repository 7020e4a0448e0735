// Package spec groups what is stated rather than worked out: the user's annotations
// (annot), all that is known of the standard library (library), and the means by which
// an annotation in a function's body finds its place in SSA (probe).
package spec
