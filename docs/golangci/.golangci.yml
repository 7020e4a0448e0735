version: "2"

linters:
  enable:
    - aivet
  settings:
    custom:
      aivet:
        type: module
        description: Finds index, slice, nil and division panics, and proves contracts.
        settings: # aivet's flags, with their defaults
          domain: [all]
          ints: wrap
          speedup: false
          nil: false
          strict: false
          convert: false
          baseline: true

issues: # the defaults of these three hide findings
  uniq-by-line: false
  max-same-issues: 0
  max-issues-per-linter: 0
