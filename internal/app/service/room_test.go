package service

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/biblint/biblint/internal/tests/testenv"
	"github.com/biblint/biblint/lint"
)

// withWork puts other work behind /check.
func withWork(t *testing.T, settings Settings, work func(*request)) *service {
	s := newTestService(t, settings, lint.Options{})
	s.routes["/check"] = route{http.MethodPost, func(r *request) (response, error) {
		work(r)
		return response{}, nil
	}}
	return s
}

func TestAFullRoomRefusesAndALeavingClientCancels(t *testing.T) {
	started, cancelled := make(chan bool), make(chan bool)
	s := withWork(t, Settings{}, func(r *request) {
		close(started)
		<-r.Context().Done()
		close(cancelled)
	})
	ctx, leave := context.WithCancel(t.Context())
	go ask(s, requestOf("POST /check | a").WithContext(ctx))
	<-started
	w := ask(s, requestOf("POST /fix | FAULTY"))
	testenv.Equal(t, "answer", summary(w)+"; "+w.Header().Get("Retry-After"), "503; application/problem+json; 0 requests are waiting already, which is the limit; 1")
	if health := ask(s, requestOf("GET /health")); health.Code != http.StatusOK {
		t.Errorf("a busy service has the health %d", health.Code)
	}
	leave()
	<-cancelled
}

func TestWorkThatDoesNotEndIsGivenUp(t *testing.T) {
	s := withWork(t, Settings{Timeout: time.Millisecond}, func(*request) { <-t.Context().Done() })
	testenv.Equal(t, "answer", summary(ask(s, requestOf("POST /check | a"))), "503; application/problem+json; the request was not done within the limit of 1ms")
}

func TestAFailureEndsOnlyItsRequestAndGivesItsRoomBack(t *testing.T) {
	s := withWork(t, Settings{}, func(*request) { panic("the record's text") })
	for range 2 * bodiesHeld {
		testenv.Equal(t, "answer", summary(ask(s, requestOf("POST /check | 2000×a"))), "500; application/problem+json; biblint failed on this body; the command shows the cause")
		ask(s, requestOf("POST /check | Transfer-Encoding: chunked | 2001×a"))
	}
}

func TestBodiesInMemoryAreLimited(t *testing.T) {
	s := withWork(t, Settings{}, func(*request) {})
	s.room.heldBytes.Store(bodiesHeld*s.MaxBody - 1)
	testenv.Equal(t, "answers", fmt.Sprint(ask(s, requestOf("POST /check | a")).Code, ask(s, requestOf("POST /check | ab")).Code), "200 503")
}

func TestASlowClientTakesNoPlaceAndIsDropped(t *testing.T) {
	s := withWork(t, Settings{Timeout: time.Second}, func(*request) {})
	server := httptest.NewServer(s)
	defer server.Close()
	slow, err := net.Dial("tcp", server.Listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = slow.Close() }()
	_, _ = io.WriteString(slow, "POST /check HTTP/1.1\r\nHost: localhost\r\nContent-Length: 9\r\n\r\nabc")
	if other := ask(s, requestOf("POST /check | a")); other.Code != http.StatusOK {
		t.Errorf("another client got %d", other.Code)
	}
	if answer, _ := io.ReadAll(slow); !strings.HasPrefix(string(answer), "HTTP/1.1 408") {
		t.Errorf("the slow client got %s", answer)
	}
}
