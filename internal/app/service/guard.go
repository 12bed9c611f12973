package service

import (
	"cmp"
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

// guard refuses a request from a place or a client that the operator has not let in.
func (s *service) guard(header http.Header, r *request) error {
	// A web page can point a name of its own at the loopback address, and would then count as the same origin.
	if s.isLoopback && !s.BehindProxy && !isLoopbackName(r.Host) {
		return refuse(http.StatusForbidden, "this service answers only to a Host of the loopback address; --behind-proxy lifts that")
	}
	header.Set("Vary", "Origin, Accept")
	if origin := r.Header.Get("Origin"); origin != "" {
		if !slices.ContainsFunc(s.Origins, func(listed string) bool { return strings.EqualFold(strings.TrimSuffix(listed, "/"), origin) }) {
			return refuse(http.StatusForbidden, "this origin is not let in; the operator lists origins with --allow-origin")
		}
		header.Set("Access-Control-Allow-Origin", origin)
		header.Set("Access-Control-Expose-Headers", strings.Join([]string{"Retry-After", verdictHeader, fixedHeader, refusedHeader}, ", "))
	}
	if s.Token != "" && r.Method != http.MethodOptions && r.route != healthPath && !s.hasToken(r) {
		header.Set("WWW-Authenticate", "Bearer")
		return refuse(http.StatusUnauthorized, "this service needs its token, as Authorization: Bearer TOKEN, or for Marva as /marva/TOKEN")
	}
	return nil
}

func isLoopbackName(host string) bool {
	if name, _, err := net.SplitHostPort(host); err == nil {
		host = name
	}
	address, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return strings.EqualFold(host, "localhost") || err == nil && address.IsLoopback()
}

func (s *service) hasToken(r *request) bool {
	var offered []string
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		offered = append(offered, token)
	}
	if rest, isMarva := strings.CutPrefix(r.URL.Path, marvaPath+"/"); isMarva { // Marva fills that header with a token of its own
		offered = append(offered, rest, strings.TrimSuffix(rest, "/stage"))
	}
	return slices.ContainsFunc(offered, func(token string) bool { return subtle.ConstantTimeCompare([]byte(token), []byte(s.Token)) == 1 })
}

// preflight answers a browser whose origin the guard has let in.
func preflight(r *request, route route) response {
	header := map[string]string{"Allow": route.method + ", OPTIONS"}
	if r.Header.Get("Origin") != "" {
		header["Access-Control-Allow-Methods"] = route.method
		header["Access-Control-Allow-Headers"] = cmp.Or(r.Header.Get("Access-Control-Request-Headers"), "Authorization, Content-Type")
		header["Access-Control-Allow-Private-Network"] = "true"
		header["Access-Control-Max-Age"] = "600"
	}
	return response{status: http.StatusNoContent, header: header}
}
