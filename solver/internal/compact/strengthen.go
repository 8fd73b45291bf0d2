package compact

import (
	"context"
	"slices"

	"milkrun/solver/internal/cuts"
	"milkrun/solver/internal/highs"
	"milkrun/solver/internal/model"
	"milkrun/solver/vrp"
)

// borrowRoot gives a design the cuts and the reduced-cost fixing of the capacity-cut model, whose LP is far smaller.
func (s *search) borrowRoot(ctx context.Context, design *blueprint) error {
	root, err := cuts.Root(ctx, s.in, s.board, s.Model)
	if err != nil {
		return err
	}
	design.fewestRoutes = root.MinRoutes
	for _, cut := range root.Cuts {
		design.cuts = append(design.cuts, capacityCut{stops: cut.Stops, needs: float64(cut.Vehicles)})
	}
	best := s.board.State()
	s.record(func(stats *model.Stats) {
		stats.RootBound, stats.Cuts = max(stats.RootBound, float64(best.Bound)), len(root.Cuts)
	})
	if root.RuledOut != nil && best.Plan != nil {
		s.ceiling = root.Cutoff
		design.keep = keeping(*best.Plan, s.in.N, func(_, i, j int) bool { return !root.RuledOut[i*s.in.N+j] })
	}
	return nil
}

// strengthen adds the capacity cuts that a design's own LP violates, and takes out the arcs that by its reduced costs
// no better plan than the board's can use.
func (s *search) strengthen(ctx context.Context, design blueprint) (blueprint, error) {
	f, err := design.build(ctx)
	if err != nil {
		return design, err
	}
	s.recordSize(f)
	m, err := f.load(s.unit)
	if err != nil {
		return design, err
	}
	defer m.Close()
	firstCut := len(f.rows) - len(f.cuts)
	if !s.cutRounds(ctx, f, m) {
		return f.blueprint, ctx.Err()
	}
	dual, reduced := m.Solution().Dual, make([]float64, len(f.columns))
	bound := m.SafeBound(dual, reduced)
	design.cuts = nil
	for at, cut := range f.cuts {
		if dual[firstCut+at] != 0 {
			design.cuts = append(design.cuts, cut)
		}
	}
	if best := s.board.State(); best.Plan != nil {
		s.ceiling = min(s.ceiling, best.Cost)
		promising := func(k, i, j int) bool {
			x := f.x(k, i, j)
			return x != absent && s.cautious(bound+max(reduced[x], 0)) < best.Cost
		}
		// Where any route can be driven backwards at the same cost, an arc is no better than its reverse.
		reversible := s.in.Symmetric && !s.in.Timed
		design.keep = keeping(*best.Plan, s.in.N, func(k, i, j int) bool {
			return promising(k, i, j) && (!reversible || promising(k, j, i))
		})
	}
	return design, nil
}

// keeping returns a test that passes the arcs of a plan, which is to be HiGHS's start, and the promising ones.
func keeping(plan vrp.Plan, n int, promising func(k, i, j int) bool) func(k, i, j int) bool {
	used := make(map[arc]bool, 2*n)
	for _, route := range plan.Routes {
		legs(route, func(i, j int) { used[arc{route.Vehicle, i, j}] = true })
	}
	return func(k, i, j int) bool { return promising(k, i, j) || used[arc{k, i, j}] }
}

// stallRounds is the number of rounds over which cuts must lift the bound by a thousandth of the gap.
const stallRounds = 10

// cutRounds solves the LP and adds violated cuts in turn, and reports whether it leaves an optimal solution. It gives
// up on any trouble, since the MIP can do without.
func (s *search) cutRounds(ctx context.Context, f *formulation, m *highs.Model) (solved bool) {
	finder := newCutFinder(s.in)
	var history []float64
	for {
		if status, err := m.SolveLP(ctx, highs.Dual); err != nil || status != highs.Optimal {
			return false
		}
		solution, objective := m.Solution(), m.Objective()*s.unit
		s.record(func(stats *model.Stats) {
			stats.RootBound, stats.Rows, stats.Cuts = objective, len(f.rows), len(f.cuts)
		})
		s.raise(s.cautious(m.SafeBound(solution.Dual, nil)))
		violated, flows := finder.find(f, solution.Value)
		s.showRelaxation(flows, violated)
		history = append(history, objective)
		gap := min(float64(s.board.Cutoff()), 1.1*objective) - objective
		stalled := len(history) > stallRounds && objective-history[len(history)-1-stallRounds] <= gap/1000
		if len(violated) == 0 || stalled || s.done() {
			return true
		}
		for _, cut := range violated {
			f.cuts = append(f.cuts, cut.capacityCut)
			f.capacityRow(cut.capacityCut)
		}
		f.flush(m)
	}
}

// shownCuts is as many sets as a picture can hold.
const shownCuts = 3

func (s *search) showRelaxation(flows []model.Flow, violated []violatedCut) {
	if s.board.OnRelaxation == nil || s.opinion > 0 {
		return
	}
	var picture model.Relaxation
	for _, flow := range flows {
		edge := model.Flow{From: min(flow.From, flow.To), To: max(flow.From, flow.To)}
		at := slices.IndexFunc(picture.Edges, func(e model.Flow) bool { return e.From == edge.From && e.To == edge.To })
		if at < 0 {
			at, picture.Edges = len(picture.Edges), append(picture.Edges, edge)
		}
		picture.Edges[at].Value += flow.Value
	}
	for _, cut := range violated {
		if cut.weight == nil && len(picture.Cuts) < shownCuts {
			picture.Cuts = append(picture.Cuts, model.CutSet{Stops: cut.stops, Demand: cut.demand, Needs: cut.needs, Sends: cut.sends})
		}
	}
	s.board.OnRelaxation(picture)
}
