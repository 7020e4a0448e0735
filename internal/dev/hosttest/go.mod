module github.com/go-aivet/aivet/internal/dev/hosttest

go 1.26.0

require (
	github.com/go-aivet/aivet v0.0.0
	github.com/google/go-cmp v0.7.0
	github.com/santhosh-tekuri/jsonschema/v6 v6.0.3
)

require (
	golang.org/x/exp/typeparams v0.0.0-20261113113407-e3970619a1a4 // indirect
	golang.org/x/text v0.38.0 // indirect
	golang.org/x/tools v0.53.0 // indirect
)

replace github.com/go-aivet/aivet => ../../..
