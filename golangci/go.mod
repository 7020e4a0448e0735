module github.com/go-aivet/aivet/golangci

go 1.26.0

require (
	github.com/go-aivet/aivet v0.0.0
	github.com/golangci/plugin-module-register v0.1.2
	golang.org/x/tools v0.53.0
)

require (
	github.com/rogpeppe/go-internal v1.16.0 // indirect
	golang.org/x/exp/typeparams v0.0.0-20261113113407-e3970619a1a4 // indirect
)

replace github.com/go-aivet/aivet => ../
