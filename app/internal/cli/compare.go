package cli

import (
	"context"
	"strings"

	"github.com/spf13/cobra"

	"milkrun/app/internal/study"
	"milkrun/solver"
)

func (s *session) compareCommand() *cobra.Command {
	f := &studyFlags{}
	var names []string
	cmd := s.command(&cobra.Command{
		Use:   "compare FILE",
		Short: "Solve one problem by several methods",
		Long: `Compare solves FILE by each method in turn. It gives a table of each model's size and LP bound, and of its search's
nodes, gap and time, and it plots their bounds over time. With --textbook the models differ most.

` + methodHelp(),
		Example: "  milkrun compare E-n22-k4.vrp --methods gg,2cf-m,cuts --textbook -o bounds.png -o table.csv",
	}, func(ctx context.Context, args []string) error { return s.compare(ctx, args[0], names, f) })
	cmd.Flags().StringSliceVar(&names, "methods", nil, "the methods, as `A,B` (default: those of gg, gg-m, dl, 2cf, 2cf-m and cuts that fit)")
	offerMethods(cmd, "methods")
	s.addStudyFlags(cmd, f)
	return cmd
}

func (s *session) compare(ctx context.Context, path string, names []string, f *studyFlags) error {
	problem, options, err := s.begin(ctx, path, f)
	if err != nil {
		return err
	}
	var methods []solver.Method
	for _, name := range names {
		if name = strings.TrimSpace(name); name != "" {
			methods = append(methods, solver.Method(name))
		}
	}
	comparison, err := study.NewComparison(problem, options, methods)
	if err != nil {
		return err
	}
	progress := s.newTicker()
	return s.conclude(comparison.Run(ctx, func(c study.Comparison, at int) { s.follow(progress, c.Trials[at].Attempt) }), f)
}
