// Package browser answers the requests of the web page and its module. Nothing here touches a disk or the network.
package browser

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/charset"
	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

// File is a file that the browser holds. Its bytes travel as Base64.
type File struct {
	Name  string `json:"name"`
	Bytes []byte `json:"bytes"`
	// Found is set for one that was in a folder or an archive.
	Found bool `json:"found,omitempty"`
}

// Settings are those of web/src/contract.ts.
type Settings struct {
	Profile    string `json:"profile"`
	Shapes     []File `json:"shapes"`
	Lenient    bool   `json:"lenient"`
	Subclasses bool   `json:"subclasses"`
	Base       string `json:"base"`
	// Details asks for the coverage, and for the records as fields.
	Details bool `json:"details"`
	// Contexts holds JSON-LD contexts, each named by its URL.
	Contexts []File `json:"contexts"`
}

// Request is one job.
type Request struct {
	// Action is "check", "fix", "decode", "encode", "rules", "unpack", "pack" or "join".
	Action   string   `json:"action"`
	Settings Settings `json:"settings"`
	File     File     `json:"file"`
	// Text is what "encode" writes in the file's encoding.
	Text   string `json:"text"`
	Unsafe bool   `json:"unsafe"`
	// Files are what "pack" puts in a zip. Reports are what "join" makes one of, in a Format.
	Files   []File            `json:"files"`
	Reports []json.RawMessage `json:"reports"`
	Format  string            `json:"format"`
}

// Response has the fields that its action gives.
type Response struct {
	Error    string          `json:"error,omitempty"`
	Report   json.RawMessage `json:"report,omitempty"`
	Views    []report.View   `json:"views,omitempty"`
	Files    []File          `json:"files,omitempty"`
	Rules    []report.Rule   `json:"rules,omitempty"`
	Bytes    []byte          `json:"bytes,omitempty"`
	Text     string          `json:"text"`
	Fixed    int             `json:"fixed"`
	Warnings []string        `json:"warnings"`
}

// Checker keeps the linter of the last settings, as a record is checked at each keystroke.
type Checker struct {
	// Progress, if set, is called after each document of a file.
	Progress func()

	settings Settings
	linter   *lint.Linter
	warnings []string
}

// Answer takes a Request and gives a Response, both as JSON.
func (c *Checker) Answer(requestJSON []byte) []byte {
	var request Request
	var response Response
	err := json.Unmarshal(requestJSON, &request)
	if err == nil {
		response, err = c.answer(request)
	}
	if err != nil {
		response.Error = err.Error()
	}
	response.Warnings = append([]string{}, response.Warnings...)
	encoded, _ := json.Marshal(response) // it holds nothing that JSON cannot
	return encoded
}

func (c *Checker) answer(r Request) (Response, error) {
	switch r.Action {
	case "decode":
		return Response{Text: string(charset.Decode(r.File.Bytes).Bytes)}, nil
	case "encode":
		encoded, err := inEncodingOf(r.File.Bytes, []byte(r.Text))
		return Response{Bytes: encoded}, err
	case "unpack":
		return Response{Files: membersOf(r.File)}, nil
	case "pack":
		packed, err := zipOf(r.Files)
		return Response{Bytes: packed}, err
	}
	if err := c.load(r.Settings); err != nil {
		return Response{}, err
	}
	source := lint.Source{Name: r.File.Name, Text: append([]byte{}, r.File.Bytes...), Found: r.File.Found}
	switch r.Action {
	case "check":
		return c.check(source)
	case "fix":
		return c.fix(source, r.Unsafe)
	case "join":
		return c.join(r.Reports, r.Format)
	case "rules":
		return Response{Rules: c.linter.Rules()}, nil
	}
	return Response{}, fmt.Errorf("there is no action %q", r.Action)
}

func inEncodingOf(original, text []byte) ([]byte, error) {
	narrow := charset.Narrowed(original)
	encoded, err := charset.DecodePart(narrow, narrow).Encode(text)
	if err != nil {
		return nil, err
	}
	return charset.Widen(original, encoded)
}

func (c *Checker) load(s Settings) error {
	if c.linter != nil && reflect.DeepEqual(s, c.settings) {
		return nil
	}
	options := lint.Options{Profile: s.Profile, Lenient: s.Lenient, Subclasses: s.Subclasses, Base: s.Base, Progress: c.Progress, Jobs: 1,
		NameRecords: true, Coverage: s.Details, Views: s.Details, Contexts: map[string]string{}, Texts: map[string][]byte{}}
	options.Warn = func(message string) { c.warnings = append(c.warnings, message) }
	for _, file := range s.Shapes {
		options.Shapes = append(options.Shapes, file.Name)
		options.Texts[file.Name] = append([]byte{}, file.Bytes...)
	}
	for _, file := range s.Contexts {
		options.Contexts[file.Name] = file.Name
		options.Texts[file.Name] = file.Bytes
	}
	var err error
	c.settings = s
	c.linter, err = lint.New(options)
	return err
}

func (c *Checker) check(source lint.Source) (Response, error) {
	c.warnings = slices.Clone(c.linter.Warnings())
	result, err := c.linter.Check(context.Background(), source)
	if err != nil {
		return Response{}, err
	}
	if result.MARC != nil {
		c.warnings = append(c.warnings, filetype.SkippedMARC(result.MARC))
	}
	r := report.Report{Findings: result.Findings, Files: result.Files, Triples: result.Triples, Skipped: len(result.Skipped), LeftOut: len(c.linter.LeftOut()),
		Records: result.Records, Coverage: result.Coverage, Profiles: []string{c.linter.Title()}}
	slices.Sort(r.Files)
	r.IdleShapes = slices.DeleteFunc(c.linter.ShapesWithTargets(), func(title string) bool { return result.UsedShapes[title] })
	var out bytes.Buffer
	err = report.Write(&out, "json", r, report.Options{})
	return Response{Report: out.Bytes(), Views: result.Views, Warnings: slices.Compact(c.warnings)}, err
}

func (c *Checker) join(reports []json.RawMessage, format string) (Response, error) {
	var joiner report.Joiner
	for _, one := range reports {
		if err := joiner.Add(bytes.NewReader(one)); err != nil {
			return Response{}, err
		}
	}
	joined := joiner.Report()
	joined.Rules = c.linter.Rules()
	var out strings.Builder
	err := report.Write(&out, format, joined, report.Options{Date: time.Now()})
	return Response{Text: out.String()}, err
}

func (c *Checker) fix(source lint.Source, unsafe bool) (Response, error) {
	fixed, err := c.linter.Fix(context.Background(), lint.FixOptions{Unsafe: unsafe}, source)
	if err != nil {
		return Response{}, err
	}
	return Response{Text: string(charset.Decode(fixed[0].After).Bytes), Fixed: fixed[0].Count, Warnings: fixed[0].Refusals}, nil
}
