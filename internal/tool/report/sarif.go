package report

import (
	"cmp"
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
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
		Invocations []sarifInvocation `json:"invocations,omitempty"`
	}
	sarifInvocation struct {
		Successful    bool                `json:"executionSuccessful"`
		Notifications []sarifNotification `json:"toolExecutionNotifications"`
	}
	sarifNotification struct {
		Level   string    `json:"level"`
		Message sarifText `json:"message"`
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
		Properties   struct {
			Test string `json:"test"`
		} `json:"properties,omitzero"`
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

// MaxSARIFResults is the most that GitHub takes in one run. It refuses a log with more.
const MaxSARIFResults = 25_000

// A SARIF says how to write a log.
type SARIF struct {
	Root    string // the names of files are relative to it
	Version string // aivet's
	Read    ReadFile
	Limit   int // of results
}

// Write writes the diagnostics, the worst first. If there are too many it returns what the log says about the rest.
func (config SARIF) Write(w io.Writer, list Diagnostics) (omitted string, err error) {
	run := sarifRun{ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	run.Tool.Driver = sarifDriver{Name: "aivet", Version: config.Version}
	for _, rule := range rules {
		run.Tool.Driver.Rules = append(run.Tool.Driver.Rules, sarifRule{
			ID: string(rule.id), Name: rule.name,
			Short: message(rule.summary), Full: message(rule.needs), Help: message(rule.needs + " " + rule.remedy),
		})
	}

	s := &sarifWriter{root: config.Root, sources: newSources(config.Read), seen: make(map[string]int), lineHashes: make(map[string][]string)}
	inFileOrder := func(a, b Diagnostic) int { return comparePlaces(a.Start, b.Start) }
	for _, d := range slices.SortedStableFunc(slices.Values(list), inFileOrder) {
		run.Results = append(run.Results, s.result(d))
	}
	slices.SortStableFunc(run.Results, func(a, b sarifResult) int { return cmp.Compare(severity[b.Level], severity[a.Level]) })
	if len(run.Results) > config.Limit {
		omitted = describeOmitted(run.Results, config.Limit)
		run.Results = run.Results[:config.Limit]
		run.Invocations = []sarifInvocation{{true, []sarifNotification{{"warning", message(omitted)}}}}
	}

	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return omitted, enc.Encode(sarifLog{Schema: sarifSchema, Version: "2.1.0", Runs: []sarifRun{run}})
}

var severity = map[string]int{"warning": 1, "error": 2}

func describeOmitted(results []sarifResult, limit int) string {
	counts := make(map[string]int)
	for _, result := range results[limit:] {
		counts[result.Level]++
	}
	return fmt.Sprintf("the log holds the worst %d of %d results, as code scanning takes no more; left out: %d of level error, %d of level warning",
		limit, len(results), counts["error"], counts["warning"])
}

// message escapes what section 3.11 of the standard reads as a placeholder, {0}, or as a link, [text](1).
func message(text string) sarifText { return sarifText{messageEscaper.Replace(text)} }

var messageEscaper = strings.NewReplacer("{", "{{", "}", "}}", "[", `\[`, "]", `\]`)

type sarifWriter struct {
	root       string
	sources    sources
	seen       map[string]int      // how many results have had each fingerprint
	lineHashes map[string][]string // by file
}

func (s *sarifWriter) result(d Diagnostic) sarifResult {
	index := ruleIndex(d.Category)
	result := sarifResult{
		RuleID: string(rules[index].id), RuleIndex: index, Level: "error", Message: message(d.Message),
		Locations: []sarifLocation{s.location(d.Span)}, Fingerprints: s.fingerprints(d),
	}
	result.Properties.Test = d.Test
	if d.Unproved {
		result.Level = "warning"
	}
	for i, related := range d.Related {
		location := s.location(related.Span)
		location.ID, location.Message = i+1, message(related.Message)
		result.Related = append(result.Related, location)
	}
	for _, f := range d.Fixes {
		change := sarifChange{File: s.file(f.Edits[0].Start.File)} // no fix of ours spans files
		for _, edit := range f.Edits {
			change.Replacements = append(change.Replacements, sarifReplacement{s.region(edit.Span), sarifText{edit.Text}})
		}
		result.Fixes = append(result.Fixes, sarifFix{message(f.Title), []sarifChange{change}})
	}
	return result
}

func (s *sarifWriter) location(at Span) sarifLocation {
	if at.End == at.Start { // mark one character, or a viewer shows nothing
		_, size := utf8.DecodeRuneInString(s.sources.rest(at.Start))
		at.End.Col += size
	}
	var location sarifLocation
	location.Physical.File, location.Physical.Region = s.file(at.Start.File), s.region(at)
	return location
}

func (s *sarifWriter) region(at Span) sarifRegion {
	return sarifRegion{at.Start.Line, s.sources.column(at.Start), at.End.Line, s.sources.column(at.End)}
}

func (s *sarifWriter) file(name string) sarifFile {
	if rel, err := filepath.Rel(s.root, name); err == nil && filepath.IsLocal(rel) {
		return sarifFile{URI: (&url.URL{Path: filepath.ToSlash(rel)}).String(), Base: "%SRCROOT%"}
	}
	path := "/" + strings.TrimPrefix(filepath.ToSlash(name), "/") // a Windows path starts with its drive
	return sarifFile{URI: (&url.URL{Scheme: "file", Path: path}).String()}
}
