package main

import (
	"path/filepath"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

// The word table is left out, as it changes with the version of the dictionaries.
func TestTablesAreCurrent(t *testing.T) {
	folder := testenv.Data(t, "ontologies")
	relators, codes, err := relatorTable(filepath.Join(folder, "marc-relators.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	terms, err := termTable(folder, codes)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]string{"terms.tsv": terms, "relators.tsv": relators} {
		if string(testenv.Read(t, "../../../shapes/vocabulary/"+name)) != want {
			t.Errorf("%s is stale; run make tables", name)
		}
	}
}
