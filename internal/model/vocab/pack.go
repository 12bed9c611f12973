package vocab

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
)

// PackIndex is the table that makes a folder or a zip file a pack. docs/vocabularies.md gives the format.
const PackIndex = "pack.tsv"

// Pack is a folder of tables of terms and codes.
type Pack struct{ folder folder }

// PackIn returns the pack in a folder. It reports false if the folder has no index.
func PackIn(name string, files fs.FS) (Pack, bool) {
	_, err := fs.Stat(files, PackIndex)
	return Pack{folder{name, files}}, err == nil
}

// ZippedPack is PackIn for a zip file.
func ZippedPack(name string, file io.ReaderAt, size int64) (Pack, bool) {
	files, err := zip.NewReader(file, size)
	if err != nil {
		return Pack{}, false
	}
	return PackIn(name, members{files})
}

// members opens those of a zip file without the sorted list that zip.Reader would first make of them.
type members struct{ archive *zip.Reader }

func (m members) Open(name string) (fs.File, error) {
	at := slices.IndexFunc(m.archive.File, func(f *zip.File) bool { return f.Name == name })
	if at < 0 {
		return m.archive.Open(name) // which tidies odd names
	}
	content, err := m.archive.File[at].Open()
	if file, isFile := content.(fs.File); isFile || err != nil {
		return file, err
	}
	return m.archive.Open(name)
}

// Edition is a vocabulary, with the versions or dates of its parts.
type Edition struct {
	Name     string
	Versions []string
}

// Editions returns the vocabularies of the packs.
func (v *Vocabulary) Editions() []Edition { return v.editions }

func (v *Vocabulary) noteEdition(name, version string) {
	if version == "" {
		return
	}
	at := slices.IndexFunc(v.editions, func(e Edition) bool { return e.Name == name })
	if at < 0 {
		at = len(v.editions)
		v.editions = append(v.editions, Edition{Name: name})
	}
	e := &v.editions[at]
	if !slices.Contains(e.Versions, version) {
		e.Versions = append(e.Versions, version)
		slices.Sort(e.Versions)
	}
}

// entry is a row of an index.
type entry struct {
	namespace, terms, codes, coverage, name, prefixes, traits, vocabulary, version, family, mirrors string
}

// readIndex declares what an index lists. Each table of terms or codes is read when it is first needed.
func (v *Vocabulary) readIndex(f folder, name string) error {
	t := f.open(name)
	for row := range t.rows("namespace", "terms", "codes", "coverage", "name", "prefixes", "traits", "vocabulary", "version", "family", "mirrors", "source") {
		e := entry{row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7], row[8], row[9], row[10]}
		switch namespace, _ := ns.Split(e.namespace); {
		case Coverage(e.coverage) == Authority:
			v.hosts = append(v.hosts, e.namespace)
			continue
		case namespace != e.namespace:
			t.fail(`%q is not a namespace; it must end in "/", "#" or ":"`, e.namespace)
			continue
		case e.codes != "":
			v.declareList(t, f, e)
		default:
			v.declareNamespace(t, f, e)
		}
		v.declarePrefixes(e)
		v.noteEdition(cmp.Or(e.vocabulary, e.name, e.namespace), e.version)
	}
	return t.err()
}

func (v *Vocabulary) declarePrefixes(e entry) {
	for prefix := range strings.FieldsSeq(e.prefixes) {
		if !slices.Contains(v.Usual.Namespaces[prefix], e.namespace) {
			v.Usual.Namespaces[prefix] = append(v.Usual.Namespaces[prefix], e.namespace)
		}
		if v.Usual.Prefixes[e.namespace] == "" {
			v.Usual.Prefixes[e.namespace] = prefix
		}
	}
	if n := v.byIRI[e.namespace]; n != nil {
		n.Prefix = v.Usual.Prefixes[e.namespace]
	}
}

// declareNamespace leaves as it was what the row does not say of a namespace that is known.
func (v *Vocabulary) declareNamespace(t *table, f folder, e entry) {
	n := cmp.Or(v.byIRI[e.namespace], &Namespace{IRI: e.namespace, Name: "<" + e.namespace + ">"})
	n.Coverage = oneOf(t, "coverage", cmp.Or(e.coverage, string(n.Coverage)), Whole, Part, Listed, Names, Retired, None)
	n.Name = cmp.Or(e.name, n.Name)
	n.Family = cmp.Or(e.family, n.Family)
	for trait := range strings.FieldsSeq(e.traits) {
		oneOf(t, "trait", trait, "opaque", "foreign")
		n.IsOpaque = n.IsOpaque || trait == "opaque"
		n.IsForeign = n.IsForeign || trait == "foreign"
	}
	if mirrored := v.byIRI[v.expand(e.mirrors+":")]; mirrored != nil && mirrored != n && mirrored.mirrors == nil {
		n.mirrors = []*Namespace{mirrored}
	} else if e.mirrors != "" {
		t.fail("%q is not the prefix of another namespace with terms of its own", e.mirrors)
	}
	if e.terms != "" {
		n.source = &source{f, e.terms}
	}
	v.addNamespace(n)
}

// source is a table that has not been read yet.
type source struct {
	folder folder
	name   string
}

func (v *Vocabulary) addNamespace(n *Namespace) {
	if v.byIRI[n.IRI] == nil {
		n.vocabulary = v
		v.namespaces = append(v.namespaces, n)
		v.byIRI[n.IRI] = n
	}
	if n.Coverage != Whole && n.Coverage != Part && n.Coverage != Names {
		return
	}
	for _, key := range []string{folderKey(n.IRI), folderKey(parentOf(n.IRI))} {
		if !slices.Contains(v.byFolder[key], n) {
			v.byFolder[key] = append(v.byFolder[key], n)
		}
	}
}

func parentOf(namespace string) string {
	parent, _ := ns.Split(strings.TrimRight(namespace, "/#"))
	return parent
}

// expand turns a name with a usual prefix into an IRI.
func (v *Vocabulary) expand(name string) string {
	prefix, local, found := strings.Cut(name, ":")
	if namespaces := v.Usual.Namespaces[prefix]; found && len(namespaces) > 0 {
		return namespaces[0] + local
	}
	return name
}

// resolve is expand for a table of one namespace, where a bare name is in that.
func (v *Vocabulary) resolve(name, namespace string) string {
	if name == "" || strings.Contains(name, ":") {
		return v.expand(name)
	}
	return namespace + name
}

// readTables reads the tables that come from some folders, and returns their faults.
func (v *Vocabulary) readTables(isWanted func(*source) bool) error {
	var faults []error
	for _, n := range v.namespaces {
		if isWanted(n.source) {
			n.load()
			faults = append(faults, n.fault)
		}
	}
	for _, l := range v.lists {
		if isWanted(l.source) {
			l.load()
			faults = append(faults, l.fault)
		}
	}
	return errors.Join(faults...)
}
