package annot

import (
	"errors"
	"go/ast"
	"go/types"
	"slices"
)

// A Signature checks expressions that are written in the names of a function's contract.
type Signature struct {
	*Contract // with no lines
	env       *env
}

// NewSignature describes a declared function or a literal, which may also use the variables that it captures.
func NewSignature(cfg *Config, typ *ast.FuncType, sig *types.Signature) *Signature {
	own := *cfg
	e := signatureEnv(&own, typ, sig)
	e.captures = true
	return &Signature{e.contract, e}
}

func signatureEnv(cfg *Config, typ ast.Expr, sig *types.Signature) *env {
	// At the end of the signature, type parameters are in scope and the body's variables are not.
	e := &env{Config: cfg, scope: cfg.Info.Scopes[typ], pos: typ.End()}
	e.bind(&Contract{Params: Inputs(sig), Results: slices.Collect(sig.Results().Variables())})
	return e
}

// Expr checks an expression of any type, as part of a precondition or of a postcondition.
func (s *Signature) Expr(text string, post bool) (*Cond, error) {
	at := span{text, s.env.pos}
	expr, p := parseExpr(at)
	if p != nil {
		return nil, errors.New(p.Message)
	}
	c, p := s.env.at(post).check(at, expr)
	if p != nil {
		return nil, errors.New(p.Message)
	}
	return c, nil
}
