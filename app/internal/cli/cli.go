// Package cli is the command line: one file a command, and one for each group of flags that the commands share.
//
// Answers go to standard output. Progress, guesses, warnings and errors go to standard error.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"milkrun/solver"
)

// Program is Milkrun with its surroundings.
type Program struct {
	Version string
	// Window opens the window, on a file and a map unless their paths are empty, and returns once it is closed.
	Window         func(path, extract string) error
	Stdout, Stderr io.Writer
}

// session is one run of the program.
type session struct {
	Program
	began       time.Time
	json, quiet bool
	// status is the exit status if no error is returned.
	status int
	// unsaid is the first error in printing the answer.
	unsaid error
}

// Run carries out a command line, given without the program's name, and returns the exit status.
func (p Program) Run(args []string) int {
	s := &session{Program: p, began: time.Now()}
	cobra.MousetrapHelpText = "" // Started from Windows Explorer, Milkrun opens its window instead of asking for a terminal.
	root := s.root()
	root.SetArgs(append([]string{}, args...))
	err := guarded(root.Execute)
	if err == nil {
		err = unprinted(s.unsaid)
	}
	if err == nil {
		return s.status
	}
	fmt.Fprintln(p.Stderr, "milkrun:", printable(err.Error()))
	switch {
	case errors.As(err, new(failure)):
		return exitFailure
	case errors.Is(err, errStopped):
		return exitUnknown
	}
	return exitBadInput
}

func (s *session) root() *cobra.Command {
	var version bool
	var extract string
	root := &cobra.Command{
		Use:   "milkrun [FILE]",
		Short: "Plan delivery routes, with a proof",
		Long: `Milkrun plans delivery routes, and proves how good they are.
With no command it opens the window, on FILE if one is given.

Exit status: 0 a plan (or the bound asked for), 1 a failure of Milkrun's, 2 bad input or usage,
3 impossible (or a plan or a certificate that fails its check), 4 stopped with no answer.`,
		Example: `  milkrun
  milkrun solve orders.csv --depot 51.45,-2.59 --capacity 600 --time-limit 30s -o routes.png -o routes.xlsx
  milkrun sweep week.milkrun --vehicles 2..5`,
		SilenceErrors:              true,
		SilenceUsage:               true,
		SuggestionsMinimumDistance: 2,
		ValidArgsFunction:          completeFiles,
		RunE: func(_ *cobra.Command, args []string) error {
			if version {
				s.printVersion()
				return nil
			}
			return s.openWindow(strings.Join(args, ""), extract)
		},
	}
	root.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			return nil
		}
		_, err := os.Stat(args[0])
		if near := cmd.SuggestionsFor(args[0]); err != nil && len(near) > 0 {
			return fmt.Errorf("there is no command %q; did you mean %s?", args[0], near[0])
		}
		if err != nil && filepath.Ext(args[0]) == "" || len(args) > 1 {
			return misuse(cmd, fmt.Errorf("%q is not a command, nor one file to open", strings.Join(args, " ")))
		}
		return err
	}
	root.Flags().BoolVar(&version, "version", false, "print the versions of Milkrun and HiGHS")
	root.Flags().StringVar(&extract, "map", "", "open the window on the map in an OpenStreetMap `FILE` (.osm.pbf)")
	root.SetOut(s.Stdout)
	root.SetErr(s.Stderr)
	root.SetFlagErrorFunc(misuse)
	root.AddCommand(s.solveCommand(), s.checkCommand(), s.verifyCommand(), s.convertCommand(), s.compareCommand(), s.sweepCommand())
	return root
}

func (s *session) openWindow(path, extract string) error {
	if err := s.Window(path, extract); err != nil {
		return failure{err}
	}
	return nil
}

func (s *session) printVersion() {
	fmt.Fprintln(s.Stdout, "Milkrun", s.Version)
	if version, err := solver.EngineVersion(); err != nil {
		fmt.Fprintln(s.Stdout, err)
	} else {
		fmt.Fprintln(s.Stdout, "HiGHS", version)
	}
}

// command completes a command that takes the arguments named in its Use. Ctrl-C ends the context that run is given.
func (s *session) command(cmd *cobra.Command, run func(ctx context.Context, args []string) error) *cobra.Command {
	names := strings.Fields(cmd.Use)[1:]
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if len(args) != len(names) {
			return misuse(cmd, fmt.Errorf("%s takes %s, but was given %d", cmd.Name(), strings.Join(names, " and "), len(args)))
		}
		return nil
	}
	cmd.ValidArgsFunction = completeFiles
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := checkCompanions(cmd); err != nil {
			return err
		}
		ctx, release := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		defer release()
		signal.Ignore(syscall.SIGPIPE) // The files are still to be written when a reader such as head has had enough.
		// A second Ctrl-C ends the program at once, but not the echo that a wrapper such as timeout sends.
		defer context.AfterFunc(ctx, func() { time.AfterFunc(300*time.Millisecond, release) })()
		return run(ctx, args)
	}
	cmd.Flags().SortFlags = false
	cmd.Flags().BoolVarP(&s.quiet, "quiet", "q", false, "print no progress, guesses or warnings")
	startGroup(cmd, "quiet", "Flags")
	cmd.SetUsageFunc(printUsage)
	return cmd
}

// checkCompanions refuses a flag that would do nothing for want of another.
func checkCompanions(cmd *cobra.Command) error {
	for _, flags := range [][]string{{"time-unit", "time-matrix"}, {"matrix-sheet", "matrix", "time-matrix"}, {"tile-credit", "tiles"}} {
		if given := cmd.Flags().Changed; given(flags[0]) && !slices.ContainsFunc(flags[1:], given) {
			return fmt.Errorf("--%s needs --%s", flags[0], strings.Join(flags[1:], " or --"))
		}
	}
	return nil
}

func (s *session) addJSON(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&s.json, "json", false, "print the answer as JSON")
}

func misuse(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' to see how it is used", err, cmd.CommandPath())
}
