package vocab

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/checkdigit"
	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
)

// authority is a row of authorities.tsv, which explains the traits.
type authority struct {
	published string
	// address is published without its scheme.
	address         string
	pages, searches []string
	traits          []string
	// isCode is nil if any code will do.
	isCode func(string) bool
	// check returns the check digit for the characters before it, if codes have one.
	check func(body string) byte
	// unlisted is the cause for a code that its list lacks, if the list and no pattern says what a code is.
	unlisted string
}

func (a *authority) is(trait string) bool { return slices.Contains(a.traits, trait) }

var checkDigits = map[string]func(string) byte{
	"gnd":  checkdigit.GND,
	"isni": func(body string) byte { return checkdigit.ISNI(strings.ReplaceAll(body, "-", "")) },
}

func (v *Vocabulary) readAuthorities(t *table) error {
	for row := range t.rows("published", "code", "traits", "pages", "searches", "check", "unlisted") {
		a := &authority{published: row[0], address: withoutScheme(row[0]), traits: strings.Fields(row[2]),
			pages: strings.Fields(row[3]), searches: strings.Fields(row[4]), unlisted: row[6]}
		a.check = checkDigits[oneOf(t, "check", row[5], "", "gnd", "isni")]
		for _, trait := range a.traits {
			oneOf(t, "trait", trait, "scheme", "codes", "thesaurus", "documents", "folders", "anchors", "either", "ignored")
		}
		for _, outer := range v.authorities {
			if strings.HasPrefix(a.published, outer.published) {
				a.traits = append(a.traits, outer.traits...)
			}
		}
		if a.unlisted != "" {
			a.isCode = func(code string) bool { return v.listAt[a.published].Has(a.published + code) }
		} else if row[1] != "-" {
			pattern := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + row[1] + `)$`) })
			a.isCode = func(code string) bool { return pattern().MatchString(code) }
		}
		v.authorities = append(v.authorities, a)
		v.addStarts(address{authority: a}, a.address)
		v.addStarts(address{authority: a, isPage: true}, a.pages...)
		v.addStarts(address{authority: a, isSearch: true}, a.searches...)
	}
	return t.err()
}

// IRIFault says how an IRI differs from the one that its authority publishes.
type IRIFault struct {
	Cause string
	// Published is the IRI to write, if that is known. IsSame is set if it can only name the same thing.
	Published string
	IsSame    bool
	// IsFile is set if the IRI is the address of a file or a page, and IsScheme if it names a whole vocabulary. Some properties take those.
	IsFile, IsScheme bool
	// IsSearch is set for the address of a search.
	IsSearch bool
}

// IsListCode reports whether an IRI is that of a code in a published list, which no catalogue describes as its own.
func (v *Vocabulary) IsListCode(iri string) bool {
	at := v.authorityOf(iri)
	if at.authority == nil || !at.is("codes") || at.is("thesaurus") || iri != at.published+at.rest {
		return false
	}
	isInList := at.isCode != nil || strings.Contains(at.rest, "/")
	return isInList && ns.Local(iri) != "" && !strings.ContainsAny(at.rest, "#?.")
}

var documentEnding = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`(\.(madsrdf|skos|bibframe|marcxml|madsxml|cbd|composed|decomposed)(_raw)?)?\.(html?|rdf|jsonld|json|nt|n3|ttl|xml|tsv|csv|mrc)(\.gz|\.zip)?$`)
})

// address is an IRI as its authority and the rest.
type address struct {
	*authority
	rest             string
	isPage, isSearch bool
}

// start is how some addresses begin, without their scheme.
type start struct {
	text string
	address
}

func hostOf(address string) string {
	host, _, _ := strings.Cut(address, "/")
	return host
}

func (v *Vocabulary) addStarts(kind address, texts ...string) {
	for _, text := range texts {
		v.starts[hostOf(text)] = append(v.starts[hostOf(text)], start{text, kind})
	}
}

// authorityOf returns the authority with the longest start that an IRI has.
func (v *Vocabulary) authorityOf(iri string) address {
	if !strings.HasPrefix(iri, "http") {
		return address{}
	}
	written := withoutScheme(iri)
	best := address{rest: written}
	for _, s := range v.starts[hostOf(written)] {
		if rest, starts := strings.CutPrefix(written, s.text); starts && len(rest) < len(best.rest) {
			best = s.address
			best.rest = rest
		}
	}
	return best
}

// JudgeIRI returns the fault of an IRI of an authority. Its Cause is "" for any other IRI.
func (v *Vocabulary) JudgeIRI(iri string) IRIFault {
	if v.starts[hostOf(withoutScheme(iri))] == nil {
		return IRIFault{}
	}
	return v.iriFaults.Of(iri, v.judgeIRI)
}

