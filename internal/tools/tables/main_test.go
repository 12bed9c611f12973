package main

import (
	"archive/zip"
	"io/fs"
	"testing"

	"github.com/biblint/biblint/internal/tests/testenv"
)

// The word table is left out, as it changes with the version of the dictionaries.
func TestPacksAreCurrent(t *testing.T) {
	packs, _, err := makePacks(testenv.Data(t, "."))
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range packs {
		stored, err := zip.OpenReader("../../../shapes/vocabulary/packs/" + p.name + ".zip")
		if err != nil {
			t.Fatal(err)
		}
		for name, want := range p.tables {
			if got, _ := fs.ReadFile(stored, name); string(got) != want || len(stored.File) != len(p.tables) {
				t.Errorf("%s of the pack %s is stale; run make tables", name, p.name)
			}
		}
		_ = stored.Close()
	}
}
