// Cacheprog is the least GOCACHEPROG: it keeps the go command's cache in the directory that its argument names.
package main

import (
	"encoding/hex"
	"encoding/json"
	"log"
	"os"
	"path/filepath"
)

type request struct {
	ID                 int64
	Command            string
	ActionID, OutputID []byte
	BodySize           int64
}

type response struct {
	ID            int64
	KnownCommands []string `json:",omitempty"`
	Miss          bool
	OutputID      []byte
	Size          int64
	DiskPath      string
}

func main() {
	in, out := json.NewDecoder(os.Stdin), json.NewEncoder(os.Stdout)
	check(out.Encode(response{KnownCommands: []string{"get", "put"}}))
	for {
		var req request
		if in.Decode(&req) != nil {
			return
		}
		index := filepath.Join(os.Args[1], hex.EncodeToString(req.ActionID))
		var res response
		if req.Command == "put" {
			var body []byte
			if req.BodySize > 0 {
				check(in.Decode(&body))
			}
			res = response{OutputID: req.OutputID, Size: req.BodySize, DiskPath: index + ".data"}
			entry, err := json.Marshal(res)
			check(err)
			check(os.WriteFile(res.DiskPath, body, 0o666))
			check(os.WriteFile(index, entry, 0o666))
		} else if entry, err := os.ReadFile(index); err != nil || json.Unmarshal(entry, &res) != nil {
			res.Miss = true
		}
		res.ID = req.ID
		check(out.Encode(res))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
