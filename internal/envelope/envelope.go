// Package envelope finds the RDF records inside other XML and JSON, such as a harvest or an
// editor's export, and says where in the file each one lies.
package envelope

import (
	"bytes"
	"encoding/base64"

	"github.com/biblint/biblint/internal/filetype"
)

// holdsRDF reports whether the value of a field is an RDF document, as it is or in Base64.
func holdsRDF(value []byte) bool {
	const shortest, sample = 24, 2048
	if len(value) < shortest {
		return false
	}
	if filetype.LooksLikeRDF(value) {
		return true
	}
	value = bytes.TrimSpace(value)
	if bytes.ContainsAny(value[:min(len(value), shortest)], " .:-") {
		return false
	}
	// The sample may end within a group of digits, which costs only its last bytes.
	decoded, _ := base64.StdEncoding.AppendDecode(nil, bytes.Join(bytes.Fields(value[:min(len(value), sample)]), nil))
	return filetype.LooksLikeRDF(decoded)
}
