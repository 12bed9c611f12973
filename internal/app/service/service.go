// Package service is the HTTP service. A request passes the guard, has its body read, waits for a core, and is answered from memory.
package service

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/syntax"
)

// Settings are the operator's. docs/service.md explains them.
type Settings struct {
	Origins     []string
	Token       string
	BehindProxy bool
	// FailOn, if set, takes the place of the configuration's.
	FailOn string

	MaxBody int64
	Timeout time.Duration
	// Jobs is the number of requests that are worked on at once, and MaxWaiting that of the others which may wait.
	Jobs, MaxWaiting int

	Version string
	Log     *slog.Logger
}

// patience is how long a client may send or take nothing.
const patience = 10 * time.Second

type service struct {
	Settings
	checker    *project.Checker
	isLoopback bool
	routes     map[string]route
	room       *room
}

// route answers one path. A POST has a body.
type route struct {
	method string
	answer func(*request) (response, error)
}

// response is complete before it is written, so that a slow client holds no core.
type response struct {
	status      int
	contentType string
	header      map[string]string
	body        []byte
}

func newService(checker *project.Checker, settings Settings, isLoopback bool) *service {
	s := &service{Settings: settings, checker: checker, isLoopback: isLoopback, room: newRoom(settings)}
	s.routes = map[string]route{
		"/check": {http.MethodPost, s.check}, "/fix": {http.MethodPost, s.fix}, "/validate": {http.MethodPost, s.validate}, marvaPath: {http.MethodPost, s.marva},
		"/rules": {http.MethodGet, s.rules}, healthPath: {http.MethodGet, s.health}, "/openapi.json": {http.MethodGet, s.openAPI},
	}
	return s
}

// Listen refuses an address that other machines can reach, unless something keeps them out.
func Listen(hostAndPort string, settings Settings) (net.Listener, error) {
	address, err := net.ResolveTCPAddr("tcp", hostAndPort)
	if err != nil {
		return nil, fmt.Errorf("--listen needs HOST:PORT: %w", err)
	}
	if !address.IP.IsLoopback() && settings.Token == "" && !settings.BehindProxy {
		return nil, errors.New("other machines can reach " + hostAndPort + "; give a token with --token-file or BIBLINT_TOKEN, or --behind-proxy if a proxy guards it")
	}
	return net.Listen("tcp", address.String())
}

// Serve answers requests until the context is done, and then finishes those under way.
func Serve(ctx context.Context, listener net.Listener, checker *project.Checker, settings Settings) error {
	address, isTCP := listener.Addr().(*net.TCPAddr)
	isLoopback := isTCP && address.IP.IsLoopback()
	const longestHeader = 64 << 10
	server := &http.Server{Handler: newService(checker, settings, isLoopback), ReadHeaderTimeout: patience, IdleTimeout: time.Minute,
		MaxHeaderBytes: longestHeader, ErrorLog: slog.NewLogLogger(settings.Log.Handler(), slog.LevelWarn)}
	settings.Log.Info("listening", "url", "http://"+listener.Addr().String())
	failure := make(chan error, 1)
	go func() { failure <- server.Serve(listener) }()
	select {
	case err := <-failure:
		return err
	case <-ctx.Done():
	}
	// A request may take that long to arrive, to be checked and to leave.
	last, cancel := context.WithTimeout(context.WithoutCancel(ctx), 3*settings.Timeout)
	defer cancel()
	return server.Shutdown(last)
}

func (s *service) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	start := time.Now()
	connection := http.NewResponseController(w)
	// Without a deadline, a body that is never read would be waited for without end.
	_ = connection.SetReadDeadline(start.Add(patience)) // fails only for a writer of tests
	req := &request{Request: r, connection: connection, route: s.routeOf(r.URL.Path)}
	answer, err := s.answer(w.Header(), req)
	if err != nil {
		answer = req.failure(err)
	}
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Cache-Control", "no-store")
	for name, value := range answer.header {
		w.Header().Set(name, value)
	}
	if answer.contentType != "" {
		w.Header().Set("Content-Type", answer.contentType)
		w.Header().Set("Content-Length", strconv.Itoa(len(answer.body)))
	}
	_ = connection.SetWriteDeadline(time.Now().Add(max(patience, s.Timeout)))
	w.WriteHeader(cmp.Or(answer.status, http.StatusOK))
	_, _ = w.Write(answer.body) // a client that has left is told nothing

	// The path and the query are the client's, and may hold a token or a record's text.
	s.Log.Info("request", "method", syntax.Shorten(r.Method, len(http.MethodOptions)), "route", req.route, "status", cmp.Or(answer.status, http.StatusOK),
		"received", len(req.body), "sent", len(answer.body), "ms", time.Since(start).Milliseconds(), "client", r.RemoteAddr)
}

// routeOf returns "" for a path that has none.
func (s *service) routeOf(path string) string {
	if strings.HasPrefix(path, marvaPath) {
		return marvaPath
	}
	if _, isKnown := s.routes[path]; isKnown {
		return path
	}
	return ""
}

func (s *service) answer(header http.Header, r *request) (response, error) {
	if err := s.guard(header, r); err != nil {
		return response{}, err
	}
	route, isKnown := s.routes[r.route]
	switch {
	case !isKnown:
		return response{}, refuse(http.StatusNotFound, "there is no such route; /openapi.json lists them")
	case r.Method == http.MethodOptions:
		return preflight(r, route), nil
	case r.Method != route.method && (r.Method != http.MethodHead || route.method != http.MethodGet):
		header.Set("Allow", route.method+", OPTIONS")
		return response{}, refuse(http.StatusMethodNotAllowed, "%s takes %s", r.route, route.method)
	case route.method == http.MethodGet:
		return route.answer(r)
	}
	leave, err := s.room.receive(r)
	if err != nil {
		leave()
		header.Set("Connection", "close")
		return response{}, err
	}
	return s.room.work(r, leave, route.answer)
}