func (v *Vocabulary) judgeIRI(iri string) IRIFault {
	a := v.authorityOf(iri)
	switch {
	case a.isSearch && a.rest != "":
		return IRIFault{Cause: "it is the address of a search", IsFile: true, IsSearch: true}
	case a.authority == nil || a.isSearch || a.is("ignored") || a.rest == "" && a.isCode == nil:
		return IRIFault{}
	}
	code, fragment := a.rest, ""
	if a.is("anchors") {
		code = strings.Replace(code, "/#", "/", 1)
	}
	if at := strings.IndexByte(code, '#'); at >= 0 {
		code, fragment = code[:at], code[at:]
	}
	isFile := strings.Contains(code, ".") && documentEnding().MatchString(code)
	if isFile && a.is("documents") {
		code = documentEnding().ReplaceAllString(code, "")
	}
	fault := IRIFault{Published: a.published + code + fragment, IsSame: true, IsFile: isFile}
	isList := a.isCode == nil && a.is("folders") && strings.Count(code, "/") == 1 && strings.HasSuffix(code, "/")
	switch {
	case code == "" || isList:
		return IRIFault{Cause: "its code is empty", IsScheme: a.is("scheme") && a.isStartOf(iri)}
	case a.isCode != nil && !a.isCode(code) && a.isPage:
		return IRIFault{} // some other page of the site
	case a.isCode != nil && !a.isCode(code):
		fault = v.judgeCode(a.authority, code)
		fault.IsFile = isFile
	case strings.Contains(code, "http:") || strings.Contains(code, "https:") || strings.Contains(code, "%20"):
		return IRIFault{Cause: "its code is garbled"}
	case !a.hasRightCheckDigit(code):
		return IRIFault{Cause: "its check digit does not fit the others"}
	case a.isPage || code+fragment != a.rest:
		fault.Cause = "it is the address of a page about the thing"
		fault.IsSame = !a.isPage
		fault.IsFile = true
	case a.isStartOf(iri):
	case strings.HasPrefix(iri, "https:") && strings.HasPrefix(a.published, "http:"):
		fault.Cause = "that starts with http, not https"
	default:
		fault.Cause = "that starts with " + a.published
	}
	if a.isCode == nil {
		v.judgeListName(&fault)
	}
	if fault.Cause == "" {
		return IRIFault{}
	}
	return fault
}

// isStartOf reports whether an IRI starts as the authority writes it, or once did.
func (a *authority) isStartOf(iri string) bool {
	if a.is("either") {
		return strings.HasPrefix(iri, "http://"+a.address) || strings.HasPrefix(iri, "https://"+a.address)
	}
	return strings.HasPrefix(iri, a.published)
}

func (a *authority) hasRightCheckDigit(code string) bool {
	last := len(code) - 1
	isNumber := strings.Trim(code, "0123456789X-") == ""
	return a.check == nil || !isNumber || a.check(code[:last]) == code[last]
}

func (v *Vocabulary) judgeCode(a *authority, code string) IRIFault {
	fault := IRIFault{Cause: "its code is garbled"}
	tidied := strings.Trim(noSpaces.Replace(code), "./-,;")
	for _, candidate := range []string{tidied, strings.ToLower(tidied), strings.ToUpper(tidied), strings.TrimLeft(tidied, "fst0")} {
		if candidate != "" && a.isCode(candidate) && a.hasRightCheckDigit(candidate) {
			fault.Published = a.published + candidate
			return fault
		}
	}
	if a.unlisted != "" && len(code) <= len("eng") {
		fault.Cause = a.unlisted
	}
	if l := v.listAt[a.published]; l != nil {
		if near := l.Near(a.published + code); len(near) == 1 {
			fault.Published = near[0].IRI
		}
	}
	return fault
}

var noSpaces = strings.NewReplacer("%20", "", " ", "")

// judgeListName finds a slip in the name of a list. A publisher has more lists than we know, so the code must bear the slip out.
func (v *Vocabulary) judgeListName(fault *IRIFault) {
	namespace, code := ns.Split(fault.Published)
	if v.listAt[namespace] != nil || v.byIRI[namespace] != nil || code == "" {
		return
	}
	parent, written := parentOf(namespace), folderName(namespace)
	var meant []string
	consider := func(known string, hasCode func() bool) {
		name := folderName(known)
		isSlip := !strings.ContainsAny(written, "0123456789") && spell.Distance(written, name, 1) <= 1
		if (singular(written) == singular(name) || isSlip && hasCode()) && !slices.Contains(meant, known) {
			meant = append(meant, known)
		}
	}
	for _, l := range v.listsIn[parent] {
		consider(l.Namespace, func() bool { return l.Has(l.Namespace + code) })
	}
	for _, a := range v.authorities {
		if a.isCode != nil && v.listAt[a.published] == nil && parentOf(a.published) == parent {
			consider(a.published, func() bool { return a.isCode(code) })
		}
	}
	if len(meant) != 1 {
		return
	}
	l := v.listAt[meant[0]]
	fault.Cause = "the list is called " + folderName(meant[0]) + ", not " + written
	fault.Published = meant[0] + code
	fault.IsSame = fault.IsSame && strings.EqualFold(namespace, meant[0]) && l != nil && l.Has(fault.Published)
}

func singular(name string) string {
	name = strings.ToLower(name)
	if stem, found := strings.CutSuffix(name, "ies"); found {
		return stem + "y"
	}
	return strings.TrimSuffix(name, "s")
}
