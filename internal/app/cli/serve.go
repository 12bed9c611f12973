package cli

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/url"
	"os"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/biblint/biblint/internal/app/project"
	"github.com/biblint/biblint/internal/app/service"
	"github.com/biblint/biblint/internal/memory"
)

type serve struct {
	streams
	settings
	service                    service.Settings
	listen, tokenFile, maxBody string
}

func serveCommand(s streams) *cobra.Command {
	c := &serve{streams: s}
	var merge bool
	cmd := &cobra.Command{
		Use:   "serve [--listen HOST:PORT]",
		Short: "Check records that are posted over HTTP, also by Marva's Validate button",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			c.settleEDTFLevel(cmd)
			if err := errors.Join(c.settleMerge(cmd, merge), c.settleLimits(), c.settleAccess()); err != nil {
				return err
			}
			return c.run(cmd)
		},
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&c.listen, "listen", "127.0.0.1:8080", "listen on this `HOST:PORT`")
	flags.Var(list{values: &c.service.Origins}, "allow-origin", "let in the web pages of this `ORIGIN` (repeatable)")
	flags.StringVar(&c.tokenFile, "token-file", "", "demand the token in this `FILE`, in place of that in BIBLINT_TOKEN")
	flags.BoolVar(&c.service.BehindProxy, "behind-proxy", false, "leave it to a proxy to keep others out")
	flags.StringVar(&c.maxBody, "max-body", "16M", "refuse a body above this `SIZE`, packed or unpacked")
	flags.DurationVar(&c.service.Timeout, "timeout", 30*time.Second, "give a body this `TIME` to arrive, and as much to be checked")
	flags.IntVar(&c.service.MaxWaiting, "max-waiting", 256, "let at most `N` requests wait for a core")
	flags.IntVarP(&c.service.Jobs, "jobs", "j", 0, "work on `N` requests at once (default one for each core)")
	c.addRuleFlags(cmd)
	c.addGraphFlags(cmd, &merge)
	c.addConfigFlags(cmd)
	c.addReadingFlags(cmd)
	c.addLanguageFlag(cmd)
	addChoice(cmd, &c.service.FailOn, "fail-on", "the least severity that gives the verdict fail (default error)", "error", "warning", "info", "never")
	return cmd
}

func (c *serve) settleLimits() error {
	var isSize bool
	c.service.MaxBody, isSize = memory.ParseSize(c.maxBody)
	switch {
	case !isSize:
		return errors.New("--max-body needs a size such as 500K or 16M")
	case c.service.Timeout <= 0 || c.service.MaxWaiting < 0 || c.service.Jobs < 0:
		return errors.New("--timeout must be above 0, and --max-waiting and --jobs cannot be below it")
	}
	c.service.Jobs = cmp.Or(c.service.Jobs, runtime.GOMAXPROCS(0))
	return nil
}

func (c *serve) settleAccess() error {
	for _, origin := range c.service.Origins {
		if parsed, err := url.Parse(origin); err != nil || parsed.Scheme+"://"+parsed.Host != strings.TrimSuffix(origin, "/") || strings.Contains(origin, "*") {
			return fmt.Errorf("the origin %q is not a scheme and a host, such as https://marva.library.example", origin)
		}
	}
	c.service.Token = strings.TrimSpace(os.Getenv("BIBLINT_TOKEN"))
	if c.tokenFile == "" {
		return nil
	}
	token, err := os.ReadFile(c.tokenFile)
	c.service.Token = strings.TrimSpace(string(token))
	if err == nil && c.service.Token == "" {
		return fmt.Errorf("%s holds no token", c.tokenFile)
	}
	return err
}

func (c *serve) run(cmd *cobra.Command) error {
	c.Jobs = 1 // for one request. Its failure then stays on the goroutine that can recover from it.
	c.Base = cmp.Or(c.Base, service.Base)
	checker, err := project.NewChecker(c.Flags, c.say)
	if err != nil {
		return err
	}
	ctx, stop := signal.NotifyContext(cmd.Context(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	listener, err := service.Listen(c.listen, c.service)
	if err != nil {
		return err
	}
	c.service.Version = Version
	c.service.Log = slog.New(slog.NewTextHandler(c.err, nil))
	memory.LeaveRoom()
	return service.Serve(ctx, listener, checker, c.service)
}
