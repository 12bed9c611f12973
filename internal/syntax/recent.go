package syntax

import (
	"encoding/binary"

	"github.com/biblint/biblint/rdf"
)

// Recent interns IRIs. A text names the same few hundred again and again, so it first tries the last one that ended alike.
type Recent [512]rdf.Term

// IRI returns the term for a namespace and a local name. It may use scratch.
func (r *Recent) IRI(g *rdf.Graph, namespace, local string, scratch *[]byte) rdf.Term {
	ending := uint64(len(namespace) + len(local))
	if n := len(local); n >= 8 {
		ending += binary.LittleEndian.Uint64([]byte(local[n-8:]))
	} else if n > 0 {
		ending += uint64(local[0])<<8 + uint64(local[n/2])<<16 + uint64(local[n-1])<<24
	}
	guess := &r[ending*0x9e3779b97f4a7c15>>55]
	if text := g.Text(*guess); *guess != rdf.None && len(text) == len(namespace)+len(local) && text[len(namespace):] == local && text[:len(namespace)] == namespace {
		return *guess
	}
	if namespace != "" {
		*scratch = append(append((*scratch)[:0], namespace...), local...)
		local = View(*scratch)
	}
	*guess = g.IRI(local)
	return *guess
}
