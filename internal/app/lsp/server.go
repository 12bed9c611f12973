// Package lsp is the language server. It shows the findings of the command for unsaved buffers.
//
// One goroutine owns all state. It handles every message that is waiting before it checks a
// buffer, and a change that arrives meanwhile cancels the check.
package lsp

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/biblint/biblint/internal/app/project"
)

// ErrNoShutdown is returned if the client left without asking the server to shut down.
var ErrNoShutdown = errors.New("the client did not shut the server down")

// pollInterval is how often the configuration is looked at, as not every client reports changed files.
const pollInterval = time.Second

type server struct {
	out     io.Writer
	flags   project.Flags
	version string

	project   *project.Project
	documents map[string]*document
	root      string
	// shown holds the messages that the user has seen since the project was loaded.
	shown                                   map[string]bool
	initialized, shuttingDown, createsFiles bool
	showsMarkdown                           bool
	failure                                 error

	inbox  chan message
	cancel atomic.Pointer[context.CancelFunc]
}

// Serve answers one client until it leaves.
func Serve(ctx context.Context, in io.Reader, out io.Writer, flags project.Flags, version string) error {
	const waitingMessages = 256
	s := &server{out: out, flags: flags, version: version, documents: map[string]*document{}, inbox: make(chan message, waitingMessages)}
	s.reload()
	var readErr error
	go func() {
		defer close(s.inbox)
		readErr = s.listen(bufio.NewReader(in))
	}()
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	for s.failure == nil {
		if len(s.inbox) == 0 && s.publishNext(ctx) {
			continue
		}
		select {
		case <-poll.C:
			s.reloadIfStale()
		case m, open := <-s.inbox:
			if !open && !errors.Is(readErr, io.EOF) {
				return readErr
			}
			if (!open || m.Method == "exit") && !s.shuttingDown {
				return ErrNoShutdown
			} else if !open || m.Method == "exit" {
				return nil
			}
			s.handle(ctx, m)
		}
	}
	return s.failure
}

func (s *server) listen(r *bufio.Reader) error {
	for {
		m, err := readMessage(r)
		if err != nil {
			return err
		}
		s.inbox <- m
		if cancel := s.cancel.Load(); cancel != nil && (m.Method == "textDocument/didChange" || m.Method == "textDocument/didClose") {
			(*cancel)()
		}
	}
}

func (s *server) send(m message) { s.failure = errors.Join(s.failure, writeMessage(s.out, m)) }

func (s *server) show(level int, text string) {
	if !s.shown[text] {
		s.shown[text] = true
		s.send(message{Method: "window/showMessage", Params: raw(shownMessage{level, "biblint: " + text})})
	}
}

func (s *server) reload() {
	s.shown = map[string]bool{}
	s.project = project.New(s.flags, func(warning string) {
		if !strings.Contains(warning, ": skipped, ") {
			s.show(warningMessage, warning)
		}
	})
	s.touchAll()
}

func (s *server) reloadIfStale() {
	if s.project.Stale() {
		s.reload()
	}
}

func (s *server) touchAll() {
	for _, d := range s.documents {
		d.dirty = true
	}
}

// touchMerged marks the buffers whose graph holds other files.
func (s *server) touchMerged() {
	for _, d := range s.documents {
		if scope, err := s.project.ScopeOf(d.path); err == nil && scope.Config.Merge {
			d.dirty = true
		}
	}
}

func (s *server) handle(ctx context.Context, m message) {
	if m.Method == "" {
		if m.Error != nil && m.Error.Code == codeParseError && m.ID == nil {
			s.send(message{ID: json.RawMessage("null"), Error: m.Error})
		}
		return
	}
	var result json.RawMessage
	err := guarded(func() (err error) {
		result, err = s.answer(ctx, m)
		return err
	})
	if m.ID == nil {
		return
	}
	response := message{ID: m.ID, Result: result}
	if err != nil && !errors.As(err, &response.Error) {
		response.Error = &responseError{codeInternalError, err.Error()}
	} else if err == nil && result == nil {
		response.Result = json.RawMessage("null")
	}
	s.send(response)
}

// guarded keeps a fault in biblint from ending the user's session.
func guarded(do func() error) (err error) {
	defer func() {
		if failure := recover(); failure != nil {
			err = fmt.Errorf("internal error: %v", failure)
		}
	}()
	return do()
}

func (s *server) answer(ctx context.Context, m message) (json.RawMessage, error) {
	var p parameters
	if len(m.Params) > 0 && m.Params[0] == '{' {
		if err := json.Unmarshal(m.Params, &p); err != nil {
			return nil, &responseError{codeInvalidParams, err.Error()}
		}
	}
	switch {
	case m.Method == "initialize":
		s.root, _ = localPath(p.RootURI)
		s.showsMarkdown = slices.Contains(p.Capabilities.TextDocument.Hover.ContentFormat, "markdown")
		s.initialized, s.createsFiles = true, slices.Contains(p.Capabilities.Workspace.WorkspaceEdit.ResourceOperations, "create")
		return fmt.Appendf(nil, `{"capabilities": %s, "serverInfo": {"name": "biblint", "version": %s}}`, capabilities, raw(s.version)), nil
	case !s.initialized:
		return nil, &responseError{codeNotInitialized, "the server has not been initialized"}
	case s.shuttingDown:
		return nil, &responseError{codeInvalidRequest, "the server is shutting down"}
	}
	d := s.documents[p.TextDocument.URI]
	queries := map[string]func(context.Context, *document, parameters) (json.RawMessage, error){
		"textDocument/codeAction": s.codeActions, "textDocument/completion": s.complete, "textDocument/hover": s.hover,
	}
	switch query := queries[m.Method]; {
	case query != nil && d != nil:
		return query(ctx, d, p)
	case m.Method == "shutdown":
		s.shuttingDown = true
		s.documents = nil
	case query == nil && m.ID != nil:
		return nil, &responseError{codeMethodNotFound, "biblint does not support " + m.Method}
	case m.ID == nil:
		s.notice(m.Method, d, p)
	}
	return nil, nil
}

func (s *server) notice(method string, d *document, p parameters) {
	switch {
	case method == "textDocument/didOpen":
		d = newDocument(p.TextDocument.URI, p.TextDocument.LanguageID)
		d.setText([]byte(p.TextDocument.Text))
		s.documents[d.uri] = d
		d.version = p.TextDocument.Version
	case method == "textDocument/didChange" && d != nil:
		for _, change := range p.ContentChanges {
			text := []byte(change.Text)
			if change.Range != nil {
				start := d.offset(change.Range.Start)
				text = slices.Concat(d.text[:start], text, d.text[max(start, d.offset(change.Range.End)):])
			}
			d.setText(text)
		}
		d.version = p.TextDocument.Version
	case method == "textDocument/didClose" && d != nil:
		delete(s.documents, d.uri)
		s.send(message{Method: "textDocument/publishDiagnostics", Params: raw(publishedDiagnostics{URI: d.uri, Diagnostics: []diagnostic{}})})
	case method == "textDocument/didSave" && d != nil:
		d.dirty = true
		if p.Text != nil {
			d.setText([]byte(*p.Text))
		}
	case method == "workspace/didChangeWatchedFiles", method == "textDocument/didSave":
		s.touchAll()
	case method == "workspace/didChangeConfiguration":
		s.reload()
	default:
		return
	}
	s.reloadIfStale()
	s.touchMerged()
}
