package service

import (
	"cmp"
	"mime"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/biblint/biblint/report"
)

type format struct{ name, mediaType string }

// formats starts with the default. Of two with one media type, Accept gets the first.
var formats = []format{
	{"json", "application/json"}, {"sarif", "application/sarif+json"}, {"text", "text/plain"}, {"html", "text/html"}, {"csv", "text/csv"},
	{"junit", "application/xml"}, {"line", "text/plain"}, {"github", "text/plain"}, {"gitlab", "application/json"},
}

func (f format) contentType() string {
	if strings.HasPrefix(f.mediaType, "text/") {
		return f.mediaType + "; charset=utf-8"
	}
	return f.mediaType
}

func formatFor(r *http.Request) (format, error) {
	if name := r.URL.Query().Get("format"); name != "" {
		at := slices.IndexFunc(formats, func(f format) bool { return f.name == name })
		if at < 0 {
			return format{}, refuse(http.StatusBadRequest, "the format is not one of %s", strings.Join(report.Formats(), ", "))
		}
		return formats[at], nil
	}
	accepted := cmp.Or(strings.Join(r.Header.Values("Accept"), ","), "*/*")
	var best format
	var highest float64
	for _, f := range formats {
		if weight := weightOf(f.mediaType, accepted); weight > highest {
			best = f
			highest = weight
		}
	}
	if highest == 0 {
		return format{}, refuse(http.StatusNotAcceptable, "Accept allows none of JSON, SARIF, plain text, HTML, CSV and XML")
	}
	return best, nil
}

// weightOf returns the quality of the narrowest range that covers a media type. Among equals, one that is named counts more.
func weightOf(mediaType, accepted string) float64 {
	const nameBonus = 0.0001 // less than any difference of qualities
	kind, _, _ := strings.Cut(mediaType, "/")
	ranges := []string{"*/*", kind + "/*", mediaType}
	narrowest, weight := -1, 0.0
	for item := range strings.SplitSeq(accepted, ",") {
		name, parameters, _ := mime.ParseMediaType(item)
		if narrowness := slices.Index(ranges, name); narrowness > narrowest {
			narrowest = narrowness
			weight, _ = strconv.ParseFloat(cmp.Or(parameters["q"], "1"), 64)
		}
	}
	if weight > 0 {
		weight += nameBonus * float64(narrowest)
	}
	return weight
}
