package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// What a profile says of a class or a property.
const (
	Required = "required"
	Allowed  = "allowed"
	Lacking  = "lacking"
)

// Use says how often the nodes of a class have a property. With no Property it is about the class itself, and
// with no Class about the nodes that have none.
type Use struct {
	Class    string `json:"class"`
	Property string `json:"property"`
	Records  int    `json:"records"`
	// Share is Records as a part of all, from 0 to 1.
	Share  float64 `json:"share"`
	Values int     `json:"values"`
	// Profile is "" if the user has no shapes.
	Profile string `json:"profile,omitempty"`
}

// Coverage sums up uses. Its zero value is ready.
type Coverage struct{ uses map[[2]string]Use }

// Add adds counts, and what a profile says.
func (c *Coverage) Add(uses ...Use) {
	for _, u := range uses {
		if c.uses == nil {
			c.uses = map[[2]string]Use{}
		}
		key := [2]string{u.Class, u.Property}
		earlier := c.uses[key]
		u.Records += earlier.Records
		u.Values += earlier.Values
		strength := []string{"", Lacking, Allowed, Required}
		if slices.Index(strength, earlier.Profile) > slices.Index(strength, u.Profile) {
			u.Profile = earlier.Profile
		}
		c.uses[key] = u
	}
}

// Merge adds another coverage.
func (c *Coverage) Merge(other Coverage) {
	for _, u := range other.uses {
		c.Add(u)
	}
}

// rows lists the classes by name, each with its commonest properties first.
func (c *Coverage) rows(records int) []Use {
	rows := slices.AppendSeq([]Use{}, maps.Values(c.uses))
	hasProfile := slices.ContainsFunc(rows, func(u Use) bool { return u.Profile != "" })
	isCovered := map[string]bool{}
	for i := range rows {
		u := &rows[i]
		u.Share = math.Round(10_000*float64(u.Records)/float64(max(records, 1))) / 10_000
		isCovered[u.Property] = isCovered[u.Property] || u.Profile != "" && u.Class != ""
		if u.Profile != "" || !hasProfile {
			continue
		}
		u.Profile = Lacking
		// A shape that does not tell its class may be about any that has no shape.
		if c.uses[[2]string{u.Class, ""}].Profile == "" && u.Property != "" && c.uses[[2]string{"", u.Property}].Profile != "" {
			u.Profile = Allowed
			isCovered[u.Property] = true
		}
	}
	rows = slices.DeleteFunc(rows, func(u Use) bool { return u.Class == "" && u.Records == 0 && isCovered[u.Property] })
	slices.SortFunc(rows, func(a, b Use) int {
		classFirst := min(len(a.Property), 1) - min(len(b.Property), 1)
		return cmp.Or(strings.Compare(a.Class, b.Class), classFirst, b.Records-a.Records, strings.Compare(a.Property, b.Property))
	})
	return rows
}

// WriteCoverage writes that of a report as "text", "csv" or "json".
func WriteCoverage(w io.Writer, format string, r Report) error {
	o := &Writer{out: bufio.NewWriter(w)}
	rows := r.Coverage.rows(r.Records)
	switch format {
	case "text":
		o.writeCoverageTable(rows, r)
	case "csv":
		o.write("class,property,records,share,values,profile\r\n")
		for _, u := range rows {
			o.writeRow(u.Class, u.Property, strconv.Itoa(u.Records), strconv.FormatFloat(u.Share, 'f', -1, 64), strconv.Itoa(u.Values), u.Profile)
		}
	case "json":
		o.err = o.encode(struct {
			Version  int   `json:"version"`
			Records  int   `json:"records"`
			Coverage []Use `json:"coverage"`
		}{1, r.Records, rows})
	default:
		return fmt.Errorf("the format %q is not one of text, csv, json", format)
	}
	return cmp.Or(o.err, o.out.Flush())
}

func (o *Writer) writeCoverageTable(rows []Use, r Report) {
	o.write("records   share    values  class and property\n")
	var unused []string
	for _, u := range rows {
		name := "  " + u.Property
		if u.Property == "" {
			name = cmp.Or(u.Class, "(no class)")
		}
		if u.Records == 0 {
			unused = append(unused, fmt.Sprintf("  %s (%s)", Printable(strings.TrimSpace(u.Class+" "+u.Property)), u.Profile))
			continue
		}
		if u.Profile != "" {
			name += " (" + u.Profile + ")"
		}
		o.printf("%7d  %5.1f%%  %8d  %s\n", u.Records, 100*u.Share, u.Values, Printable(name))
	}
	if unused != nil {
		o.printf("\nIn the profile, but in no record:\n%s\n", strings.Join(unused, "\n"))
	}
	o.printf("\n%s in %s.\n", plural(r.Records, "record"), plural(len(r.Files), "file"))
}
