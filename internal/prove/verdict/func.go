package verdict

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/go-aivet/aivet/internal/spec/annot"
)

// A Func is a function, a function literal, or the package's initialisers.
type Func struct {
	// Name is F, T.M or (*T).M, then $1, $2... for literals; "init" for initialisers.
	Name   string
	Pos    token.Pos
	Syntax ast.Node    // *ast.FuncDecl or *ast.FuncLit; nil for initialisers
	Object *types.Func // nil unless declared
	Parent *Func       // of a literal

	// Options joins the flags and the //ai:option lines in force here.
	Options annot.Options

	// Open is set if callers that the analysis does not see can enter the function.
	Open bool

	// Reason says why the function was not analysed, if it was not.
	Reason string

	FatalCalls []FatalCall

	// Contexts is filled in only under options.Options.Detail.
	// Every call of the function falls under at least one.
	Contexts []Context

	// Clauses, and Horn, which is an SMT-LIB script of them and their callees',
	// are filled in only for options.Options.Explain.
	Clauses, Horn string
}

// A Context is one call pattern and what follows from it.
type Context struct {
	Call []Fact // all hold on entry

	// When a call that met Call returns, all the facts of at least one element hold.
	// The names are a postcondition's: a parameter means its value on entry,
	// a field its value on return, and old(e) the value of e on entry.
	Success [][]Fact

	// Lines is filled in only for options.Options.Explain.
	Lines []LineFacts
}

// LineFacts holds what is known on reaching Pos.
type LineFacts struct {
	Pos   token.Pos
	Facts []Fact
}
