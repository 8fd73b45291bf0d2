package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"milkrun/app/internal/scenario"
	"milkrun/app/internal/study"
)

func (s *session) sweepCommand() *cobra.Command {
	f := &studyFlags{}
	cmd := s.command(&cobra.Command{
		Use:   "sweep FILE",
		Short: "Show the cost over a range of fleet sizes or capacities",
		Long: `Sweep solves FILE for each value of --vehicles FROM..TO or of --capacity FROM..TO:STEP, and marks each answer proved,
open or impossible. A number of vehicles is an upper limit, unless --exactly is given.`,
		Example: `  milkrun sweep E-n30-k3.vrp --vehicles 2..5 -o fleet.png
  milkrun sweep week.milkrun --capacity 400..800:100 --vehicles 6`,
	}, func(ctx context.Context, args []string) error { return s.sweep(ctx, args[0], f) })
	f.search.addMethod(cmd)
	s.addStudyFlags(cmd, f)
	cmd.Flags().Lookup("vehicles").Usage = "sweep the fleet over `FROM..TO`, or fix it at N"
	cmd.Flags().Lookup("capacity").Usage = "sweep the capacity over `FROM..TO:STEP`, or fix it at Q"
	return cmd
}

func (s *session) sweep(ctx context.Context, path string, f *studyFlags) error {
	axis, values, err := takeRange(&f.input.problem)
	if err != nil {
		return err
	}
	problem, options, err := s.begin(ctx, path, f)
	if err != nil {
		return err
	}
	sweep, err := study.NewSweep(problem, options, axis, values)
	if err != nil {
		return err
	}
	progress := s.newTicker()
	return s.conclude(sweep.Run(ctx, func(sweep study.Sweep, at int) { s.follow(progress, sweep.Points[at].Attempt) }), f)
}

// takeRange reads the flag that holds a range, and leaves the first value in its place.
func takeRange(f *problemFlags) (study.Axis, []scenario.Number, error) {
	axis, flag, text := study.Axis{Exactly: f.exactly}, "vehicles", &f.vehicles
	switch fleet, capacity := strings.Contains(f.vehicles, ".."), strings.Contains(f.capacity, ".."); {
	case fleet == capacity:
		return axis, nil, errors.New("give one range: --vehicles FROM..TO or --capacity FROM..TO:STEP")
	case capacity:
		axis, flag, text = study.Axis{Capacity: true}, "capacity", &f.capacity
	}
	values, err := study.ParseRange(*text)
	if err != nil {
		return axis, nil, fmt.Errorf("--%s: %w", flag, err)
	}
	*text = values[0].String()
	return axis, values, nil
}
