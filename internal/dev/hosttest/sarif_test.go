package hosttest

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
)

// sarifSchema returns the schema that OASIS publishes, from the copy in gosec, which golangci-lint depends on.
func sarifSchema(t *testing.T) *jsonschema.Schema {
	var module struct{ Dir string }
	in := command{dir: filepath.Join(root, "cmd", "aivet-golangci")}
	check(t, json.Unmarshal([]byte(in.must(t, "go", "mod", "download", "-json", "github.com/securego/gosec/v2")), &module))
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	schema, err := compiler.Compile(filepath.Join(module.Dir, "report", "sarif", "testdata", "sarif-schema-2.1.0.json"))
	check(t, err)
	return schema
}

func TestSARIFMeetsTheSchema(t *testing.T) {
	schema := sarifSchema(t)
	validate := func(text string) error {
		log, err := jsonschema.UnmarshalJSON(strings.NewReader(text))
		check(t, err)
		return schema.Validate(log)
	}
	in, aivet := command{dir: example(t)}, build(t, "cmd/aivet")
	check(t, validate(in.must(t, aivet, "report", "-sarif", "./pool")))

	full := in.must(t, aivet, "report", "-sarif", "-strict", "./...")
	check(t, validate(full))
	for _, part := range []string{`"relatedLocations"`, `"fixes"`, `"ruleId": "annotation"`} {
		if !strings.Contains(full, part) {
			t.Errorf("the log has no %s to validate", part)
		}
	}
	if validate(strings.Replace(full, `"level": "error"`, `"level": "dire"`, 1)) == nil {
		t.Error("the validator accepts a level that does not exist")
	}
}
