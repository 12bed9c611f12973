package report

func writeLine(o *Writer, f *Finding) {
	o.printf("%s:%d:%d: %s: %s [%s]\n", Printable(f.File), f.Line, f.Column, f.Severity, Printable(f.withHelp("; ")), Printable(f.Rule))
}
