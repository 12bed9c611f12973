package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"slices"
	"strconv"
)

// The error codes of JSON-RPC and of the protocol.
const (
	codeParseError     = -32700
	codeInvalidRequest = -32600
	codeMethodNotFound = -32601
	codeInvalidParams  = -32602
	codeInternalError  = -32603
	codeNotInitialized = -32002
)

type message struct {
	Version string          `json:"jsonrpc"`
	ID      json.RawMessage `json:"id,omitempty"`
	Method  string          `json:"method,omitempty"`
	Params  json.RawMessage `json:"params,omitempty"`
	Result  json.RawMessage `json:"result,omitempty"`
	Error   *responseError  `json:"error,omitempty"`
}

type responseError struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

func (e *responseError) Error() string { return e.Message }

// readMessage returns a message with Error set if its body is not JSON.
func readMessage(r *bufio.Reader) (message, error) {
	header, err := textproto.NewReader(r).ReadMIMEHeader()
	if err != nil {
		return message{}, err
	}
	size, err := strconv.ParseInt(header.Get("Content-Length"), 10, 64)
	if err != nil || size < 0 {
		return message{}, fmt.Errorf("a message has the Content-Length %q", header.Get("Content-Length"))
	}
	var body bytes.Buffer // grows with what arrives, whatever the header claims
	if _, err := io.CopyN(&body, r, size); err != nil {
		return message{}, err
	}
	var m message
	if err := json.Unmarshal(body.Bytes(), &m); err != nil {
		m = message{Error: &responseError{codeParseError, err.Error()}}
	}
	return m, nil
}

func writeMessage(w io.Writer, m message) error {
	params := m.Params
	m.Version = "2.0"
	m.Params = nil
	body, err := json.Marshal(m)
	if err == nil && params != nil { // added as it is, since Marshal would scan it all again
		body = slices.Concat(body[:len(body)-1], []byte(`,"params":`), params, []byte("}"))
	}
	if err == nil {
		_, err = fmt.Fprintf(w, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return err
}

func raw[T any](value T) json.RawMessage {
	text, _ := json.Marshal(value) // plain structs, which cannot fail
	return text
}
