package workbook

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// xlsxStyles tells which numbers are dates.
type xlsxStyles struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Cells []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// literalParts are the parts of a format that are shown as they are, or give its colour or locale.
var literalParts = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\[.*?\]|\\.|".*?"`) })

func (s *xlsxStyles) isDate(style int) bool {
	const firstBuiltInDate, lastBuiltInDate = 14, 22
	if style < 0 || style >= len(s.Cells) {
		return false
	}
	id := s.Cells[style].Format
	for _, format := range s.Formats {
		if format.ID == id {
			return strings.ContainsAny(literalParts().ReplaceAllString(format.Code, ""), "dmyDMY")
		}
	}
	return id >= firstBuiltInDate && id <= lastBuiltInDate
}

// dateOf takes a number of days since the workbook's first.
func dateOf(value string, startsIn1904 bool) string {
	serial, err := strconv.ParseFloat(value, 64)
	if err != nil {
		return value
	}
	start := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if startsIn1904 {
		start = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	days, fraction := math.Modf(serial)
	date := start.AddDate(0, 0, int(days))
	if fraction == 0 {
		return date.Format(time.DateOnly)
	}
	return date.Add(time.Duration(fraction * float64(24*time.Hour))).Round(time.Second).Format(time.RFC3339)
}
