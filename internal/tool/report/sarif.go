package report

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"
)

// These types are the part of SARIF 2.1.0 that aivet writes.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		ColumnKind string        `json:"columnKind"`
		Results    []sarifResult `json:"results"`
	}
	sarifDriver struct {
		Name    string      `json:"name"`
		Version string      `json:"version"`
		Rules   []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID    string    `json:"id"`
		Name  string    `json:"name"`
		Short sarifText `json:"shortDescription"`
		Full  sarifText `json:"fullDescription"`
		Help  sarifText `json:"help"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		RuleIndex    int               `json:"ruleIndex"`
		Level        string            `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Related      []sarifLocation   `json:"relatedLocations,omitempty"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
		Fingerprints map[string]string `json:"partialFingerprints"`
	}
	sarifLocation struct {
		ID       int `json:"id,omitzero"`
		Physical struct {
			File   sarifFile   `json:"artifactLocation"`
			Region sarifRegion `json:"region"`
		} `json:"physicalLocation"`
		Message sarifText `json:"message,omitzero"`
	}
	sarifFile struct {
		URI  string `json:"uri"`
		Base string `json:"uriBaseId,omitempty"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	sarifFix struct {
		Description sarifText     `json:"description"`
		Changes     []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		File         sarifFile          `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  sarifRegion `json:"deletedRegion"`
		Inserted sarifText   `json:"insertedContent"`
	}
	sarifText struct {
		Text string `json:"text"`
	}
)

const sarifSchema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"

// WriteSARIF writes the diagnostics, with the names of files relative to root.
func (r *Report) WriteSARIF(w io.Writer, root, version string) error {
	run := sarifRun{ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "aivet", Version: version}
	for _, rule := range rules {
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, sarifRule{
			ID: string(rule.id), Name: rule.name,
			Short: sarifText{rule.summary}, Full: sarifText{rule.needs}, Help: sarifText{rule.needs + " " + rule.remedy},
		})
	}

	var all []diagnostic
	for _, pkg := range r.Packages {
		all = append(all, pkg.diagnostics...)
	}
	slices.SortStableFunc(all, func(a, b diagnostic) int { return comparePlaces(a.start, b.start) })
	s := &sarifWriter{root: root, sources: make(sources), seen: make(map[string]int)}
	for _, d := range all {
		run.Results = append(run.Results, s.result(d))
	}

	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return enc.Encode(sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}})
}

type sarifWriter struct {
	root    string
	sources sources
	seen    map[string]int // how many results have had each fingerprint
}

func (s *sarifWriter) result(d diagnostic) sarifResult {
	index := ruleIndex(d.category)
	result := sarifResult{
		RuleID: string(rules[index].id), RuleIndex: index, Level: "error", Message: sarifText{d.text},
		Locations:    []sarifLocation{s.location(d.span)},
		Fingerprints: map[string]string{"aivet/v1": s.fingerprint(d)},
	}
	if d.unproved {
		result.Level = "warning"
	}
	for i, related := range d.related {
		location := s.location(related.span)
		location.ID, location.Message = i+1, sarifText{related.text}
		result.Related = append(result.Related, location)
	}
	for _, f := range d.fixes {
		if len(f.edits) == 0 {
			continue
		}
		change := sarifChange{File: s.file(f.edits[0].start.file)} // no fix of ours spans files
		for _, edit := range f.edits {
			change.Replacements = append(change.Replacements, sarifReplacement{s.region(edit.span), sarifText{edit.text}})
		}
		result.Fixes = append(result.Fixes, sarifFix{sarifText{f.title}, []sarifChange{change}})
	}
	return result
}

// fingerprint follows a finding as its line moves or is indented, and as its message is reworded.
func (s *sarifWriter) fingerprint(d diagnostic) string {
	code := strings.Join(strings.Fields(s.sources.line(d.start)), "")
	sum := sha256.Sum256([]byte(s.file(d.start.file).URI + "\x00" + d.category + "\x00" + code))
	hash := fmt.Sprintf("%x", sum[:12])
	s.seen[hash]++
	return fmt.Sprintf("%s:%d", hash, s.seen[hash])
}

func (s *sarifWriter) location(at span) sarifLocation {
	if at.end == at.start { // mark one character, or a viewer shows nothing
		_, size := utf8.DecodeRuneInString(s.sources.rest(at.start))
		at.end.col += size
	}
	var location sarifLocation
	location.Physical.File, location.Physical.Region = s.file(at.start.file), s.region(at)
	return location
}

func (s *sarifWriter) region(at span) sarifRegion {
	return sarifRegion{at.start.line, s.sources.column(at.start), at.end.line, s.sources.column(at.end)}
}

func (s *sarifWriter) file(name string) sarifFile {
	if rel, err := filepath.Rel(s.root, name); err == nil && filepath.IsLocal(rel) {
		return sarifFile{URI: (&url.URL{Path: filepath.ToSlash(rel)}).String(), Base: "%SRCROOT%"}
	}
	path := "/" + strings.TrimPrefix(filepath.ToSlash(name), "/") // a Windows path starts with its drive
	return sarifFile{URI: (&url.URL{Scheme: "file", Path: path}).String()}
}
