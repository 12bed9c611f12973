package main

import (
	"errors"
	"html"
	"path/filepath"
	"strings"

	"github.com/biblint/biblint/internal/model/vocab"
)

const lcLists = "http://id.loc.gov/vocabulary/"

// relators gives the code of each label of a MARC relator.
type relators struct {
	namespace string
	byLabel   map[string]string
}

var lcStatuses = map[string]vocab.CodeStatus{"obsolete": vocab.Obsolete, "not in the download": vocab.Unconfirmed}

// lcPack holds the code lists of the Library of Congress.
func lcPack(folder string) (*pack, relators, error) {
	p := newPack("lc")
	roles := relators{lcLists + "relators/", map[string]string{}}
	lists, listsErr := readRows(filepath.Join(folder, "lc-lists.tsv"))
	for _, list := range lists {
		p.list(lcEntry(list))
		p.tables[list["list"]+".tsv"] = codesHeader
	}
	codes, codesErr := readRows(filepath.Join(folder, "lc-vocabularies.tsv"))
	for _, code := range codes {
		label, others := code["label"], strings.ReplaceAll(html.UnescapeString(code["other labels"]), " | ", "|")
		if code["list"] == "relators" {
			label = strings.ToLower(label)
			roles.byLabel[label] = code["code"]
			if others != "" {
				roles.byLabel[strings.ToLower(others)] = code["code"]
			}
		}
		p.tables[code["list"]+".tsv"] += row(code["code"], label, string(lcStatuses[code["status"]]), others)
	}
	return p, roles, errors.Join(listsErr, codesErr)
}

func lcEntry(list map[string]string) entry {
	name := list["list"]
	e := entry{namespace: lcLists + name + "/", codes: name + ".tsv", coverage: string(vocab.Open), name: "LC's list " + name,
		traits: "extra=collection_", vocabulary: "LC code lists", version: list["as of"], source: "Library of Congress"}
	if verdict := list["may call a code unknown"]; verdict == "yes" {
		e.coverage = string(vocab.Closed)
	} else if strings.HasPrefix(verdict, "as a hint") {
		e.coverage = string(vocab.Growing)
	}
	switch name {
	case "relators":
		e.traits += " roles"
		e.vocabulary = "MARC relators"
	case "languages", "iso639-1", "iso639-2":
		e.traits += " languages"
	}
	return e
}
