package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/scene"
	"milkrun/app/internal/words"
	"milkrun/app/internal/worker"
	"milkrun/solver"
)

type solveFlags struct {
	input              inputFlags
	search             searchFlags
	output             outputFlags
	relax, feasibility bool
	explain            timeValue
	certificate        string
}

func (s *session) solveCommand() *cobra.Command {
	f := &solveFlags{explain: timeValue(500 * time.Millisecond)}
	cmd := s.command(&cobra.Command{
		Use:   "solve FILE",
		Short: "Find the best routes, and prove it",
		Long: `Solve searches until it has a proof. At the time limit, or on Ctrl-C, it gives the best plan so far and its gap.
FILE is a scenario, a table of stops (CSV, XLSX, GeoJSON), VROOM's JSON, or a VRPLIB, TSPLIB, Solomon, Cordeau
or Li & Lim file.

` + methodHelp() + "\n\n" + formatHelp,
		Example: `  milkrun solve E-n22-k4.vrp --method 2cf-m -o routes.png --plot bounds.svg
  milkrun solve orders.csv --depot 51.45,-2.59 --capacity 600 --time-limit 30s -o routes.xlsx --report week.pdf`,
	}, func(ctx context.Context, args []string) error { return s.solve(ctx, args[0], f) })
	f.search.addMethod(cmd)
	f.search.add(cmd, 0, "stop after this long, such as 30s or 5m, counted from the start of the program")
	cmd.Flags().BoolVar(&f.relax, "relax", false, "give only the model's LP bound, unrounded")
	cmd.Flags().BoolVar(&f.feasibility, "feasibility", false, "stop at the first plan, or at the proof that there is none")
	cmd.Flags().Var(&f.explain, "explain", "if the problem is impossible, look this long for fixes")
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "also write a proof to `FILE`, which verify can check")
	s.addJSON(cmd)
	f.input.add(cmd)
	f.output.add(cmd)
	return cmd
}

func (s *session) solve(ctx context.Context, path string, f *solveFlags) error {
	if f.search.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, s.began.Add(time.Duration(f.search.timeLimit)))
		defer cancel()
	}
	f.input.warnLater = true
	problem, err := s.load(ctx, path, &f.input)
	if errors.Is(err, errStopped) && s.json {
		fmt.Fprintf(s.Stdout, `{"status": "unknown", "method": %q, "cost": null, "bound": null, "gap": null, "seconds": %.3f, "routes": [], "trace": []}`+"\n",
			f.search.method, time.Since(s.began).Seconds())
	}
	if err != nil {
		return err
	}
	compiled, err := compileProblem(problem)
	if err != nil {
		return err
	}
	options, err := f.search.apply(problem)
	if err != nil {
		return err
	}
	options.Relax, options.Feasibility = f.relax, f.feasibility
	outputs, err := f.output.outputs(problem, options, append(f.input.sources(), path)...)
	if err != nil {
		return err
	}
	if f.certificate != "" {
		if err := s.prepareCertificate(f.certificate, compiled, options, outputs, append(f.input.sources(), path)); err != nil {
			return err
		}
	}
	if err := s.write(ctx, problem, outputs, needsProblem); err != nil {
		return err
	}
	last, failed := s.search(ctx, problem, options, time.Duration(f.explain), f.certificate != "")
	empty := last.Result.Plan == nil && last.Result.Status != solver.Infeasible && !errors.Is(failed, worker.ErrCrashed)
	if failed != nil && empty || errors.As(failed, new(*solver.InputError)) {
		return blame(failed)
	}
	problem.Result = last.Result
	return errors.Join(blame(failed), s.answer(compiled, problem, last, f.relax), s.writeCertificate(f.certificate, compiled, last),
		s.writeResult(context.WithoutCancel(ctx), problem, outputs, &f.input.servers, &f.output.pictures))
}

// search solves in a child process, from the scenario's saved plan if it has one, and shows the progress.
func (s *session) search(ctx context.Context, problem *scenario.Scenario, options solver.Options, explain time.Duration, certify bool) (worker.Update, error) {
	request := worker.Request{Scenario: problem.Clone(), Options: options, Explain: explain, Began: s.began, Certify: certify}
	if problem.Result != nil {
		request.Start = problem.Result.Plan
	}
	s.note(fmt.Sprintf("%s · %s · %s · %s", problem.Title, problem.Summary(), problem.FleetSize(), cmp.Or(options.Method, solver.Auto)))
	progress := s.newTicker()
	defer progress.clear()
	if progress.terminal && options.TimeLimit == 0 && !options.Relax {
		s.note("Ctrl-C stops the search and keeps the best plan.")
	}
	last, err := worker.Solve(ctx, request, func(u worker.Update) { progress.search("", u.Result) })
	if r := last.Result; r.Status == solver.Infeasible && explain > 0 && time.Since(s.began).Seconds() >= r.Seconds+explain.Seconds() {
		progress.clear()
		s.note(fmt.Sprintf("The search for fixes was cut short; --explain %v may find more.", 20*explain))
	}
	return last, err
}

// answer prints the result, and sets the exit status.
func (s *session) answer(compiled *compile.Compiled, solved *scenario.Scenario, last worker.Update, relax bool) error {
	r := last.Result
	bounded := relax && !last.Stopped && r.HasBound
	if s.status = statusOf(r.Status); bounded {
		s.status = exitOK
	} else if relax && r.Status == solver.Feasible {
		s.status = exitUnknown
	}
	switch {
	case s.json:
		s.warn(solved, true)
		return unprinted(files.WriteResult(s.Stdout, solved))
	case bounded:
		s.say(fmt.Sprintf("LP bound of %s · %.4f", r.Method, r.Bound))
		s.say(fmt.Sprintf("%s · %s · %s", words.Plural(r.Stats.Rows, "row"), words.Plural(r.Stats.Columns, "column"), words.Elapsed(r.Seconds)))
		s.warn(solved, true)
	default:
		s.printResult(compiled, r)
	}
	return nil
}

// writeResult writes the outputs that show the scenario's result, as far as it has one.
func (s *session) writeResult(ctx context.Context, solved *scenario.Scenario, outputs []output, servers *serverFlags, pictures *pictureFlags) error {
	needs := []need{needsResult, needsPlan}
	if solved.Result == nil || solved.Result.Plan == nil {
		needs = needs[:1]
		for _, o := range outputs {
			if o.needs == needsPlan {
				s.note("There is no plan, so " + o.path + " is not written.")
			}
		}
	}
	if len(outputs) > 0 {
		s.traceRoads(ctx, solved, servers)
	}
	if pictures.tiles == nil && servers.extract != nil {
		pictures.tiles = servers.extract.Tiles(nil)
	}
	err := s.write(ctx, solved, outputs, needs...)
	if pictures.drawn && scene.Unprintable(solved) != "" {
		s.note("Warning: " + scene.Unprintable(solved))
	}
	if pictures.tiles != nil {
		if err := pictures.tiles.Err(); err != nil {
			s.note("Warning: Some of the street map could not be fetched: " + err.Error())
		}
		pictures.tiles.Close()
	}
	return err
}
