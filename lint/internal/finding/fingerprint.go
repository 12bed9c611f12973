package finding

import (
	"crypto/sha256"
	"encoding/hex"
	"net/url"
	"regexp"
	"strings"
	"sync"

	"golang.org/x/text/unicode/norm"
)

// Fingerprint is stored in baselines: what goes into it for a given fault must never change.
func Fingerprint(parts ...string) string {
	sum := sha256.Sum256([]byte(strings.Join(parts, "\x00")))
	return hex.EncodeToString(sum[:8])
}

// SetFingerprint gives the same on every system, whatever its line ends and however it writes the accents
// in a file's name. Baselines of version 1 may hold the fingerprint of another spelling, so those are kept too.
func (f *Finding) SetFingerprint(parts ...string) {
	written := strings.Join(parts, "\x00")
	if !strings.Contains(written, "\r") && !strings.Contains(written, "\n") && !strings.Contains(written, "%") { // ContainsAny is slower
		f.Fingerprint = Fingerprint(written)
		return
	}
	neutral := withComposedEscapes(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(written))
	f.Fingerprint = Fingerprint(neutral)
	if written == neutral {
		written = strings.ReplaceAll(neutral, "\n", "\r\n")
	}
	if written != neutral {
		f.FormerFingerprint = Fingerprint(written)
	}
}

var escapedCharacters = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[A-Za-z]?(%[89A-F][0-9A-F])+`) })

// withComposedEscapes puts the percent-encoded parts of an IRI in NFC.
func withComposedEscapes(text string) string {
	return escapedCharacters().ReplaceAllStringFunc(text, func(escaped string) string {
		plain, _ := url.PathUnescape(escaped)
		return url.PathEscape(norm.NFC.String(plain))
	})
}
