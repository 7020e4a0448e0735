# For "golangci-lint custom". The paths lead to a clone of aivet.
version: v2.15.0
plugins:
  - module: github.com/go-aivet/aivet
    import: github.com/go-aivet/aivet/passes
    path: ../aivet
  - module: github.com/go-aivet/aivet/golangci
    path: ../aivet/golangci
