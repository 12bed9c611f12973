// Package cli is the command line: flags in, output and an exit code out.
package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/biblint/biblint/internal/memory"
	"github.com/biblint/biblint/internal/model/vocab"
	"github.com/biblint/biblint/internal/spell"
	"github.com/biblint/biblint/report"
)

// The exit codes.
const (
	exitClean       = 0
	exitFindings    = 1
	exitFailure     = 2
	exitInterrupted = 130
)

// Version is the one of the command and of the wheel. A test holds the extension's to it.
const Version = "0.1.0"

// errFindings ends a command that did its job, and found something.
var errFindings = errors.New("findings")

type streams struct {
	in       io.Reader
	out, err io.Writer
}

// say writes a message on standard error. Messages hold names from data, so they are made printable.
func (s streams) say(message string) {
	for line := range strings.SplitSeq(message, "\n") {
		if !strings.Contains(line, ": error: ") && !strings.Contains(line, ": warning: ") {
			line = "biblint: " + line
		}
		_, _ = fmt.Fprintln(s.err, report.Printable(line))
	}
}

func (s streams) print(text string) error {
	_, err := io.WriteString(s.out, text)
	return err
}

// Run runs the command, and returns its exit code.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	preloadTables()
	s := streams{stdin, stdout, stderr}
	if _, err := memory.Setting(); err != nil {
		s.say(err.Error())
		return exitFailure
	}
	if !slices.Contains(args, "lsp") && !slices.Contains(args, "serve") { // a server that is idle should not wake
		defer s.watchMemory()()
	}
	root := checkCommand(s)
	root.Use = "biblint [check] [flags] [PATH...]"
	root.Version = Version
	root.Short = ""
	root.Long = "biblint validates and lints bibliographic linked data. Without a command it checks.\n\n" + root.Long
	root.SilenceErrors = true
	root.SilenceUsage = true
	root.AddCommand(checkCommand(s), coverageCommand(s), reportCommand(s), validateCommand(s), inferCommand(s), triplesCommand(s), edtfCommand(s),
		rulesCommand(s), explainCommand(s), shapesCommand(s), initCommand(s), lspCommand(s), serveCommand(s),
		&cobra.Command{Use: "version", Short: "Print the version, and those of the vocabularies", Args: cobra.NoArgs,
			RunE: func(*cobra.Command, []string) error { return s.print(versions()) }})
	root.SetVersionTemplate("biblint {{.Version}}\n")
	root.SetFlagErrorFunc(explainFlagError)
	root.SetArgs(append([]string{}, args...))
	root.SetOut(stdout)
	root.SetErr(stderr)
	switch err := root.Execute(); {
	case err == nil:
		return exitClean
	case errors.Is(err, errFindings):
		return exitFindings
	default:
		s.say(err.Error())
		return exitFailure
	}
}

func explainFlagError(cmd *cobra.Command, err error) error {
	var names []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { names = append(names, "--"+f.Name) })
	if name, isUnknown := strings.CutPrefix(err.Error(), "unknown flag: "); isUnknown && spell.DidYouMean(name, names) != "" {
		return fmt.Errorf("%w%s", err, spell.DidYouMean(name, names))
	}
	if cmd.Name() == "edtf" {
		return fmt.Errorf(`%w; put "--" before a date that starts with "-"`, err)
	}
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}

func versions() string {
	text := "biblint " + Version + "\n"
	for _, e := range vocab.Builtin().Editions() {
		first, last := e.Versions[0], e.Versions[len(e.Versions)-1]
		text += strings.TrimSuffix(e.Name, " "+last) + " " + first
		if last != first {
			text += " to " + last
		}
		text += "\n"
	}
	return text
}
