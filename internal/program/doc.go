// Package program groups the facts about Go code that need no solver: its types (gotypes),
// who can call what (linkage), what each call may write (effects), what package-level
// variables hold (tables), and which operations can fail (sites).
package program
