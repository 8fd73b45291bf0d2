package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/document"
	"milkrun/app/internal/files"
	"milkrun/app/internal/scenario"
	"milkrun/app/internal/words"
)

func (s *session) checkCommand() *cobra.Command {
	input, output := &inputFlags{}, &outputFlags{}
	cmd := s.command(&cobra.Command{
		Use:   "check FILE PLAN",
		Short: "Recompute a plan, and list the rules that it breaks",
		Long: `Check recomputes a .sol, .tour, .json or .milkrun plan for the problem in FILE. The exit status is 3 if the plan breaks
a rule or misstates its cost. Give the flags that the plan was made under.`,
		Example: "  milkrun check CMT6.vrp CMT6.sol --rounding none -o routes.png",
	}, func(ctx context.Context, args []string) error { return s.check(ctx, args[0], args[1], input, output) })
	s.addJSON(cmd)
	input.add(cmd)
	output.add(cmd)
	return cmd
}

func (s *session) check(ctx context.Context, path, planPath string, input *inputFlags, output *outputFlags) error {
	problem, err := s.load(ctx, path, input)
	if err != nil {
		return err
	}
	compiled, err := compileProblem(problem)
	if err != nil {
		return err
	}
	plan, stated, err := files.ReadPlan(planPath, problem)
	if err != nil {
		return err
	}
	outputs, err := output.outputs(problem, problem.Options.Solver(), append(input.sources(), path, planPath)...)
	if err != nil {
		return err
	}
	checked, faults := compiled.Evaluate(plan), []string{}
	for _, violation := range checked.Violations {
		faults = append(faults, violation.Text)
	}
	if stated.Valid && !files.CostStands(stated.Decimal, checked.Cost, problem) {
		faults = append(faults, fmt.Sprintf("The plan states a cost of %s, but it costs %s.", stated.Decimal, words.Rounded(checked.Cost)))
	}
	if len(faults) > 0 {
		s.status = exitInfeasible
	}
	if s.json {
		err = s.printCheckJSON(problem, checked, stated, faults)
	} else {
		s.printCheck(compiled, checked, faults)
	}
	if len(outputs) == 0 {
		return err
	}
	if err := document.SetPlan(problem, plan); err != nil {
		return err
	}
	return errors.Join(err, s.write(ctx, problem, outputs, needsProblem), s.writeResult(ctx, problem, outputs, &input.servers, &output.pictures))
}

func (s *session) printCheck(compiled *compile.Compiled, checked *compile.Evaluation, faults []string) {
	verdict := "The plan keeps every rule"
	if len(faults) > 0 {
		verdict = "The plan has " + words.Plural(len(faults), "fault")
	}
	s.say(fmt.Sprintf("%s · %s · %s", verdict, compiled.Units.Cost(checked.Cost), words.Plural(checked.Driven(), "route")))
	for _, fault := range faults {
		s.say("  - " + fault)
	}
	s.printRoutes(compiled, checked)
}

func (s *session) printCheckJSON(problem *scenario.Scenario, checked *compile.Evaluation, stated scenario.Optional, faults []string) error {
	out := struct {
		Valid      bool              `json:"valid"`
		Cost       float64           `json:"cost"`
		StatedCost *float64          `json:"stated_cost"`
		Violations []string          `json:"violations"`
		Unserved   []string          `json:"unserved"`
		Routes     []files.RouteJSON `json:"routes"`
	}{Valid: len(faults) == 0, Cost: checked.Cost, Violations: faults, Unserved: files.Unserved(problem, checked), Routes: files.RoutesJSON(problem, checked)}
	if stated.Valid {
		out.StatedCost = new(stated.Decimal.InexactFloat64())
	}
	encoder := json.NewEncoder(s.Stdout)
	encoder.SetIndent("", "  ")
	return unprinted(encoder.Encode(out))
}
