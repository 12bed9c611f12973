package service

import (
	"context"
	"errors"
	"io"
	"net/http"
	"os"
	"slices"
	"sync/atomic"
	"time"
)

// room holds the limits. A body that is still arriving counts only by its bytes, so that slow clients take no one's place.
type room struct {
	Settings
	heldBytes, admitted atomic.Int64
	cores               chan struct{}
}

// bodiesHeld is how many bodies of the greatest size may be in memory together.
const bodiesHeld = 16

func newRoom(settings Settings) *room {
	return &room{Settings: settings, cores: make(chan struct{}, settings.Jobs)}
}

func (m *room) tooLarge(state string) error {
	return refuse(http.StatusRequestEntityTooLarge, "the body%s is larger than the limit of %d bytes", state, m.MaxBody)
}

// receive reads the body. leave gives its bytes back, and must be called after a failure too.
func (m *room) receive(r *request) (leave func(), err error) {
	const leastStep = 16 << 10
	var held int64
	leave = func() { m.heldBytes.Add(-held) }
	if r.ContentLength > m.MaxBody {
		return leave, m.tooLarge("")
	}
	deadline := time.Now().Add(m.Timeout)
	for {
		_ = r.connection.SetReadDeadline(time.Now().Add(min(patience, time.Until(deadline)))) // fails only for a writer of tests
		r.body = slices.Grow(r.body, leastStep)
		count, err := r.Body.Read(r.body[len(r.body):cap(r.body)])
		r.body = r.body[:len(r.body)+count]
		held += int64(count)
		switch all := m.heldBytes.Add(int64(count)); {
		case held > m.MaxBody:
			return leave, m.tooLarge("")
		case all > bodiesHeld*m.MaxBody:
			return leave, refuse(http.StatusServiceUnavailable, "too many large bodies are waiting")
		case errors.Is(err, io.EOF):
			_ = r.connection.SetReadDeadline(time.Time{}) // one that passed would look as if the client had left
			return leave, nil
		case errors.Is(err, os.ErrDeadlineExceeded):
			return leave, refuse(http.StatusRequestTimeout, "the body did not arrive in time")
		case err != nil:
			return leave, refuse(http.StatusBadRequest, "the body was cut short")
		}
	}
}

type outcome struct {
	response
	err error
}

// work waits for a core. It answers as soon as the time is up, though the work may take a moment to notice.
func (m *room) work(r *request, leave func(), answer func(*request) (response, error)) (response, error) {
	ctx, cancel := context.WithTimeout(r.Context(), m.Timeout)
	defer cancel()
	if m.admitted.Add(1) > int64(m.Jobs+m.MaxWaiting) {
		m.admitted.Add(-1)
		leave()
		return response{}, refuse(http.StatusServiceUnavailable, "%d requests are waiting already, which is the limit", m.MaxWaiting)
	}
	bounded := *r
	bounded.Request = r.WithContext(ctx)
	done := make(chan outcome, 1)
	go func() {
		result := m.onCore(&bounded, answer)
		m.admitted.Add(-1)
		leave()
		done <- result
	}()
	select {
	case result := <-done:
		if ctx.Err() == nil {
			return result.response, result.err
		}
	case <-ctx.Done():
	}
	if r.Context().Err() != nil {
		return response{}, refuse(statusClientLeft, "the client has left")
	}
	return response{}, refuse(http.StatusServiceUnavailable, "the request was not done within the limit of %s", m.Timeout)
}

func (m *room) onCore(r *request, answer func(*request) (response, error)) (result outcome) {
	select {
	case m.cores <- struct{}{}:
	case <-r.Context().Done():
		return outcome{}
	}
	defer func() {
		<-m.cores
		if recover() != nil { // its value may quote the record
			result.err = refuse(http.StatusInternalServerError, "biblint failed on this body; the command shows the cause")
		}
	}()
	if result.err = m.unpack(r); result.err == nil {
		result.response, result.err = answer(r)
	}
	return result
}
