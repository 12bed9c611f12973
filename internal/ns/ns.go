// Package ns names the IRIs of the W3C vocabularies that RDF and SHACL themselves are made of.
package ns

import "strings"

// Namespaces.
const (
	RDF  = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	RDFS = "http://www.w3.org/2000/01/rdf-schema#"
	OWL  = "http://www.w3.org/2002/07/owl#"
	XSD  = "http://www.w3.org/2001/XMLSchema#"
	SH   = "http://www.w3.org/ns/shacl#"
	// Lint holds biblint's own constraint parameters. It is a name, not an address.
	Lint = "urn:biblint:"
)

// Terms.
const (
	Type       = RDF + "type"
	First      = RDF + "first"
	Rest       = RDF + "rest"
	Nil        = RDF + "nil"
	LangString = RDF + "langString"
	SubClassOf = RDFS + "subClassOf"
	Label      = RDFS + "label"
	XSDString  = XSD + "string"
	XSDInteger = XSD + "integer"
	XSDDecimal = XSD + "decimal"
	XSDDouble  = XSD + "double"
	XSDBoolean = XSD + "boolean"
)

// Split cuts an IRI after its last slash or hash, or else after its last colon.
func Split(iri string) (namespace, local string) {
	for i := len(iri) - 1; i >= 0; i-- {
		if iri[i] == '/' || iri[i] == '#' {
			return iri[:i+1], iri[i+1:]
		}
	}
	cut := strings.LastIndexByte(iri, ':') + 1
	return iri[:cut], iri[cut:]
}

// Local returns the part of an IRI that follows its namespace.
func Local(iri string) string {
	_, local := Split(iri)
	return local
}
