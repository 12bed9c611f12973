package vocab

import (
	"cmp"
	"maps"
	"math"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/biblint/biblint/internal/ns"
	"github.com/biblint/biblint/internal/spell"
)

// Completeness says what it means that a list lacks a code.
type Completeness string

// A code that a Closed list lacks is wrong. One that a Growing list lacks may be new. An Open list says nothing.
const (
	Closed  Completeness = "closed"
	Growing Completeness = "growing"
	Open    Completeness = "open"
)

// CodeStatus is "" for a code in current use. No other is ever suggested.
type CodeStatus string

// An Obsolete code is still right in older records, an Unconfirmed one is only attested, and a Deprecated one is reported.
const (
	Obsolete    CodeStatus = "obsolete"
	Unconfirmed CodeStatus = "unconfirmed"
	Deprecated  CodeStatus = "deprecated"
)

// Code is an entry of a list.
type Code struct {
	IRI, Label  string
	OtherLabels []string
	Status      CodeStatus
}

// Local returns the end of the code's IRI.
func (c *Code) Local() string { return ns.Local(c.IRI) }

// Labels returns all of its labels, the main one first.
func (c *Code) Labels() []string { return append([]string{c.Label}, c.OtherLabels...) }

// HasLabel reports whether a text is one of its labels, but for case, spaces and punctuation.
func (c *Code) HasLabel(text string) bool {
	return slices.ContainsFunc(c.Labels(), func(label string) bool { return Fold(label) == Fold(text) })
}

// CodeList is a list of codes. They are read when the first is asked for.
type CodeList struct {
	// Namespace is "" for a user's list that picks from others.
	Namespace, Name string
	Completeness    Completeness
	// IsOwn is set for a user's list in a namespace that may hold other things too.
	IsOwn bool
	// IsOpaque is set if its codes are numbers.
	IsOpaque bool

	isOfLanguages bool
	// extra starts the IRIs in the namespace that are valid, and no codes.
	extra  string
	source *source

	once  sync.Once
	codes []*Code
	byIRI map[string]*Code
	fault error

	labelsOnce sync.Once
	byLabel    map[string]*Code
	nearOnce   sync.Once
	labels     []string
	nearLabels *spell.Index
}

func (v *Vocabulary) declareList(t *table, f folder, e entry) {
	l := &CodeList{Namespace: e.namespace, Name: e.name, source: &source{f, e.codes}}
	l.Completeness = oneOf(t, "coverage", cmp.Or(e.coverage, string(Closed)), Closed, Growing, Open)
	for trait := range strings.FieldsSeq(e.traits) {
		switch name, value, _ := strings.Cut(trait, "="); oneOf(t, "trait", name, "opaque", "languages", "roles", "extra") {
		case "opaque":
			l.IsOpaque = true
		case "languages":
			l.isOfLanguages = true
		case "roles":
			v.rolesAt = l.Namespace
		case "extra":
			l.extra = l.Namespace + value
		}
	}
	v.addList(l)
}

// addList gives a list that replaces another the name and the traits of that.
func (v *Vocabulary) addList(l *CodeList) {
	parent := parentOf(l.Namespace)
	if old := v.listAt[l.Namespace]; old != nil {
		l.Name = old.Name
		l.IsOwn = old.IsOwn
		l.IsOpaque = l.IsOpaque || old.IsOpaque
		l.isOfLanguages = l.isOfLanguages || old.isOfLanguages
		l.extra = cmp.Or(l.extra, old.extra)
		isOld := func(other *CodeList) bool { return other == old }
		v.lists = slices.DeleteFunc(v.lists, isOld)
		v.listsIn[parent] = slices.DeleteFunc(v.listsIn[parent], isOld)
	}
	l.Name = cmp.Or(l.Name, "the list "+cmp.Or(folderName(l.Namespace), l.Namespace))
	v.lists = append(v.lists, l)
	v.listAt[l.Namespace] = l
	v.listsIn[parent] = append(v.listsIn[parent], l)
}

func folderName(namespace string) string { return ns.Local(strings.TrimRight(namespace, "/#")) }

func (l *CodeList) load() { l.once.Do(l.read) }

func (l *CodeList) read() {
	if l.source != nil {
		t := l.source.folder.open(l.source.name)
		all := make([]Code, 0, strings.Count(t.text, "\n")+1)
		l.codes = make([]*Code, 0, cap(all))
		for row := range t.rows("iri", "label", "status", "other labels") {
			all = append(all, Code{IRI: row[0], Label: row[1], Status: oneOf(t, "status", row[2], "", Obsolete, Unconfirmed, Deprecated)})
			code := &all[len(all)-1]
			if !strings.Contains(code.IRI, ":") {
				code.IRI = l.Namespace + code.IRI
			}
			if row[3] != "" {
				code.OtherLabels = strings.Split(row[3], "|")
			}
			l.codes = append(l.codes, code)
		}
		l.fault = t.err()
	}
	l.byIRI = make(map[string]*Code, len(l.codes))
	for _, code := range l.codes {
		l.byIRI[code.IRI] = code
	}
}

// Codes returns the codes in the order of their table. The caller must not change them.
func (l *CodeList) Codes() []*Code {
	l.load()
	return l.codes
}

