// Package shapes holds biblint's built-in rules, written in SHACL, and its vocabulary tables.
package shapes

import "embed"

// Files holds a folder of Turtle files for each profile; bibliotek-o adds to recommended. It also
// holds readers.ttl, which describes the rules that have no shape, and the tables in "vocabulary".
//
//go:embed recommended bibliotek-o readers.ttl vocabulary/*.tsv
var Files embed.FS
