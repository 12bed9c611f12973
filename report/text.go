package report

import (
	"cmp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/biblint/biblint/internal/syntax"
	"github.com/fatih/color"
	"github.com/rivo/uniseg"
)

// manyFindings is the number above which the output ends with counts by rule.
const manyFindings = 10

func (o *Writer) style(attributes ...color.Attribute) func(string) string {
	if !o.options.Color {
		return func(text string) string { return text }
	}
	c := color.New(attributes...)
	c.EnableColor()
	return func(text string) string { return c.Sprint(text) }
}

var severityColors = map[Severity]color.Attribute{Error: color.FgRed, Warning: color.FgYellow, Info: color.FgCyan}

// addToText holds the findings that may be shown, as only the end tells whether the run is a long one.
func addToText(o *Writer, f *Finding) {
	if o.options.All || o.options.MaxFindings != 0 {
		o.writeInText(f, 0)
	} else if o.shown <= longRun || o.causes.of(f).count <= mostOfOneCause {
		o.held = append(o.held, *f)
	}
}

func endText(o *Writer) error {
	var further map[int]int
	if o.held != nil && o.shown > longRun {
		o.held, further = o.causes.sample(o.held)
	}
	for i := range o.held {
		o.writeInText(&o.held[i], further[i])
	}
	if o.held != nil && len(o.held) < o.shown {
		o.printf("%d of %d findings are shown, some of each cause; --all shows them all.\n\n", len(o.held), o.shown)
	}
	if o.omitted > 0 {
		o.printf("%s not shown; raise --max-findings to see more.\n", plural(o.omitted, "further finding"))
	}
	if !o.options.Quiet {
		o.writeClosing()
	}
	return nil
}

func (o *Writer) writeInText(f *Finding, further int) {
	bold := o.style(color.Bold)
	frame := o.style(color.FgBlue, color.Bold)
	mark := o.style(severityColors[f.Severity], color.Bold)
	number := strconv.Itoa(f.Line)
	gutter := strings.Repeat(" ", len(number)+1)
	before, token, after := visible(f.Excerpt.Before), visible(f.Excerpt.Token), visible(f.Excerpt.After)
	o.write(mark(string(f.Severity)+"["+Printable(f.Rule)+"]"), bold(": "+Printable(f.Message)), "\n")
	o.write(gutter, frame("-->"), " ", Printable(f.File), ":", number, ":", strconv.Itoa(f.Column), "\n")
	if f.Excerpt != (Excerpt{}) {
		o.write(gutter, " ", frame("|"), "\n ", frame(number+" |"), " ", before, token, strings.TrimRight(after, " "), "\n")
		o.write(gutter, " ", frame("|"), " ", strings.Repeat(" ", width(before)), mark(strings.Repeat("^", max(1, width(token)))), "\n")
	}
	if place := f.inRecord(); place != "" {
		o.write(gutter, " ", frame("="), " ", bold("in:"), " ", Printable(place), "\n")
	}
	if f.Help != "" {
		o.write(gutter, " ", frame("="), " ", bold("help:"), " ", Printable(f.Help), "\n")
	}
	if f.Link != nil {
		o.write(gutter, " ", frame("="), " ", bold("linked from:"), " ", Printable(f.Link.File), ":", strconv.Itoa(f.Link.Line), "\n")
	}
	if f.Shape != nil {
		o.write(gutter, " ", frame("="), " ", bold("shape:"), " ", Printable(f.Shape.File), ":", strconv.Itoa(f.Shape.Line), "\n")
	}
	if further > 0 {
		o.write(gutter, " ", frame("="), " ", bold("and "+strconv.Itoa(further)+" more"), " with this cause\n")
	}
	o.write("\n")
}

// inRecord names the record and the field in one short line, or is "".
func (f *Finding) inRecord() string {
	if f.Record == nil {
		return ""
	}
	const longestTitle = 40
	number, _, _ := strings.Cut(f.Record.Identifier, ", ")
	switch title := syntax.Shorten(f.Record.Title, longestTitle); {
	case title != "" && number != "" && number != f.Record.IRI:
		return title + " (" + number + "): " + f.Field
	case title != "" || number != "":
		return cmp.Or(title, number) + ": " + f.Field
	}
	return f.Field
}

// visible gives tabs a fixed width, so that the carets line up at any indentation.
func visible(text string) string { return Printable(strings.ReplaceAll(text, "\t", "    ")) }

// width returns the columns that a terminal gives a text.
func width(text string) int {
	if plain := strings.TrimPrefix(text, "…"); utf8.RuneCountInString(plain) == len(plain) {
		return utf8.RuneCountInString(text)
	}
	return uniseg.StringWidth(text)
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(count) + " " + noun + "s"
}

func (s Summary) sentence() string {
	var counts []string
	for i, count := range [...]int{s.Errors, s.Warnings, s.Infos} {
		if count > 0 {
			counts = append(counts, plural(count, [...]string{"error", "warning", "info"}[i]))
		}
	}
	if counts == nil {
		counts = []string{"No findings"}
	}
	return strings.Join(counts, ", ") + " in " + plural(s.Files, "file") + " (" + plural(s.Triples, "triple") + ")."
}

func (o *Writer) writeClosing() {
	if o.all.all > longRun {
		o.writeCauses()
	} else if o.all.all > manyFindings && o.report.FocusNodes == nil {
		for _, row := range o.report.counts(o.all) {
			o.printf("%7d  %s\n", row.Findings, Printable(row.Rule))
		}
		o.printf("\n")
	}
	if s := o.summary(); s.Records > 1 && s.FaultyRecords > 0 {
		o.printf("Errors or warnings in %d of %d records.\n", s.FaultyRecords, s.Records)
	}
	o.printf("%s\n", o.style(color.Bold)(o.summary().sentence()))
	if o.report.Skipped > 0 {
		o.printf("%s skipped as not RDF.\n", plural(o.report.Skipped, "file"))
	}
	if o.report.Excluded > 0 {
		o.printf("%s excluded by the settings.\n", plural(o.report.Excluded, "file"))
	}
	if o.report.LeftOut > 0 {
		o.printf("%s of your shapes left out.\n", plural(o.report.LeftOut, "constraint"))
	}
	const mostNamed = 3
	if idle := o.report.IdleShapes; len(idle) > mostNamed {
		o.printf("%d of your shapes had no focus node; --stats names them.\n", len(idle))
	} else if len(idle) > 0 {
		o.printf("No focus node for %s.\n", Printable(strings.Join(idle, ", ")))
	}
	if o.report.Fixed > 0 {
		o.printf("Fixed %s.\n", plural(o.report.Fixed, "finding"))
	}
	if o.report.Baselined > 0 {
		o.printf("The baseline hides %s.\n", plural(o.report.Baselined, "known finding"))
	}
	safe, unsafe := o.all.fixes.safe, o.all.fixes.unsafe
	switch {
	case safe > 0 && unsafe > 0:
		o.printf("--fix would fix %d, and --unsafe-fixes %d more.\n", safe, unsafe)
	case safe > 0:
		o.printf("--fix would fix %d.\n", safe)
	case unsafe > 0:
		o.printf("--fix --unsafe-fixes would fix %d.\n", unsafe)
	}
}
