// Package iri resolves references as RFC 3986 does. Unlike net/url it neither escapes nor
// normalises, because RDF compares IRIs character by character.
package iri

import (
	"encoding/binary"
	"math/bits"
	"net/url"
	"path/filepath"
	"strings"
)

// IsAbsolute reports whether the reference starts with a scheme.
func IsAbsolute(reference string) bool {
	for i := range len(reference) {
		switch c := reference[i]; {
		case c|0x20 >= 'a' && c|0x20 <= 'z':
		case i > 0 && (c >= '0' && c <= '9' || c == '+' || c == '-' || c == '.'):
		default:
			return c == ':' && i > 0
		}
	}
	return false
}

// IsForbidden reports whether a character cannot stand in an IRI.
func IsForbidden(r rune) bool {
	switch r {
	case '<', '>', '"', '{', '}', '|', '^', '`', '\\':
		return true
	}
	return r <= ' '
}

// forbidden holds 1 for each byte that cannot stand in an IRI.
var forbidden = func() (table [256]uint8) {
	for c := range table {
		if IsForbidden(rune(c)) {
			table[c] = 1
		}
	}
	return table
}()

// FirstForbidden returns the offset of the first character that cannot stand in an IRI, or -1.
// IRIs are most of the bytes of RDF, so it tests eight at a time.
func FirstForbidden(text string) int {
	at := 0
	for at+8 <= len(text) {
		suspects := suspectsIn(binary.LittleEndian.Uint64([]byte(text[at : at+8])))
		if suspects == 0 {
			at += 8
			continue
		}
		at += bits.TrailingZeros64(suspects) / 8
		if forbidden[text[at]] != 0 {
			return at
		}
		at++
	}
	for ; at < len(text); at++ {
		if forbidden[text[at]] != 0 {
			return at
		}
	}
	return -1
}

// suspectsIn looks at eight bytes at once. It sets the high bit of each that may be forbidden, and of no other before the first.
func suspectsIn(word uint64) uint64 {
	const ones = 0x0101010101010101
	low := word - ones*'#'                     // controls, the space, ! and "
	high := word&(ones*0x7f) + ones*(0x80-'{') // from { on
	angles := ((word | ones*2) ^ (ones * '>')) - ones
	slants := ((word | ones*2) ^ (ones * '^')) - ones // \ and ^
	grave := (word ^ (ones * '`')) - ones
	return (low | high | angles | slants | grave) &^ word & (ones * 0x80)
}

type parts struct{ scheme, authority, path, query, fragment string } // each with its delimiter

func split(reference string) parts {
	var p parts
	if i := strings.IndexByte(reference, '#'); i >= 0 {
		reference, p.fragment = reference[:i], reference[i:]
	}
	if i := strings.IndexByte(reference, '?'); i >= 0 {
		reference, p.query = reference[:i], reference[i:]
	}
	if IsAbsolute(reference) {
		i := strings.IndexByte(reference, ':') + 1
		p.scheme = reference[:i]
		reference = reference[i:]
	}
	if strings.HasPrefix(reference, "//") {
		end := strings.IndexByte(reference[2:]+"/", '/') + 2
		p.authority = reference[:end]
		reference = reference[end:]
	}
	p.path = reference
	return p
}

// Resolve resolves a reference against a base. An absolute reference is returned as it is.
func Resolve(base, reference string) string {
	if base == "" || IsAbsolute(reference) {
		return reference
	}
	b, r := split(base), split(reference)
	switch {
	case r.authority != "":
		b.authority = r.authority
		b.path = removeDots(r.path)
		b.query = r.query
	case r.path == "":
		if r.query != "" {
			b.query = r.query
		}
	case r.path[0] == '/':
		b.path = removeDots(r.path)
		b.query = r.query
	case b.authority != "" && b.path == "":
		b.path = removeDots("/" + r.path)
		b.query = r.query
	default:
		b.path = removeDots(b.path[:strings.LastIndexByte(b.path, '/')+1] + r.path)
		b.query = r.query
	}
	return b.scheme + b.authority + b.path + b.query + r.fragment
}

func removeDots(path string) string {
	segments := strings.Split(path, "/")
	kept := make([]string, 0, len(segments))
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." && len(kept) > 0 && (len(kept) > 1 || kept[0] != "") {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return strings.Join(kept, "/")
}

// FromPath returns the file IRI of a path.
func FromPath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	path = filepath.ToSlash(path)
	if !strings.HasPrefix(path, "/") {
		path = "/" + path // a Windows drive
	}
	return (&url.URL{Scheme: "file", Path: path}).String()
}

// ToPath returns the path that a file IRI names on this machine.
func ToPath(fileIRI string) (string, bool) {
	u, err := url.Parse(fileIRI)
	if err != nil || u.Scheme != "file" || u.Host != "" && u.Host != "localhost" {
		return "", false
	}
	if rest := strings.TrimPrefix(u.Path, "/"); filepath.VolumeName(rest) != "" {
		return filepath.FromSlash(rest), true
	}
	return filepath.FromSlash(u.Path), true
}
