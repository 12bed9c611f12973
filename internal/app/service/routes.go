package service

import (
	"bytes"
	"cmp"
	_ "embed"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/unpack"
	"github.com/biblint/biblint/lint"
	"github.com/biblint/biblint/report"
)

const (
	healthPath    = "/health"
	verdictHeader = "Biblint-Verdict"
	fixedHeader   = "Biblint-Fixed"
	refusedHeader = "Biblint-Refused"
)

func verdict(passes bool) map[string]string {
	if passes {
		return map[string]string{verdictHeader: "pass"}
	}
	return map[string]string{verdictHeader: "fail"}
}

// checked refuses a body in which nothing was read, so that it cannot pass.
func (s *service) checked(r *request, source lint.Source) (report.Report, error) {
	result, err := s.checker.Check(r.Context(), source)
	if err == nil && len(result.Files) == 0 {
		err = refuse(http.StatusUnsupportedMediaType, "the body holds no RDF; MARC has to be converted first")
	}
	return result, err
}

func (s *service) check(r *request) (response, error) {
	format, err := formatFor(r.Request)
	if err != nil {
		return response{}, err
	}
	result, err := s.checked(r, r.source())
	if err != nil {
		return response{}, err
	}
	if format.name == "sarif" || format.name == "html" || format.name == "text" {
		result.Rules = s.checker.Rules()
	}
	failOn := report.Severity(cmp.Or(s.FailOn, s.checker.FailOn()))
	hasFailed := slices.ContainsFunc(result.Findings, func(f report.Finding) bool { return f.Severity.AtLeast(failOn) })
	var body bytes.Buffer
	err = report.Write(&body, format.name, result, report.Options{FailOn: failOn, All: true, Version: s.Version, Date: time.Now()})
	return response{contentType: format.contentType(), header: verdict(!hasFailed), body: body.Bytes()}, err
}

func (s *service) fix(r *request) (response, error) {
	source := r.source()
	if unpack.IsPacked(source.Name, source.Text) {
		return response{}, refuse(http.StatusUnsupportedMediaType, "only a text can be fixed, plain or gzipped")
	}
	fixed, err := s.checker.Fix(r.Context(), source)
	if err != nil {
		return response{}, err
	}
	contentType := "text/plain" // never the client's own, which could make a page of the answer
	if extensions[r.mediaType()] != "" {
		contentType = r.mediaType()
	}
	header := map[string]string{fixedHeader: strconv.Itoa(fixed.Count), refusedHeader: strconv.Itoa(len(fixed.Refusals))}
	return response{contentType: contentType, header: header, body: fixed.After}, nil
}

func (s *service) validate(r *request) (response, error) {
	var body bytes.Buffer
	conforms, err := s.checker.Validate(r.Context(), &body, r.source())
	if errors.Is(err, project.ErrNoShapes) {
		err = refuse(http.StatusConflict, "%v; the operator gives them with --shapes", err)
	}
	return response{contentType: "text/turtle; charset=utf-8", header: verdict(conforms), body: body.Bytes()}, err
}

func (s *service) rules(*request) (response, error) { return asJSON(s.checker.Rules()), nil }

func (s *service) health(*request) (response, error) {
	return asJSON(map[string]string{"status": "ok", "version": s.Version}), nil
}

//go:embed openapi.json
var openAPI []byte

func (s *service) openAPI(*request) (response, error) {
	return response{contentType: "application/json", body: openAPI}, nil
}
