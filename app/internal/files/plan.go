package files

import (
	"errors"
	"math"
	"slices"
	"strings"

	"milkrun/app/internal/compile"
	"milkrun/app/internal/files/text"
	"milkrun/app/internal/scenario"
)

// ReadPlan reads a plan for a scenario from a .sol or .tour file, a result in our JSON or VROOM's, or a saved scenario,
// and returns the cost that the file states, if any. The plan is unchecked: see scenario.Compiled.Evaluate and CostAgrees.
func ReadPlan(path string, s *scenario.Scenario) (*scenario.Plan, scenario.Optional, error) {
	data, err := ReadFile(path)
	if err != nil {
		return nil, scenario.Optional{}, err
	}
	plan, cost, err := parsePlan(data, s)
	if err != nil && slices.Contains(TableExtensions(), extension(path)) {
		err = errors.New("a plan is read from a .sol, .json or .milkrun file; in a table of stops, a Route column gives the baseline")
	}
	return plan, cost, Named(path, err)
}

func parsePlan(data []byte, s *scenario.Scenario) (*scenario.Plan, scenario.Optional, error) {
	content, _, err := text.Decode(data)
	if err != nil {
		return nil, scenario.Optional{}, err
	}
	if strings.HasPrefix(strings.TrimSpace(content), "{") {
		return readResult(content, s)
	}
	if tourHeading.MatchString(content) {
		plan, err := readTour(content, s)
		return plan, scenario.Optional{}, err
	}
	return readSol(content, s)
}

// CostAgrees reports whether a stated cost is the true one, to as many digits as it has.
func CostAgrees(stated scenario.Number, cost float64) bool {
	slack := 0.5*math.Pow10(int(min(stated.Exponent(), 0))) + 1e-12*cost
	if stated.Exponent() < -2 {
		slack += 1e-6 * cost // another program's unrounded sum differs in the digits past our resolution
	}
	return math.Abs(stated.InexactFloat64()-cost) <= slack
}

// CostStands is CostAgrees, but also takes the whole numbers of programs that count a scenario's legs in tenths where they
// are truncated, and in thousandths where they are not rounded.
func CostStands(stated scenario.Number, cost float64, s *scenario.Scenario) bool {
	switch {
	case CostAgrees(stated, cost):
		return true
	case stated.Exponent() < 0:
		return false
	case s.Travel.Rounding == scenario.RoundTruncate1:
		return CostAgrees(stated.Shift(-1), cost)
	}
	return s.Travel.Rounding == scenario.RoundNone && math.Abs(stated.InexactFloat64()/1000-cost) <= 1e-5*cost
}

// current returns the compiled scenario if its result answers it.
func current(s *scenario.Scenario) (*compile.Compiled, error) {
	switch {
	case s.Result == nil:
		return nil, errors.New("there is no result yet; solve first")
	case s.Stale():
		return nil, errors.New("the result is out of date; solve again first")
	}
	return compile.New(s)
}

// currentPlan returns the plan of a result that answers the scenario, recomputed.
func currentPlan(s *scenario.Scenario) (*compile.Evaluation, error) {
	c, err := current(s)
	if err != nil {
		return nil, err
	}
	if s.Result.Plan == nil {
		return nil, errors.New("there is no plan")
	}
	return c.Evaluate(s.Result.Plan), nil
}
