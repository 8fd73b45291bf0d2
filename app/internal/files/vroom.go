package files

import (
	"encoding/json"
	"io"
	"strings"

	"milkrun/app/internal/files/vroom"
	"milkrun/app/internal/scenario"
)

// VROOMSolution is the ending of a name that asks for a plan in VROOM's format.
const VROOMSolution = ".vroom.json"

// IsVROOMSolution reports whether a name has that ending.
func IsVROOMSolution(path string) bool {
	return strings.HasSuffix(strings.ToLower(path), VROOMSolution)
}

// isVROOM reports whether JSON is a request to VROOM, or a damaged one. Other programs' have "vehicles" and "jobs" too,
// but not at the top.
func isVROOM(content string) bool {
	if !strings.Contains(content, `"jobs"`) && !strings.Contains(content, `"shipments"`) {
		return false
	}
	var top map[string]json.RawMessage
	if json.Unmarshal([]byte(content), &top) != nil {
		return strings.Contains(content, `"vehicles"`)
	}
	return top["vehicles"] != nil && (top["jobs"] != nil || top["shipments"] != nil)
}

func readVROOM(content string) (*scenario.Scenario, error) {
	if err := json.Unmarshal([]byte(content), new(struct{})); err != nil {
		return nil, jsonError(content, err)
	}
	return vroom.Read(content)
}

// WriteVROOM writes the scenario's current plan as a solution of VROOM's.
func WriteVROOM(w io.Writer, s *scenario.Scenario) error {
	plan, err := currentPlan(s)
	if err != nil {
		return err
	}
	solution, err := vroom.NewSolution(s, plan)
	if err != nil {
		return err
	}
	return writeJSON(w, solution)
}

// readVROOMPlan reads a solution. Its cost is not returned, since VROOM rounds that of each route.
func readVROOMPlan(content string, s *scenario.Scenario) (*scenario.Plan, error) {
	var solution vroom.Solution
	if err := json.Unmarshal([]byte(content), &solution); err != nil {
		return nil, jsonError(content, err)
	}
	return withoutEmpty(solution.Plan(s)), nil
}
