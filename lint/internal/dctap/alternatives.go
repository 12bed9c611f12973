package dctap

import (
	"slices"
	"strings"

	"github.com/biblint/biblint/internal/ns"
)

// propertyShapes returns the lines of each property shape. Rows for one property with one target are alternatives.
func propertyShapes(statements []*statement) [][]line {
	type key struct{ path, target string }
	var order []key
	groups := map[key][]*statement{}
	for _, s := range statements {
		k := key{s.path.text, s.target}
		if groups[k] == nil {
			order = append(order, k)
		}
		groups[k] = append(groups[k], s)
	}
	var shapes [][]line
	for _, k := range order {
		switch rows := groups[k]; {
		case rows[0].row.table.editor != noEditor:
			shapes = append(shapes, fields(rows)...)
		case len(rows) == 1:
			shapes = append(shapes, rows[0].alone())
		default:
			shapes = append(shapes, alternatives(rows)...)
		}
	}
	return shapes
}

// counts states mandatory and repeatable with the parameters sh:…minCount and sh:…maxCount.
func (s *statement) counts(least, most string) (lines []line) {
	if s.isMandatory {
		lines = append(lines, line{least + " 1", s.cell("mandatory")})
	}
	if s.isSingle {
		lines = append(lines, line{most + " 1", s.cell("repeatable")})
	}
	return lines
}

func (s *statement) propertyShape(constraints ...[]line) []line {
	return slices.Concat([]line{s.path}, s.notes, slices.Concat(constraints...), s.severity)
}

func (s *statement) classConstraint() string { return "sh:in ( " + strings.Join(s.classes, " ") + " )" }

// alone is the property shape of the only row for its property. A node may have further classes than its row names.
func (s *statement) alone() []line {
	var hasClass []line
	if s.classes != nil && s.isMandatory {
		hasClass = []line{{"sh:qualifiedValueShape [ " + s.classConstraint() + " ] ; sh:qualifiedMinCount 1", s.cell("valueConstraint")}}
	}
	return s.propertyShape(s.counts("sh:minCount", "sh:maxCount"), s.values, hasClass)
}

// valueShape is a blank shape for one value that fits the row. Its name is what a finding calls it.
func (s *statement) valueShape(opening string) []line {
	at := s.cell("propertyID")
	s.used["lint"] = ns.Lint
	text := opening + "[ lint:alternative " + quoted(s.name())
	if s.classes != nil {
		text += " ; " + s.classConstraint()
	}
	for _, value := range s.values {
		text += " ; " + value.text
	}
	return []line{{text + " ]", at}}
}

// name is what a finding calls the row as one of several.
func (s *statement) name() string {
	if label := s.value("propertyLabel"); label != "" && s.row.table.editor != noEditor {
		return `"` + label + `"`
	}
	return s.cell("").String()
}

// alternatives wants each value to fit one row, and counts for each row the values that fit it.
func alternatives(rows []*statement) [][]line {
	var shapes [][]line
	var branches []string
	gravest, allowsAnything := rows[0], false
	for _, s := range rows {
		allowsAnything = allowsAnything || s.values == nil || s.classes != nil
		branches = append(branches, s.valueShape("")[0].text)
		if s.gravity() > gravest.gravity() {
			gravest = s
		}
		if counts := s.counts("sh:qualifiedMinCount", "sh:qualifiedMaxCount"); counts != nil {
			shapes = append(shapes, s.propertyShape(s.valueShape("sh:qualifiedValueShape "), counts))
		}
	}
	if allowsAnything {
		return shapes
	}
	anyRow := line{"sh:or ( " + strings.Join(branches, " ") + " )", rows[0].path.from}
	return append(shapes, slices.Concat([]line{rows[0].path, anyRow}, gravest.severity))
}

func (s *statement) gravity() int {
	if s.severity == nil {
		return 2
	}
	return slices.Index([]string{"sh:severity sh:Info", "sh:severity sh:Warning", "sh:severity sh:Violation"}, s.severity[0].text)
}
