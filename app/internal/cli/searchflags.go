package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"milkrun/app/internal/scenario"
	"milkrun/solver"
)

var separations = []string{"mixed", "heuristic", "exact", "exact-single", "exact-alpha"}

// searchFlags tune the search. One that is not given leaves the setting saved in the scenario.
type searchFlags struct {
	given                            func(flag string) bool
	method, separation, capacityCuts string
	timeLimit                        timeValue
	memoryLimit                      memoryValue
	threads                          int
	seed                             uint64
	iterations                       int64
	textbook                         bool
}

func (f *searchFlags) addMethod(cmd *cobra.Command) {
	cmd.Flags().StringVarP(&f.method, "method", "m", "auto", "the `METHOD` to solve by")
	offerMethods(cmd, "method")
}

// add registers all but --method. The usual time limit holds unless the flag or the scenario has another.
func (f *searchFlags) add(cmd *cobra.Command, usualLimit time.Duration, limitHelp string) {
	flags := cmd.Flags()
	f.given, f.timeLimit = flags.Changed, timeValue(usualLimit)
	flags.VarP(&f.timeLimit, "time-limit", "t", limitHelp)
	flags.IntVar(&f.threads, "threads", 0, "use at most `N` cores (default all)")
	flags.Uint64Var(&f.seed, "seed", 0, "seed the random choices with `N`")
	flags.Int64Var(&f.iterations, "iterations", 0, "end the heuristic after `N` steps; with --threads 1 it then repeats exactly")
	flags.Var(&f.memoryLimit, "memory-limit", "refuse a model, or end a search with its gap, past this size (default 2GB)")
	flags.BoolVar(&f.textbook, "textbook", false, "solve the model exactly as written: no starting plan, no added cuts")
	flags.StringVar(&f.separation, "separation", "", "`HOW` cuts finds its inequalities: mixed (default), heuristic, exact, exact-single or exact-alpha")
	flags.StringVar(&f.capacityCuts, "capacity-cuts", "", "the `FAMILY` of inequalities: fractional, rounded (default) or weak")
	offer(cmd, "separation", separations...)
	offer(cmd, "capacity-cuts", "fractional", "rounded", "weak")
}

// apply stores the flags in the scenario's settings, and returns the options to solve it with.
func (f *searchFlags) apply(s *scenario.Scenario) (solver.Options, error) {
	saved := &s.Options
	if f.given("method") {
		saved.Method = solver.Method(f.method)
	}
	if f.given("time-limit") || saved.TimeLimit == 0 {
		saved.TimeLimit = time.Duration(f.timeLimit).Seconds()
	}
	if f.given("threads") {
		saved.Threads = f.threads
	}
	if f.given("seed") {
		saved.Seed = f.seed
	}
	if f.given("textbook") {
		saved.Textbook = f.textbook
	}
	if f.given("separation") && !slices.Contains(separations, f.separation) {
		return solver.Options{}, fmt.Errorf("--separation: choose one of %s, not %q", strings.Join(separations, ", "), f.separation)
	}
	if f.separation == "mixed" {
		saved.Separation = solver.SeparationMixed
	} else if f.given("separation") {
		saved.Separation = solver.Separation(f.separation)
	}
	if f.given("capacity-cuts") {
		saved.CapacityCuts = solver.CutFamily(f.capacityCuts)
	}
	if f.threads < 0 || f.iterations < 0 {
		return solver.Options{}, errors.New("--threads and --iterations cannot be negative")
	}
	options := saved.Solver()
	options.Iterations, options.MemoryLimit = f.iterations, int64(f.memoryLimit)
	return options, nil
}