// Code returns a code by its IRI, or nil.
func (l *CodeList) Code(iri string) *Code {
	l.load()
	return l.byIRI[iri]
}

// Has reports whether an IRI is a code of the list, or something else that its publisher keeps beside them.
func (l *CodeList) Has(iri string) bool {
	return l.Code(iri) != nil || l.extra != "" && strings.HasPrefix(iri, l.extra)
}

func (l *CodeList) indexLabels() {
	l.byLabel = map[string]*Code{}
	for _, code := range l.Codes() {
		for i, label := range code.Labels() {
			key := Fold(label)
			if earlier := l.byLabel[key]; key != "" && (earlier == nil || i == 0 && code.Status == "") {
				l.byLabel[key] = code
			}
		}
	}
}

// Labelled returns the code with a label, whatever its case, spaces and punctuation, or nil.
func (l *CodeList) Labelled(label string) *Code {
	l.labelsOnce.Do(l.indexLabels)
	return l.byLabel[Fold(label)]
}

// LabelsNear returns the labels, as Fold writes them, that are one slip from such a label.
func (l *CodeList) LabelsNear(folded string) []string {
	l.nearOnce.Do(func() {
		l.labelsOnce.Do(l.indexLabels)
		l.labels = slices.Sorted(maps.Keys(l.byLabel))
		l.nearLabels = spell.NewIndex(l.labels, 1)
	})
	var near []string
	for _, i := range l.nearLabels.Within(folded, 1) {
		near = append(near, l.labels[i])
	}
	return near
}

// Near returns the current codes that an IRI which the list lacks may stand for, or none if there are too many to be of help.
func (l *CodeList) Near(iri string) []*Code {
	const mostOffered = 3
	written := ns.Local(iri)
	words, _ := url.PathUnescape(written)
	folded := Fold(words)
	var nearest []*Code
	best := math.MaxInt
	for _, code := range l.Codes() {
		rank, isNear := l.nearness(code, written, folded)
		if !isNear || code.Status != "" || rank > best {
			continue
		}
		if rank < best {
			nearest = nil
			best = rank
		}
		nearest = append(nearest, code)
	}
	if len(nearest) > mostOffered {
		return nil
	}
	return nearest
}

// nearness is lower for a likelier reading of what was written.
func (l *CodeList) nearness(code *Code, written, folded string) (rank int, isNear bool) {
	const shortestStem = 3
	local, label := code.Local(), Fold(code.Label)
	isNumber := l.IsOpaque || strings.Trim(local, "0123456789") == ""
	switch {
	case strings.EqualFold(local, written):
		return 0, true
	case folded != "" && label == folded:
		return 1, true
	case l.isOfLanguages: // nearly every three letters are one slip from some language
		subtag := PreferredSubtag(local)
		return 2, subtag != "" && subtag == cmp.Or(PreferredSubtag(written), folded)
	case isNumber:
		return 0, false
	}
	isSlip := spell.Distance(written, local, 1) <= min(1, spell.Limit(written))
	startsLabel := len(folded) >= shortestStem && strings.HasPrefix(label, folded)
	switch {
	case isSlip && startsLabel:
		return 2, true
	case isSlip && spell.IsShuffle(written, local):
		return 3, true
	case startsLabel:
		return 4, true
	}
	return 5, isSlip
}

// ListOf returns the list in whose namespace an IRI is, or nil.
func (v *Vocabulary) ListOf(iri string) *CodeList {
	namespace, _ := ns.Split(iri)
	return v.listAt[namespace]
}

// ListNamed returns a list by its scheme's IRI, its namespace, or the name of its table, or nil.
func (v *Vocabulary) ListNamed(name string) *CodeList {
	return cmp.Or(v.namedLists[name], v.listAt[name], v.listAt[name+"/"], v.listAt[name+"#"])
}

// Roles returns the list of the roles that agents play.
func (v *Vocabulary) Roles() *CodeList { return cmp.Or(v.listAt[v.rolesAt], &CodeList{}) }

// assignLists notes the lists that a property takes. "-" is none.
func (v *Vocabulary) assignLists(t *table, property, names string) {
	namespaces := []string{}
	for name := range strings.FieldsSeq(strings.TrimPrefix(names, "-")) {
		l := v.ListNamed(v.expand(name))
		if l == nil {
			t.fail("there is no list %s", name)
			continue
		}
		namespaces = append(namespaces, l.Namespace)
		v.isListTaken[l.Namespace] = true
	}
	v.takenLists[property] = namespaces
}

// ListsFor returns the lists that a property takes, the usual one first. It reports false if that is not known.
func (v *Vocabulary) ListsFor(property string) (lists []*CodeList, isKnown bool) {
	namespaces, isKnown := v.takenLists[property]
	if t := v.Term(property).Canonical(); !isKnown && t != nil {
		// The twin of an opaque property for resources has its number, and is below it.
		for _, name := range append([]string{t.IRI}, t.Supers...) {
			if !isKnown && ns.Local(name) == t.Local {
				namespaces, isKnown = v.takenLists[name]
			}
		}
	}
	for _, namespace := range namespaces {
		lists = append(lists, v.listAt[namespace])
	}
	return lists, isKnown
}

// HasPlace reports whether some property is known to take a list.
func (v *Vocabulary) HasPlace(l *CodeList) bool { return v.isListTaken[l.Namespace] }
