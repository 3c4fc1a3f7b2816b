// Command isoprop-cluster runs one command of isoprop on many machines, and resumes it. See docs/cluster.md.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"github.com/isoprop/isoprop/cmd/internal/cluster"
	"github.com/isoprop/isoprop/cmd/internal/files"
	"github.com/isoprop/isoprop/cmd/internal/host"
)

// release is set by the release script.
var release string

const patience = 30 * time.Second

type app struct {
	cluster.Options
	maxStore string
	status   int
}

func main() {
	const exitError = 2
	host.TuneCollector()
	a := &app{Options: cluster.Options{Note: note}}
	root := &cobra.Command{
		Use:     "isoprop-cluster",
		Short:   "Run one command of isoprop on many machines, and resume it",
		Long:    "Run one command of isoprop on many machines, and resume it.\nThe secret of a server is read from " + cluster.TokenVariable + ".",
		Version: host.Version(release), SilenceUsage: true, SilenceErrors: true, PersistentPreRunE: a.checkFlags,
	}
	root.AddCommand(a.runCommand(), a.serveCommand(), a.workCommand(), a.statusCommand(), a.cancelCommand())
	if err := host.Attempt(root.Execute); err != nil {
		note(err.Error())
		a.status = exitError
	}
	os.Exit(a.status)
}

func note(text string) { fmt.Fprintln(os.Stderr, "isoprop-cluster:", files.Printable(text)) }

func (a *app) checkFlags(*cobra.Command, []string) (err error) {
	const shortestLease = 100 * time.Millisecond
	if a.Workers < 0 || a.Lease < shortestLease {
		return errors.New("the number of workers cannot be negative, and a lease is at least 100ms")
	}
	const mostReplicas = 5
	if a.Replicas < 0 || a.Replicas > mostReplicas {
		return fmt.Errorf("NATS keeps 1 to %d replicas", mostReplicas)
	}
	if a.maxStore != "" {
		a.Serving.MaxStore, err = host.ParseSize(a.maxStore)
	}
	return err
}

func (a *app) addClientFlags(c *cobra.Command) *cobra.Command {
	c.Flags().StringVar(&a.URL, "server", "", "the `URL` of a NATS server with JetStream, such as nats://127.0.0.1:4222; commas separate those of a cluster")
	c.Flags().StringVar(&a.Authority, "tls-ca", "", "trust the certificates in `FILE`")
	c.Flags().StringVar(&a.Credentials, "credentials", "", "a NATS credentials `FILE`")
	return c
}

func (a *app) addStoreFlag(c *cobra.Command) *cobra.Command {
	c.Flags().StringVar(&a.Serving.Store, "store", "", "the `DIR` of the embedded server (default: isoprop-cluster in the user's cache)")
	return c
}

func (a *app) addServerFlags(c *cobra.Command) *cobra.Command {
	c.Flags().StringVar(&a.Serving.Listen, "listen", "", "the `HOST:PORT` of the embedded server (default: none for run, and loopback for serve)")
	c.Flags().StringVar(&a.maxStore, "max-store", "", "the most `SIZE` that it may store (default: most of the free disk)")
	c.Flags().StringVar(&a.Serving.Certificate, "tls-cert", "", "its certificate `FILE`")
	c.Flags().StringVar(&a.Serving.Key, "tls-key", "", "the key `FILE` of that certificate")
	return a.addStoreFlag(c)
}

func (a *app) runCommand() *cobra.Command {
	c := &cobra.Command{
		Use:     "run [flags] -- COMMAND...",
		Short:   "Print and exit as 'isoprop COMMAND...' would; the same command resumes",
		Example: "  isoprop-cluster run -- solve --count examples/queens.gip\n  isoprop-cluster run --server nats://127.0.0.1:4222 --workers 0 -- almost -k 7 g.col",
		Args:    cobra.MinimumNArgs(1),
		RunE: func(c *cobra.Command, words []string) (err error) {
			a.status, err = cluster.Run(c.Context(), host.System(release), a.Options, words)
			return err
		},
	}
	c.Flags().SetInterspersed(false)
	c.Flags().IntVar(&a.Workers, "workers", runtime.GOMAXPROCS(0), "run `N` workers in this process")
	c.Flags().IntVar(&a.Replicas, "replicas", 0, "store the job on `N` servers (default: 3 in a cluster of three or more, else 1)")
	c.Flags().DurationVar(&a.Lease, "lease", cluster.DefaultLease, "how long a silent worker keeps its task")
	c.Flags().DurationVar(&a.Patience, "patience", patience, "how long to wait for a server that is lost")
	return a.addServerFlags(a.addClientFlags(c))
}

func (a *app) serveCommand() *cobra.Command {
	return a.addServerFlags(&cobra.Command{
		Use: "serve", Short: "Run a NATS server with JetStream", Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			ctx, cancel := host.UntilInterrupted(c.Context())
			defer cancel()
			a.Serving.Listen = cmp.Or(a.Serving.Listen, "127.0.0.1:4222")
			return cluster.Serve(ctx, a.Serving, note)
		},
	})
}

func (a *app) workCommand() *cobra.Command {
	c := a.addClientFlags(&cobra.Command{
		Use: "work --server URL", Short: "Work on the jobs of a server until stopped", Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			ctx, cancel := host.UntilInterrupted(c.Context())
			defer cancel()
			return cluster.Work(ctx, a.Access, a.Patience, cmp.Or(a.Workers, runtime.GOMAXPROCS(0)), note)
		},
	})
	c.Flags().IntVar(&a.Workers, "threads", runtime.GOMAXPROCS(0), "run `N` workers")
	c.Flags().DurationVar(&a.Patience, "patience", patience, "how long to wait for the server at the start")
	_ = c.MarkFlagRequired("server") // the flag exists
	return c
}

func (a *app) statusCommand() *cobra.Command {
	return a.addStoreFlag(a.addClientFlags(&cobra.Command{
		Use: "status", Short: "List the jobs with their progress, and the workers", Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error { return cluster.Status(c.Context(), a.Access, os.Stdout) },
	}))
}

func (a *app) cancelCommand() *cobra.Command {
	return a.addStoreFlag(a.addClientFlags(&cobra.Command{
		Use: "cancel JOB", Short: "End a job and free its storage", Args: cobra.ExactArgs(1),
		RunE: func(c *cobra.Command, jobs []string) error { return cluster.Cancel(c.Context(), a.Access, jobs[0]) },
	}))
}
