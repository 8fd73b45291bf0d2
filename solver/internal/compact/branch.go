package compact

import (
	"context"
	"math"

	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// branch runs HiGHS on the model, and again for as long as it ends on a point that only its tolerances or the coarse
// units made feasible.
func (s *search) branch(ctx context.Context, f *formulation) error {
	presolve := true
	for !s.done() {
		r := &run{search: s, f: f}
		status, err := r.solve(ctx, presolve)
		switch {
		case ctx.Err() != nil || status == highs.Stopped:
			return nil
		case presolve && (err != nil || status == highs.Infeasible):
			presolve = false
		case err != nil:
			return err
		case status == highs.Infeasible && s.board.Cutoff() < s.ceiling:
			return errLostPlan
		case status == highs.Infeasible:
			s.board.Exhausted(s.Model)
		default:
			s.raise(s.roundUp(r.bound, 0.25))
			if !s.done() {
				r.cutOffFalsePoints()
			}
		}
	}
	return nil
}

// run is one solve by HiGHS.
type run struct {
	*search
	f *formulation
	// suggested is the cost of the last plan that HiGHS was given or gave.
	suggested int64
	// false points are HiGHS's incumbents that were no plans; last is its final one.
	falsePoints []point
	last        point
	bound       float64
	nodes       int64
}

func (r *run) solve(ctx context.Context, presolve bool) (highs.Status, error) {
	r.recordSize(r.f)
	m, err := r.f.load(r.unit)
	if err != nil {
		return 0, err
	}
	defer m.Close()
	m.SetInteger(r.f.integerColumns())
	m.SetInt("random_seed", int(r.Seed%math.MaxInt32))
	m.SetFloat("mip_abs_gap", r.grains(0.5))
	if !presolve {
		m.SetString("presolve", "off")
	}
	passDeadline(ctx, m)
	hooks := highs.Hooks{Improved: r.improved, Progress: r.progress}
	if r.suggested = model.Unlimited; !r.Textbook {
		hooks.Suggest = r.suggest
		if start := r.suggest(); start != nil {
			m.SetStart(start)
		}
	}
	status, err := m.SolveMIP(ctx, hooks)
	bound, nodes, found := m.MIPResult()
	if err == nil && status == highs.Stopped {
		r.progress(bound, nodes)
	}
	if r.countNodes(nodes); err == nil && (found || status == highs.Optimal) {
		r.improved(m.Solution().Value, 0)
	}
	r.bound = bound
	return status, err
}

// suggest returns the board's plan as a solution, if it is new to HiGHS.
func (r *run) suggest() []float64 {
	if r.board.Cutoff() >= r.suggested {
		return nil
	}
	best := r.board.State()
	r.suggested = best.Cost
	return r.f.encode(*best.Plan)
}

func (r *run) improved(values []float64, _ float64) {
	r.last = r.f.round(values)
	plan := r.f.decode(r.last)
	if report := vrp.Check(r.in.Problem, plan); report.Feasible() {
		r.suggested = min(r.suggested, int64(report.Cost))
		r.board.Offer(r.Model, plan)
	} else {
		r.falsePoints = append(r.falsePoints, r.last)
	}
}

func (r *run) progress(bound float64, nodes int64) (stop bool) {
	r.countNodes(nodes)
	if bound > r.bound && !math.IsInf(bound, 0) {
		r.bound = bound
		r.raise(r.cautious(bound))
	}
	return r.done()
}

func (r *run) countNodes(nodes int64) {
	if nodes > r.nodes {
		r.board.Record(func(stats *model.Stats) { stats.Nodes += nodes - r.nodes })
		r.nodes = nodes
	}
}

// cutOffFalsePoints prepares the model for another run. If the last point is a plan, HiGHS priced it below its cost
// through its tolerances; the board has it, so the model can do without.
func (r *run) cutOffFalsePoints() {
	for _, p := range r.falsePoints {
		r.f.cutOff(p)
	}
	if report := vrp.Check(r.in.Problem, r.f.decode(r.last)); report.Feasible() {
		r.ceiling = min(r.ceiling, int64(report.Cost))
		r.f.forbidPoint(r.last)
	}
}
