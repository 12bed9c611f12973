// Package shapes holds biblint's built-in rules, written in SHACL, and its vocabulary tables.
package shapes

import "embed"

// Files holds a folder of Turtle files for each profile; strict and bibliotek-o add to recommended. It also
// holds readers.ttl, which describes the rules that have no shape, and the tables and packs in "vocabulary".
//
//go:embed recommended strict bibliotek-o readers.ttl vocabulary/*.tsv vocabulary/packs
var Files embed.FS
