package service

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
)

// problem is an error in the form of RFC 9457.
type problem struct {
	Type   string `json:"type"`
	Title  string `json:"title"`
	Status int    `json:"status"`
	Detail string `json:"detail"`
	// ForMarva repeats the detail where Marva looks for it.
	ForMarva *marvaError `json:"error,omitempty"`
}

func (p *problem) Error() string { return p.Detail }

// statusClientLeft is for the log alone. It is the number that nginx uses.
const statusClientLeft = 499

func refuse(status int, format string, args ...any) error {
	return &problem{Type: "about:blank", Title: http.StatusText(status), Status: status, Detail: fmt.Sprintf(format, args...)}
}

// failure takes any error but a problem for a fault of the body, as nothing else is read.
func (r *request) failure(err error) response {
	p, isProblem := errors.AsType[*problem](err)
	if !isProblem {
		return r.failure(refuse(http.StatusUnprocessableEntity, "%v", err))
	}
	if r.route == marvaPath {
		p.ForMarva = &marvaError{p.Detail}
	}
	answer := asJSON(p)
	answer.status = p.Status
	answer.contentType = "application/problem+json"
	if p.Status == http.StatusServiceUnavailable {
		answer.header = map[string]string{"Retry-After": "1"}
	}
	return answer
}

func asJSON[T any](value T) response {
	var body bytes.Buffer
	encoder := json.NewEncoder(&body)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // the service's types hold nothing that JSON cannot
	return response{contentType: "application/json", body: body.Bytes()}
}
