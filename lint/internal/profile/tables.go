package profile

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/filetype"
	"github.com/biblint/biblint/internal/workbook"
	"github.com/biblint/biblint/lint/internal/dctap"
	"github.com/biblint/biblint/lint/internal/input"
)

func isTable(path string) bool {
	isLock := strings.HasPrefix(filepath.Base(path), "~$") // Excel's, beside a workbook that is open
	return slices.Contains([]string{"csv", "tsv", "tab"}, filetype.Extension(path)) || isWorkbook(path) && !isLock
}

func isWorkbook(path string) bool {
	return slices.Contains([]string{"xlsx", "xlsm", "ods", "xls"}, filetype.Extension(path))
}

// readPrefixes reads the prefix tables among the shapes, and then those that were given as such.
func (l *loader) readPrefixes(shapeFiles []string) (map[string]string, error) {
	all := map[string]string{}
	var errs []error
	for i, path := range slices.Concat(shapeFiles, l.options.Prefixes) {
		isGiven := i >= len(shapeFiles)
		if !isGiven && !isTable(path) {
			continue
		}
		switch raw, err := l.readFile(path); {
		case err != nil && isGiven:
			errs = append(errs, input.FileError(path, err))
		case isWorkbook(path) && isGiven:
			sheets, err := workbook.Read(raw)
			prefixes, problems := dctap.SheetPrefixes(sheets)
			maps.Copy(all, prefixes)
			errs = append(errs, l.tableProblems(path, problems))
			if err != nil {
				errs = append(errs, input.FileError(path, err))
			}
		case isWorkbook(path): // its prefixes are its own
		case isGiven || dctap.IsPrefixTable(raw):
			prefixes, problems := dctap.ReadPrefixes(raw)
			maps.Copy(all, prefixes)
			errs = append(errs, l.tableProblems(path, problems))
		}
	}
	return all, errors.Join(errs...)
}

func cellPlace(path string, cell dctap.Cell) string {
	return fmt.Sprintf("%s:%d: %s", path, cell.Line, cell)
}

func (l *loader) tableProblems(path string, problems []dctap.Problem) (err error) {
	for _, p := range problems {
		switch place := cellPlace(path, p.Cell); {
		case p.LeavesOut && l.options.Lenient:
			l.leaveOut(place, p.Message)
		case p.Fatal:
			l.couldBeLenient = l.couldBeLenient || p.LeavesOut
			err = errors.Join(err, notice{place, "error", p.Message})
		default:
			l.warn(place, p.Message)
		}
	}
	return err
}

func (l *loader) readTable(path string, raw []byte, prefixes map[string]string) ([]*input.Document, error) {
	table := dctap.Convert(raw, stem(path), prefixes, l.profile.Vocabulary)
	return l.addTable(path, table)
}

func (l *loader) readWorkbook(path string, raw []byte, given map[string]string) ([]*input.Document, error) {
	sheets, err := workbook.Read(raw)
	if err != nil {
		return nil, input.FileError(path, err)
	}
	listed, problems := dctap.SheetPrefixes(sheets)
	prefixes := maps.Clone(given)
	maps.Copy(prefixes, listed)
	table := dctap.ConvertSheets(sheets, prefixes, l.profile.Vocabulary)
	table.Problems = append(problems, table.Problems...)
	return l.addTable(path, table)
}

func (l *loader) addTable(path string, table dctap.Shapes) ([]*input.Document, error) {
	if err := l.tableProblems(path, table.Problems); err != nil {
		return nil, err
	}
	if table.Templates != nil {
		l.addTemplates(path, table.Templates)
		return nil, nil
	}
	d := input.Turtle(path, table.Turtle)
	l.profile.shapes.tables[d] = table.Cells
	if len(d.Parsed.Problems) > 0 {
		p := d.Parsed.Problems[0]
		return nil, fmt.Errorf("%s: error: %s", cellPlace(path, table.Cells[d.Range(p.Span).Line-1]), p.Message)
	}
	return []*input.Document{d}, nil
}
