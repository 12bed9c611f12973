package vocab

import (
	"regexp"
	"strings"
	"sync"
)

// authority is a row of authorities.tsv.
type authority struct {
	published string
	// address is published without its scheme.
	address string
	pages   []string
	// isCode is nil if any code will do.
	isCode      func(string) bool
	isLanguages bool
	note        string
}

var authorities = sync.OnceValue(func() []authority {
	var all []authority
	for row := range rows("authorities.tsv") {
		a := authority{published: row[0], address: withoutScheme(row[0]), pages: strings.Fields(row[2]), isLanguages: row[1] == "languages", note: row[3]}
		if a.isLanguages {
			a.isCode = func(code string) bool { return marcLanguages()[code] }
		} else if row[1] != "-" {
			pattern := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + row[1] + `)$`) })
			a.isCode = func(code string) bool { return pattern().MatchString(code) }
		}
		all = append(all, a)
	}
	return all
})

// IRIFault says how an IRI differs from the one that its authority publishes.
type IRIFault struct {
	Cause string
	// Published is the IRI to write, if that is known. IsSame is set if it can only name the same thing.
	Published string
	IsSame    bool
	// IsFile is set if the IRI is the address of a file, and IsScheme if it names a whole vocabulary. Some properties take those.
	IsFile, IsScheme bool
}

// IsListCode reports whether an IRI is that of a code in one of the Library of Congress's lists.
func IsListCode(iri string) bool {
	rest, isListed := strings.CutPrefix(iri, "http://id.loc.gov/vocabulary/")
	if !isListed || !strings.Contains(rest, "/") || strings.HasSuffix(rest, "/") || strings.ContainsAny(rest, "#?.") {
		return false
	}
	a, _, _ := authorityOf(iri)
	return a.note != "thesaurus"
}

var documentEnding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\.(madsrdf|skos|bibframe|marcxml|madsxml|cbd|composed|decomposed)(_raw)?)?\.(html?|rdf|jsonld|json|nt|n3|ttl|xml|tsv|csv|mrc)(\.gz|\.zip)?$`)
})

// JudgeIRI returns the fault of an IRI of an authority. Its Cause is "" for any other IRI.
func JudgeIRI(iri string) IRIFault {
	a, written, isPage := authorityOf(iri)
	if a == nil || strings.HasPrefix(written, "ontologies/") || strings.HasPrefix(written, "datatypes/") || written == "" && a.isCode == nil {
		return IRIFault{}
	}
	code, fragment := written, ""
	if at := strings.IndexByte(code, '#'); at >= 0 {
		code, fragment = written[:at], written[at:]
	}
	isFile := strings.Contains(code, ".") && documentEnding().MatchString(code)
	if isFile && strings.HasPrefix(a.address, "id.loc.gov") {
		code = documentEnding().ReplaceAllString(code, "")
	}
	fault := IRIFault{Published: a.published + code + fragment, IsSame: true, IsFile: isFile}
	isList := strings.Count(code, "/") == 2 && (strings.HasPrefix(code, "vocabulary/") || strings.HasPrefix(code, "authorities/"))
	switch {
	case code == "" || a.isCode == nil && isList && strings.HasSuffix(code, "/"):
		return IRIFault{Cause: "its code is empty", IsScheme: a.note == "scheme" && iri == a.published}
	case a.isCode != nil && !a.isCode(code) && isPage:
		return IRIFault{} // some other page of the site
	case a.isCode != nil && !a.isCode(code):
		fault = a.judgeCode(code)
		fault.IsFile = isFile
	case strings.Contains(code, "http:") || strings.Contains(code, "https:") || strings.Contains(code, "%20"):
		return IRIFault{Cause: "its code is garbled"}
	case isPage || code+fragment != written:
		fault.Cause = "it is the address of a page about the thing"
		fault.IsSame = !isPage
		fault.IsFile = true
	case strings.HasPrefix(iri, "https:") && strings.HasPrefix(a.published, "http:"):
		fault.Cause = "that starts with http, not https"
	case fault.Published != iri:
		fault.Cause = "that starts with " + a.published
	default:
		return IRIFault{}
	}
	return fault
}

// authorityOf returns the authority with the longest start that an IRI has, and the rest of the IRI.
func authorityOf(iri string) (found *authority, rest string, isPage bool) {
	if !strings.HasPrefix(iri, "http") {
		return nil, "", false
	}
	address := withoutScheme(iri)
	rest = address
	all := authorities()
	for i := range all {
		if after, starts := strings.CutPrefix(address, all[i].address); starts && len(after) < len(rest) {
			found, rest, isPage = &all[i], after, false
		}
		for _, page := range all[i].pages {
			if after, starts := strings.CutPrefix(address, page); starts && len(after) < len(rest) {
				found, rest, isPage = &all[i], after, true
			}
		}
	}
	return found, rest, isPage
}

func (a *authority) judgeCode(code string) IRIFault {
	fault := IRIFault{Cause: "its code is garbled"}
	tidied := strings.Trim(noSpaces.Replace(code), "./-,;")
	for _, candidate := range []string{tidied, strings.ToLower(tidied), strings.ToUpper(tidied), strings.TrimLeft(tidied, "fst0")} {
		if fault.Published == "" && candidate != "" && a.isCode(candidate) {
			fault.Published = a.published + candidate
		}
	}
	if a.isLanguages && fault.Published == "" && len(code) <= 3 {
		fault.Cause = "MARC has no such language code"
		if marc := marcLanguageFor(code); marc != "" {
			fault.Published = a.published + marc
		}
	}
	return fault
}

var noSpaces = strings.NewReplacer("%20", "", " ", "")
