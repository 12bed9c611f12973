package turtle

import (
	"bytes"
	"slices"

	"github.com/biblint/biblint/internal/iri"
	"github.com/biblint/biblint/internal/piece"
	"github.com/biblint/biblint/rdf"
)

// directives are those that a record of TriG inherits.
type directives struct {
	inForce []directive
	base    string
	// pieces is what context has last returned, or nil after a change.
	pieces []piece.Piece
}

// directive declares a prefix, or else the base.
type directive struct {
	prefix *rdf.Prefix
	text   piece.Piece
}

func (d directive) isRelative() bool { return !bytes.Contains(d.text.Text, []byte("://")) }

// add drops what the directive makes needless, as records that were joined into one file each repeat theirs.
func (all *directives) add(d directive, base string) {
	restsOnBase := func(earlier directive) bool { return earlier.prefix != nil && earlier.isRelative() }
	replacesBases := d.prefix == nil && !d.isRelative() && !slices.ContainsFunc(all.inForce, restsOnBase)
	all.inForce = slices.DeleteFunc(all.inForce, func(earlier directive) bool {
		if earlier.prefix == nil {
			return replacesBases
		}
		return d.prefix != nil && earlier.prefix.Name == d.prefix.Name
	})
	all.inForce = append(all.inForce, d)
	all.base = base
	all.pieces = nil
}

func (all *directives) context() []piece.Piece {
	if all.pieces == nil && all.inForce != nil {
		for _, d := range all.inForce {
			all.pieces = append(all.pieces, d.text)
		}
		// A fix would declare a new prefix behind the last directive. That lies nowhere, as records could not share it.
		all.pieces = append(all.pieces, piece.MadeUp("@base <> ."))
	}
	return all.pieces
}

// graphName writes a label so that two graphs differ. It returns "" for a blank node that has none.
func (all *directives) graphName(l *lexer, label *token) string {
	if label.kind == iriToken {
		return "<" + iri.Resolve(all.base, l.inner(label)) + ">"
	}
	if label.kind != nameToken && label.kind != blankToken {
		return ""
	}
	for _, d := range all.inForce {
		if label.kind == nameToken && d.prefix != nil && d.prefix.Name == l.prefixOf(label) {
			return "<" + d.prefix.Namespace + l.inner(label) + ">"
		}
	}
	return l.text(label)
}
