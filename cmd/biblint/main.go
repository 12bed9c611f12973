// Biblint validates and lints bibliographic linked data.
package main

import (
	"os"

	"github.com/biblint/biblint/internal/app/cli"
)

func main() { os.Exit(cli.Run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }
