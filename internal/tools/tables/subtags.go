package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// registry holds the language subtags of BCP 47, each with its preferred value or "".
type registry struct {
	date      string
	preferred map[string]string
}

// parseRegistry reads the record-jar format of RFC 5646, section 3.1.1.
func parseRegistry(text string) registry {
	r := registry{preferred: map[string]string{}}
	for record := range strings.SplitSeq(text, "%%") {
		fields := map[string]string{}
		for line := range strings.Lines(record) {
			name, value, _ := strings.Cut(line, ": ")
			fields[name] = strings.TrimSpace(value)
		}
		if date := fields["File-Date"]; date != "" {
			r.date = date
		}
		if fields["Type"] == "language" && !strings.Contains(fields["Subtag"], "..") {
			r.preferred[fields["Subtag"]] = fields["Preferred-Value"]
		}
	}
	return r
}

// isoLanguage is an entry of Debian's iso-codes.
type isoLanguage struct {
	Short         string `json:"alpha_2"`
	Long          string `json:"alpha_3"`
	Bibliographic string `json:"bibliographic"`
}

func readISO(folder string) ([]isoLanguage, error) {
	var all []isoLanguage
	for _, part := range []string{"639-2", "639-3"} {
		text, err := os.ReadFile(filepath.Join(folder, "iso_"+part+".json"))
		if err != nil {
			return nil, err
		}
		var lists map[string][]isoLanguage
		if err := json.Unmarshal(text, &lists); err != nil {
			return nil, err
		}
		all = append(all, lists[part]...)
	}
	return all, nil
}

// subtagTables returns the registered language subtags, and the codes that are to be written as another.
func subtagTables(r registry, iso []isoLanguage) (subtags, replacements string) {
	replaced := map[string]string{}
	for code, preferred := range r.preferred {
		if len(code) == 2 && len(preferred) == 2 {
			replaced[code] = preferred
		}
	}
	for _, l := range iso {
		for _, code := range []string{l.Long, l.Bibliographic} {
			_, isRegistered := r.preferred[code]
			preferred, hasShort := r.preferred[l.Short]
			if code != "" && !isRegistered && hasShort && preferred == "" {
				replaced[code] = l.Short
			}
		}
	}
	replacements = generated + "code\tpreferred\n"
	for _, code := range slices.Sorted(maps.Keys(replaced)) {
		replacements += row(code, replaced[code])
	}
	subtags = wordRows(slices.Sorted(maps.Keys(r.preferred)), 30) + fmt.Sprintf("# Registry: %s.\n", r.date)
	return subtags, replacements
}

func generateSubtags(registryFile, isoCodes string) (map[string]string, error) {
	text, err := os.ReadFile(registryFile)
	if err != nil {
		return nil, err
	}
	iso, err := readISO(isoCodes)
	if err != nil {
		return nil, err
	}
	subtags, replacements := subtagTables(parseRegistry(string(text)), iso)
	return map[string]string{"subtags.tsv": subtags, "preferred-subtags.tsv": replacements}, nil
}
