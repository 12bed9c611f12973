package spool_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/biblint/biblint/internal/spool"
	"github.com/biblint/biblint/internal/tests/testenv"
)

type row struct{ Number int }

func TestValuesComeBackInOrder(t *testing.T) {
	compare := func(a, b *row) int { return a.Number - b.Number }
	tidy := func(rows []row) []row {
		slices.SortFunc(rows, func(a, b row) int { return compare(&a, &b) })
		return rows
	}
	for _, hasRoom := range []bool{true, false} {
		dir := t.TempDir()
		for _, name := range []string{"TMPDIR", "TMP"} {
			t.Setenv(name, map[bool]string{true: dir, false: filepath.Join(dir, "missing")}[hasRoom])
		}
		for _, disorder := range []int{1, 5, 50, 5000} {
			random := rand.New(rand.NewPCG(1, 2))
			sorter := spool.Sorter[row]{Limit: 20, Compare: compare, Tidy: tidy}
			var want []row
			for i := range 1000 {
				want = append(want, row{i + random.IntN(disorder)})
				sorter.Add([]row{want[i]})
				if i%333 != 0 {
					continue
				}
				var got []row
				for r, err := range sorter.All() {
					if err != nil {
						t.Fatal(err)
					}
					got = append(got, *r)
				}
				testenv.Equal(t, fmt.Sprint("disorder ", disorder), fmt.Sprint(got), fmt.Sprint(tidy(slices.Clone(want))))
			}
			sorter.Close()
		}
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Error("a file is left:", left)
		}
	}
}
