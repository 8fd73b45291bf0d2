package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"milkrun/solver"
)

type convertFlags struct {
	input                   inputFlags
	output                  outputFlags
	method                  string
	routes, textbook, relax bool
}

func (s *session) convertCommand() *cobra.Command {
	f := &convertFlags{}
	cmd := s.command(&cobra.Command{
		Use:   "convert IN OUT",
		Short: "Write a problem, or a saved result, in another format",
		Long: `Convert reads IN, applies the flags and writes OUT, without solving.
A spreadsheet, GeoJSON or GPX file gets the stops, unless --routes asks for a saved scenario's routes.

` + formatHelp,
		Example: `  milkrun convert orders.xlsx week.milkrun --depot Warehouse --capacity 600
  milkrun convert week.milkrun routes.xlsx --routes --report week.pdf
  milkrun convert E-n22-k4.vrp model.lp --method gg --textbook`,
	}, func(ctx context.Context, args []string) error { return s.convert(ctx, args[0], args[1], f) })
	flags := cmd.Flags()
	flags.BoolVar(&f.routes, "routes", false, "write the saved routes instead of the table of stops")
	flags.StringVarP(&f.method, "method", "m", "", "the `METHOD` whose model a .lp or .mps file gets (default: the strongest that fits)")
	flags.BoolVar(&f.textbook, "textbook", false, "write the model exactly as published, with the legs that no route can use")
	flags.BoolVar(&f.relax, "relax", false, "write the model's LP relaxation")
	offerMethods(cmd, "method")
	f.input.add(cmd)
	f.output.add(cmd)
	return cmd
}

func (s *session) convert(ctx context.Context, in, out string, f *convertFlags) error {
	problem, err := s.load(ctx, in, &f.input)
	if err != nil {
		return err
	}
	options := problem.Options.Solver()
	if info, _ := options.Method.Info(); f.method != "" || !info.MIP {
		options.Method = solver.Method(f.method)
	}
	options.Textbook, options.Relax = options.Textbook || f.textbook, f.relax
	f.output.paths, f.output.stopsOnly = slices.Insert(f.output.paths, 0, out), !f.routes
	outputs, err := f.output.outputs(problem, options, append(f.input.sources(), in)...)
	if err != nil {
		return err
	}
	for _, o := range outputs {
		if o.needs == needsPlan && (problem.Result == nil || problem.Result.Plan == nil) {
			return fmt.Errorf("cannot write %s: %s holds no plan; milkrun solve finds one", o.path, in)
		}
	}
	return errors.Join(s.write(ctx, problem, outputs, needsProblem), s.writeResult(ctx, problem, outputs, &f.input.servers, &f.output.pictures))
}
