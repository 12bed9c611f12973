package report

func writeLines(o *output) error {
	for i := range o.shown {
		f := &o.shown[i]
		o.printf("%s:%d:%d: %s: %s [%s]\n", Printable(f.File), f.Line, f.Column, f.Severity, Printable(f.withHelp("; ")), Printable(f.Rule))
	}
	return nil
}
