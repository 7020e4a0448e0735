package hosttest

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// TestInstall installs what is committed, in each way that the manual describes.
func TestInstall(t *testing.T) {
	const module = "github.com/go-aivet/aivet"
	clone := t.TempDir()
	command{}.must(t, "git", "clone", "--quiet", root, clone)
	commit := strings.TrimSpace(command{dir: clone}.must(t, "git", "rev-parse", "HEAD"))

	// The module's address leads to the clone, and its dependencies come from
	// this machine's module cache, so that nothing here touches the network.
	command{dir: clone}.must(t, "go", "mod", "download")
	cache := strings.TrimSpace(command{}.must(t, "go", "env", "GOMODCACHE"))
	gobin := t.TempDir()
	in := command{example(t), []string{
		"GOBIN=" + gobin, "GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw",
		"GOPROXY=file://" + filepath.ToSlash(filepath.Join(cache, "cache", "download")), "GOSUMDB=off",
		"GOPRIVATE=" + module, "GONOPROXY=" + module,
		"GIT_ALLOW_PROTOCOL=file", "GIT_CONFIG_COUNT=1",
		"GIT_CONFIG_KEY_0=url.file://" + clone + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
	}}
	works := func(program string, args ...string) {
		t.Helper()
		if out := in.exits(t, []int{3}, program, append(args, "./...")...); !strings.Contains(out, weakLoop) {
			t.Errorf("%s printed\n%s", program, out)
		}
	}
	aivet := filepath.Join(gobin, "aivet")

	command{clone, in.env}.must(t, "go", "install", "./cmd/aivet")
	works(aivet)
	check(t, os.Remove(aivet))

	in.must(t, "go", "install", module+"/cmd/aivet@"+commit)
	works(aivet)
	if version := in.must(t, aivet, "version"); !strings.Contains(version, commit[:12]) {
		t.Errorf("built from %s, it says %s", commit, version)
	}

	in.must(t, "go", "get", "-tool", module+"/cmd/aivet@"+commit)
	works("go", "tool", "aivet")
	in.exits(t, []int{1}, "go", "vet", "-vettool="+strings.TrimSpace(in.must(t, "go", "tool", "-n", "aivet")), "./app")
}

// TestDocumentedInstallsDoNotCollide runs the manual's commands for a clone, as they are written.
func TestDocumentedInstallsDoNotCollide(t *testing.T) {
	gobin := t.TempDir()
	in := command{root, []string{"GOBIN=" + gobin}}
	for _, page := range []string{"commands.md", "editors.md", "ci.md"} {
		for _, line := range regexp.MustCompile(`go install (-C |\./)cmd/[\w-]+`).FindAllString(read(t, root, "docs", page), -1) {
			in.must(t, "go", strings.Fields(line)[1:]...)
		}
	}
	for program, want := range map[string]string{"aivet": "aivet ", "aivet-gopls": "golang.org/x/tools/gopls/aivet-gopls ", "aivet-golangci": "golangci-lint "} {
		if got := in.must(t, filepath.Join(gobin, program), "version"); !strings.HasPrefix(got, want) {
			t.Errorf("%s says that it is %s", program, got)
		}
	}
}
