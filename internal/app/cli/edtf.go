package cli

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/edtf"
	"github.com/biblint/biblint/report"
)

type dateAnswer struct {
	Value      string `json:"value"`
	Valid      bool   `json:"valid"`
	Level      *int   `json:"level"`
	Suggestion string `json:"suggestion,omitempty"`
	Error      string `json:"error,omitempty"`
	Earliest   string `json:"earliest,omitempty"`
	Latest     string `json:"latest,omitempty"`
}

func answerDate(text string) dateAnswer {
	date, err := edtf.Parse(text)
	if err != nil {
		suggestion, _ := edtf.Suggest(text)
		return dateAnswer{Value: text, Error: err.Error(), Suggestion: suggestion.Text}
	}
	day := func(d edtf.Day, bounded bool) string {
		if !bounded {
			return ""
		}
		return d.String()
	}
	return dateAnswer{Value: text, Valid: true, Level: new(date.Level()), Earliest: day(date.Earliest()), Latest: day(date.Latest())}
}

func (a dateAnswer) String() string {
	switch {
	case a.Valid:
		text := fmt.Sprintf("%s: EDTF level %d", a.Value, *a.Level)
		if a.Earliest != "" {
			text += ", from " + a.Earliest
		}
		if a.Latest != "" {
			text += ", to " + a.Latest
		}
		return text
	case a.Suggestion != "":
		return fmt.Sprintf("%s: not EDTF: %s; write %s", a.Value, a.Error, a.Suggestion)
	}
	return fmt.Sprintf("%s: not EDTF: %s", a.Value, a.Error)
}

func edtfCommand(s streams) *cobra.Command {
	format := "text"
	cmd := &cobra.Command{
		Use:   "edtf [--format json] VALUE...",
		Short: "Say whether dates are EDTF, and suggest the EDTF form",
		Args:  cobra.MinimumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) (err error) {
			answers := make([]dateAnswer, len(args))
			var text []byte
			for i, arg := range args {
				answers[i] = answerDate(arg)
				text = append(text, report.Printable(answers[i].String())+"\n"...)
			}
			if format == "json" {
				err = s.printJSON(answers)
			} else {
				err = s.print(string(text))
			}
			if err == nil && slices.ContainsFunc(answers, func(a dateAnswer) bool { return !a.Valid }) {
				return errFindings
			}
			return err
		},
	}
	addChoice(cmd, &format, "format", "the output format", "text", "json")
	return cmd
}

func (s streams) printJSON(value any) error {
	encoder := json.NewEncoder(s.out)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
