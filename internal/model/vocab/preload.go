package vocab

import "github.com/biblint/biblint/rdf"

// A run on one record spends a third of its time reading tables. These functions let an idle core do that.

// PreloadModel reads the tables that nearly every record needs: the terms of its top, and the roles.
func (v *Vocabulary) PreloadModel() {
	v.Term(v.Records[0].Terms[0])
	v.Roles().Labelled("")
}

// PreloadLists reads the lists that the first terms of a graph are in.
func (v *Vocabulary) PreloadLists(g *rdf.Graph) {
	const mostTerms = 1000
	for t := range min(g.TermLimit(), mostTerms) {
		if list := v.ListOf(g.Text(t)); list != nil && g.Kind(t) == rdf.IRI {
			list.load()
		}
	}
}
