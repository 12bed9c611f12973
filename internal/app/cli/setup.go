package cli

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/internal/app/config"
	"github.com/biblint/biblint/internal/app/lsp"
	"github.com/biblint/biblint/schema"
)

func initCommand(s streams) *cobra.Command {
	var printSchema bool
	cmd := &cobra.Command{
		Use:   "init",
		Short: "Write a short, commented " + config.Names[0],
		Args:  cobra.NoArgs,
		RunE: func(*cobra.Command, []string) error {
			if printSchema {
				return s.print(schema.Configuration)
			}
			for _, name := range config.Names {
				if _, err := os.Lstat(name); err == nil {
					return fmt.Errorf("%s exists already, and was left as it is", name)
				}
			}
			if err := os.WriteFile(config.Names[0], []byte(config.Template), 0o644); err != nil {
				return err
			}
			return s.print("Wrote " + config.Names[0] + ".\n")
		},
	}
	cmd.Flags().BoolVar(&printSchema, "schema", false, "print the configuration's JSON Schema instead")
	return cmd
}

func lspCommand(s streams) *cobra.Command {
	var flags settings
	cmd := &cobra.Command{
		Use:   "lsp",
		Short: "Run the language server on standard input and output",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			err := lsp.Serve(cmd.Context(), s.in, s.out, flags.Flags, Version)
			if errors.Is(err, lsp.ErrNoShutdown) {
				return errFindings // the protocol asks for exit 1
			}
			return err
		},
	}
	flags.addProfileFlag(cmd)
	flags.addShapeFlags(cmd)
	flags.addConfigFlags(cmd)
	flags.addRemoteFlags(cmd)
	cmd.Flags().StringVar(&flags.Baseline, "baseline", "", "hide the known findings in a `FILE`")
	cmd.Flags().Bool("stdio", true, "accepted because many clients pass it")
	return cmd
}
